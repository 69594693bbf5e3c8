#include "plan_files.hpp"

#include <algorithm>
#include <set>
#include <sstream>
#include <stdexcept>

#include "crewline/dates.hpp"
#include "model/loads.hpp"

namespace crewline::test {
namespace {

std::string calendarData(int firstDay, int lastDay) {
  std::string days;
  for (int day = 1; day <= 7; ++day) {
    const bool works = day >= firstDay && day <= lastDay;
    days +=
        "(0||" + std::to_string(day) + "()(" + (works ? "(0||0(s|08:00|f|16:00)())" : "") + "))";
  }
  return "(0||CalendarData()((0||DaysOfWeek()(" + days + "))(0||Exceptions()())))";
}

}  // namespace

Xer::Xer() {
  row("PROJECT", {{"proj_id", "1"},
                  {"proj_short_name", "P"},
                  {"clndr_id", "1"},
                  {"plan_start_date", "2027-03-01 08:00"},
                  {"last_recalc_date", "2027-03-01 08:00"},
                  {"export_flag", "Y"}});
  row("SCHEDOPTIONS", {{"proj_id", "1"}});
  row("CALENDAR", {{"clndr_id", "1"}, {"clndr_name", "Five"}, {"clndr_data", calendarData(2, 6)}});
  row("CALENDAR", {{"clndr_id", "2"}, {"clndr_name", "Seven"}, {"clndr_data", calendarData(1, 7)}});
  row("RSRC", {{"rsrc_id", "1"}, {"rsrc_short_name", "CRANE"}, {"clndr_id", "2"}});
  row("RSRCRATE", {{"rsrc_id", "1"}, {"max_qty_per_hr", "1"}, {"start_date", "2027-01-01 00:00"}});
}

Xer& Xer::row(const std::string& table, const Fields& fields) {
  tables_[table].push_back(fields);
  return *this;
}

Xer& Xer::change(const std::string& table, const Fields& fields) {
  for (const auto& [column, value] : fields) tables_[table].front()[column] = value;
  return *this;
}

Xer& Xer::task(const std::string& code, const std::string& hours, Fields fields) {
  fields.insert({{"task_id", code},
                 {"task_code", code},
                 {"proj_id", "1"},
                 {"clndr_id", "1"},
                 {"task_type", "TT_Task"},
                 {"remain_drtn_hr_cnt", hours}});
  return row("TASK", fields);
}

Xer& Xer::link(const std::string& from, const std::string& to, const std::string& type,
               const std::string& lag) {
  return row(
      "TASKPRED",
      {{"pred_task_id", from}, {"task_id", to}, {"pred_type", "PR_" + type}, {"lag_hr_cnt", lag}});
}

Xer& Xer::crane(const std::string& code, const std::string& units, Fields fields) {
  fields.insert({{"task_id", code}, {"rsrc_id", "1"}, {"remain_qty_per_hr", units}});
  return row("TASKRSRC", fields);
}

std::string Xer::text() const {
  std::string text = "ERMHDR\t20.12\r\n";
  for (const auto& [name, rows] : tables_) {
    std::set<std::string> columns;
    for (const Fields& fields : rows) {
      for (const auto& [column, value] : fields) columns.insert(column);
    }
    text += "%T\t" + name + "\r\n%F";
    for (const std::string& column : columns) text += "\t" + column;
    for (Fields fields : rows) {
      text += "\r\n%R";
      for (const std::string& column : columns) text += "\t" + fields[column];
    }
    text += "\r\n";
  }
  return text + "%E\r\n";
}

std::string element(const std::string& name, const std::string& content) {
  return "<" + name + ">" + content + "</" + name + ">\n";
}

std::string fields(const std::string& list) {
  std::string text;
  std::istringstream stream(list);
  for (std::string field; std::getline(stream, field, ';');) {
    text += element(field.substr(0, field.find('=')), field.substr(field.find('=') + 1));
  }
  return text;
}

std::string after(int predecessor, const std::string& list) {
  return element("PredecessorLink",
                 element("PredecessorUID", std::to_string(predecessor)) + fields(list));
}

Mspdi& Mspdi::task(int id, int hours, const std::string& content) {
  tasks +=
      element("Task", element("UID", std::to_string(id)) + element("ID", std::to_string(id)) +
                          element("Duration", "PT" + std::to_string(hours) + "H0M0S") + content);
  return *this;
}

Mspdi& Mspdi::crane(int id, const std::string& content) {
  assignments += element(
      "Assignment", element("TaskUID", std::to_string(id)) + fields("ResourceUID=1") + content);
  return *this;
}

std::string Mspdi::text() const {
  std::string week;
  for (int day = 1; day <= 7; ++day) {
    const std::string shift = element("WorkingTime", fields("FromTime=08:00:00;ToTime=16:00:00"));
    week += element("WeekDay", element("DayType", std::to_string(day)) +
                                   (day == 1 || day == 7
                                        ? fields("DayWorking=0")
                                        : fields("DayWorking=1") + element("WorkingTimes", shift)));
  }
  const std::string calendar = fields("UID=1;Name=Five") + element("WeekDays", week) + inCalendar;
  return element("Project", fields("StartDate=2027-03-01T08:00:00;CalendarUID=1") + settings +
                                element("Calendars", element("Calendar", calendar) + calendars) +
                                element("Tasks", tasks) +
                                element("Resources",
                                        element("Resource", fields("UID=1;Name=Crane") + inCrane) +
                                            resources) +
                                element("Assignments", assignments));
}

Solved::Solved(const std::string& name, const std::string& bytes, ReadOptions options) {
  options.onWarning = [this](const std::string& message) { warnings.push_back(message); };
  project = parse(name, bytes, options);
  result = solve(project, {.threads = 1, .workLimit = 0.05});
}

std::string Solved::dates(const std::string& id) const {
  const auto found = std::ranges::find(result.tasks, id, &ScheduledTask::id);
  if (found == result.tasks.end() || !project.timeline) return "not scheduled";
  return dateOf(*project.timeline, found->start).substr(5) + " .. " +
         dateOf(*project.timeline, found->finish).substr(5);
}

const Task& Solved::task(const std::string& id) const {
  const auto found = std::ranges::find(project.tasks, id, &Task::id);
  if (found == project.tasks.end()) throw std::out_of_range("no task " + id);
  return *found;
}

bool Solved::warned(const std::string& text) const {
  return std::ranges::any_of(warnings, [&text](const std::string& warning) {
    return warning.find(text) != std::string::npos;
  });
}

std::string Solved::written(const std::string& extension) {
  return serialize(extension, project, result,
                   [this](const std::string& message) { warnings.push_back(message); });
}

std::string complaints(const std::string& name, const std::string& bytes) {
  std::string text;
  try {
    parse(name, bytes, {.onWarning = [&text](const std::string& line) { text += line + "\n"; }});
  } catch (const InputError& error) {
    text += error.what();
  }
  return text;
}

std::string withHoldsKept(std::string written) {
  const std::string mark = "Crewline hold";
  return written.find(mark) == std::string::npos ? std::move(written)
                                                 : replaced(written, mark, "Planner's own");
}

double workOf(const Solved& plan, const std::string& resource) {
  ProjectIndex index(plan.project);
  const int position = index.resources.find(resource);
  const auto holdings = holdingsOf(index, placedTasks(index, plan.result.tasks));
  double work = 0;
  for (const Holding& holding : holdings.at(position))
    work += static_cast<double>(holding.amount * (holding.span.end - holding.span.begin));
  const auto seconds =
      static_cast<double>(plan.project.timeline.value_or(Timeline{}).periodSeconds);
  return work * seconds / 3600 / static_cast<double>(plan.project.resources[position].scale);
}

std::string refusal(const std::string& name, const std::string& bytes) {
  try {
    parse(name, bytes);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::string replaced(std::string text, const std::string& old, const std::string& replacement) {
  if (text.find(old) == std::string::npos) throw std::out_of_range("no " + old);
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos;
       at += replacement.size()) {
    text.replace(at, old.size(), replacement);
  }
  return text;
}

}  // namespace crewline::test
