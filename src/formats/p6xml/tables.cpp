#include "formats/p6xml/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/plan/hold_mark.hpp"
#include "formats/plan/values.hpp"
#include "formats/xer/calendars.hpp"

namespace crewline::formats::planner::p6xml {
namespace {

/// Each row holds all of its table's columns, however few fields its element has.
constexpr std::size_t kMostRows = 2'000'000;

constexpr auto kWeekdays = std::to_array<std::string_view>(
    {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"});

WorkDay workTimesOf(const Element& day) {
  WorkDay shifts;
  for (const Element& time : day.children("WorkTime")) {
    const std::optional<Seconds> begin = time.timeOfDay("Start");
    const std::optional<Seconds> last = time.timeOfDay("Finish");
    // The finish is the last minute worked. Other producers give the end itself.
    if (begin && last) addShift(shifts, *begin, *last + (*last / kMinute % 5 == 4 ? kMinute : 0));
  }
  return shifts;
}

WorkCalendar calendarOf(const Element& element, Notes& notes) {
  WorkCalendar calendar;
  for (const Element& day : element.child("StandardWorkWeek").children("StandardWorkHours")) {
    const auto* const weekday = std::ranges::find(kWeekdays, day.text("DayOfWeek"));
    if (weekday == kWeekdays.end()) {
      day.skip("DayOfWeek", "is no day of the week");
    } else {
      calendar.week[weekday - kWeekdays.begin()] = workTimesOf(day);
    }
  }
  for (const Element& day : element.child("HolidayOrExceptions").children("HolidayOrException")) {
    if (const std::optional<Moment> date = day.date("Date")) {
      calendar.exceptions[floorTo(*date, kDay)] = workTimesOf(day);
    } else {
      notes.add("calendar exceptions whose day cannot be read, ignored", element.text("Name"));
    }
  }
  return calendar;
}

}  // namespace

Tables::Tables(const XmlDocument& xml, Notes& notes)
    : document("ERMHDR\n%E\n", notes), root_(xml.root()), notes_(notes) {
  // Some exports follow the locale, and none parts thousands.
  document.useDecimalComma();
  userFields_ = addAll({root_}, "UDFType").size();
  addCalendars(root_);
  addResources();
  const std::vector<Element> projects = root_.children("Project");
  if (projects.empty())
    throw InputError("the file has no Project element; export a project, not only resources");
  for (const Element& project : projects) addProject(project);
  addActivities(projects);
  std::vector<Element> holders = projects;
  holders.push_back(root_);
  addAll(holders, "ResourceAssignment");
  addAll(holders, "Relationship");
}

xer::Row Tables::add(const Element& element, std::string_view kind) {
  if (pairs_.size() == kMostRows)
    throw InputError(
        fmt::format("line {}: more than the limit of 2,000,000 activities, links and other objects",
                    element.line()));
  const Kind& known = kindOf(kind);
  const xer::Row row = document.append(known.table);
  row.placeAt(element.line());
  for (const Field& field : known.fields) {
    if (!row.hasColumn(field.column))
      row.label(field.column, fmt::format("{}/{}", kind, field.name));
    row.set(field.column, field.inXer(element.text(field.name)));
  }
  pairs_.push_back({row, element, &known});
  return row;
}

std::vector<std::pair<xer::Row, Element>> Tables::addAll(const std::vector<Element>& parents,
                                                         const char* name) {
  std::vector<std::pair<double, Element>> elements;
  for (const Element& parent : parents) {
    for (const Element& element : parent.children(name))
      elements.emplace_back(parseNumber(element.text("ObjectId")).value_or(0), element);
  }
  std::ranges::stable_sort(elements, {}, [](const auto& entry) { return entry.first; });
  std::vector<std::pair<xer::Row, Element>> added;
  added.reserve(elements.size());
  for (const auto& [id, element] : elements) added.emplace_back(add(element, name), element);
  return added;
}

void Tables::addCalendars(const Element& parent) {
  for (const auto& [row, element] : addAll({parent}, "Calendar")) {
    const WorkCalendar calendar = calendarOf(element, notes_);
    row.set("clndr_data", xer::formatCalendar(calendar, hasWeeklyWork(calendar)));
  }
}

void Tables::addResources() {
  std::set<std::string> rated;
  for (const auto& [row, element] : addAll({root_}, "ResourceRate")) rated.emplace(row["rsrc_id"]);
  for (const auto& [row, element] : addAll({root_}, "Resource")) {
    // Older files have no rates, and give the limit with the resource.
    if (rated.contains(std::string(row["rsrc_id"])) || element.text("MaxUnitsPerTime").empty())
      continue;
    add(element, "ResourceRate").set("rsrc_id", row["rsrc_id"]);
    pairs_.pop_back();
  }
  for (const char* name : {"Role", "RoleRate", "RoleLimit"}) addAll({root_}, name);
  for (const Element& shift : root_.children("Shift")) addAll({shift}, "ShiftPeriod");
  for (const auto& [row, curve] : addAll({root_}, "ResourceCurve")) {
    for (int point = 0; point <= 20; ++point) {
      row.set(fmt::format("pct_usage_{}", point),
              curve.child("Values").text(fmt::format("Value{}", 5 * point).c_str()));
    }
  }
}

void Tables::addProject(const Element& project) {
  const xer::Row own = add(project, "Project");
  const std::string id(own["proj_id"]);
  own.set("export_flag", project.attribute("external") == "true" ? "N" : "Y");
  const Element options = project.child("ScheduleOptions");
  add(options.text("RelationshipLagCalendar").empty() ? project : options, "ScheduleOptions")
      .set("proj_id", id);
  addCalendars(project);

  // The project itself heads its breakdown, as in XER.
  const std::string top = "project " + id;
  const xer::Row head = add(project, "WBS");
  pairs_.pop_back();
  for (const auto& [column, value] : {std::pair<const char*, std::string>("wbs_id", top),
                                      {"proj_id", id},
                                      {"proj_node_flag", "Y"},
                                      {"parent_wbs_id", ""},
                                      {"wbs_short_name", std::string(own["proj_short_name"])}}) {
    head.set(column, value);
  }
  const auto headings = addAll({project}, "WBS");
  for (const auto& [row, element] : headings) headings_.emplace(row["wbs_id"]);
  for (const auto& [row, element] : headings) place(row, "parent_wbs_id", id);
}

void Tables::place(const xer::Row& row, const char* column, const std::string& project) const {
  row.set("proj_id", project);
  if (!headings_.contains(std::string(row[column]))) row.set(column, "project " + project);
}

void Tables::addActivities(const std::vector<Element>& projects) {
  for (const auto& [row, activity] : addAll(projects, "Activity")) {
    place(row, "wbs_id", activity.parent().text("ObjectId"));
    activities_.try_emplace(std::string(row["task_id"]), activity);
    for (const auto& [value, element] : addAll({activity}, "UDF"))
      value.set("fk_id", row["task_id"]);
  }
}

void Tables::copyChanges() {
  addNewMarks();
  for (const auto& [row, element, kind] : pairs_) {
    if (row.removed()) {
      element.remove();
      continue;
    }
    for (const Field& field : kind->fields) {
      const std::string_view name = field.name;
      const bool scheduling = name.ends_with("Date") || name.ends_with("ConstraintType") ||
                              name.ends_with("Float") || name == "IsCritical";
      if (!scheduling || field.inXer(element.text(field.name)) == row[field.column]) continue;
      const std::string value = field.inXml(row[field.column]);
      const Element old = element.child(field.name);
      const bool addable = name.starts_with("Remaining") ||
                           name.find("Constraint") != std::string_view::npos ||
                           name == "SuspendDate" || name == "ResumeDate";
      if (value.empty()) {
        old.remove();
      } else if (old || (addable && kind->table == "TASK")) {
        element.set(field.name, value, orderIn(element.name()));
      }
    }
  }
}

void Tables::addNewMarks() {
  const std::vector<xer::Row> types = document.rows("UDFTYPE");
  if (types.size() > userFields_) {
    const Element type = root_.insert("UDFType", orderIn(root_.name()));
    type.add("DataType", "Text");
    type.add("IsSecureCode", 0);
    type.add("ObjectId", types.back()["udf_type_id"]);
    type.add("SubjectArea", "Activity");
    type.add("Title", kHoldName);
  }
  for (const xer::Row& mark : document.rows("UDFVALUE")) {
    // Only a new one names its project.
    if (mark["proj_id"].empty()) continue;
    const Element value = activities_.at(std::string(mark["fk_id"])).add("UDF");
    value.add("TypeObjectId", mark["udf_type_id"]);
    value.add("TextValue", mark["udf_text"]);
  }
}

}  // namespace crewline::formats::planner::p6xml
