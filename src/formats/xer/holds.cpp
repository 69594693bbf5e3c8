#include "formats/xer/holds.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "formats/plan/values.hpp"

namespace crewline::formats::planner::xer {
namespace {

constexpr auto kHoldColumns = std::to_array<std::string_view>(
    {"cstr_type", "cstr_date", "cstr_type2", "cstr_date2", "suspend_date", "resume_date"});

/// Empty if the file has no such field.
std::string markTypeOf(Document& document) {
  for (const Row& type : document.rows("UDFTYPE")) {
    if (type["table_name"] == "TASK" && type["udf_type_label"] == kHoldName)
      return std::string(type["udf_type_id"]);
  }
  return {};
}

std::string addMarkType(Document& document) {
  long long last = 0;
  for (const Row& type : document.rows("UDFTYPE"))
    last = std::max(last, std::llround(parseNumber(type["udf_type_id"]).value_or(0)));
  std::string id = std::to_string(last + 1);
  // Primavera's own files define user fields before the projects that use them.
  const Row type = document.append("UDFTYPE", "PROJECT");
  type.set("udf_type_id", id);
  type.set("table_name", "TASK");
  type.set("udf_type_name", "user_field_" + id);
  type.set("udf_type_label", kHoldName);
  type.set("logical_data_type", "FT_TEXT");
  type.set("super_flag", "N");
  return id;
}

}  // namespace

void liftHolds(Document& document) {
  const std::string type = markTypeOf(document);
  if (type.empty()) return;
  std::unordered_map<std::string, Row> tasks;
  for (const Row& task : document.rows("TASK"))
    tasks.try_emplace(std::string(task["task_id"]), task);
  for (const Row& mark : document.rows("UDFVALUE")) {
    const auto found = tasks.find(std::string(mark["fk_id"]));
    if (mark["udf_type_id"] != type || found == tasks.end()) continue;
    const Row& task = found->second;
    const auto current = [&task](const std::string& column) {
      return std::ranges::count(kHoldColumns, column) > 0 ? std::optional(std::string(task[column]))
                                                          : std::nullopt;
    };
    std::string_view text = mark["udf_text"];
    for (const FieldChange& change : takeStandingChanges(text, current))
      task.set(change.field, change.original);
    mark.remove();
  }
}

void HoldWriter::hold(const Row& task,
                      const std::vector<std::pair<std::string, std::string>>& values) {
  std::vector<FieldChange> changes;
  for (const auto& [column, value] : values) {
    if (task[column] == value) continue;
    changes.push_back({column, value, std::string(task[column])});
    task.set(column, value);
  }
  if (changes.empty()) return;
  if (typeId_.empty()) typeId_ = markTypeOf(document_);
  if (typeId_.empty()) typeId_ = addMarkType(document_);
  const Row mark = document_.append("UDFVALUE");
  mark.set("udf_type_id", typeId_);
  mark.set("fk_id", task["task_id"]);
  mark.set("proj_id", task["proj_id"]);
  mark.set("udf_text", markOf(changes));
}

}  // namespace crewline::formats::planner::xer
