#include "formats/mspdi/holds.hpp"

#include <algorithm>

#include "formats/plan/hold_mark.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

constexpr auto kHoldFields =
    std::to_array<std::string_view>({"ConstraintType", "ConstraintDate", "Deadline", "Resume"});

constexpr auto kTaskOrder = std::to_array<std::string_view>({"Manual",
                                                             "Type",
                                                             "IsNull",
                                                             "CreateDate",
                                                             "WBS",
                                                             "OutlineNumber",
                                                             "OutlineLevel",
                                                             "Priority",
                                                             "Start",
                                                             "Finish",
                                                             "Duration",
                                                             "ManualStart",
                                                             "ManualFinish",
                                                             "ManualDuration",
                                                             "DurationFormat",
                                                             "Work",
                                                             "Stop",
                                                             "Resume",
                                                             "ResumeValid",
                                                             "EffortDriven",
                                                             "Milestone",
                                                             "Summary",
                                                             "PercentComplete",
                                                             "ActualStart",
                                                             "ConstraintType",
                                                             "CalendarUID",
                                                             "ConstraintDate",
                                                             "Deadline",
                                                             "LevelAssignments",
                                                             "LevelingCanSplit",
                                                             "LevelingDelay",
                                                             "LevelingDelayFormat",
                                                             "PreLeveledStart",
                                                             "Hyperlink",
                                                             "IgnoreResourceCalendar",
                                                             "Notes",
                                                             "HideBar",
                                                             "Rollup",
                                                             "PredecessorLink",
                                                             "ExtendedAttribute",
                                                             "Baseline",
                                                             "OutlineCode",
                                                             "TimephasedData"});

void setOrRemove(const Element& task, const char* field, const std::string& value) {
  if (!value.empty()) return task.set(field, value, kTaskOrder);
  if (const Element old = task.child(field)) old.remove();
}

}  // namespace

std::span<const std::string_view> taskOrder() {
  return kTaskOrder;
}

void liftHold(const Element& task) {
  const std::string lead = std::string(kHoldName) + ": ";
  std::string notes = task.rawText("Notes");
  const std::size_t begin = notes.rfind(lead);
  if (begin == std::string::npos) return;
  const auto current = [&task](const std::string& field) {
    return std::ranges::count(kHoldFields, field) > 0 ? std::optional(task.text(field.c_str()))
                                                      : std::nullopt;
  };
  std::string_view rest = std::string_view(notes).substr(begin + lead.size());
  const std::size_t before = rest.size();
  for (const FieldChange& change : takeStandingChanges(rest, current))
    setOrRemove(task, change.field.c_str(), change.original);
  if (rest.size() == before) return;
  const std::size_t parting = begin > 0 && notes[begin - 1] == '\n' ? 1 : 0;
  notes = notes.substr(0, begin - parting) + std::string(rest);
  setOrRemove(task, "Notes", notes);
}

void hold(const Element& task, const std::vector<std::pair<const char*, std::string>>& values) {
  std::vector<FieldChange> changes;
  for (const auto& [field, value] : values) {
    if (task.text(field) == value) continue;
    changes.push_back({field, value, task.text(field)});
    setOrRemove(task, field, value);
  }
  if (changes.empty()) return;
  const std::string notes = task.rawText("Notes");
  task.set("Notes",
           notes + (notes.empty() ? "" : "\n") + std::string(kHoldName) + ": " + markOf(changes),
           kTaskOrder);
}

}  // namespace crewline::formats::planner::mspdi
