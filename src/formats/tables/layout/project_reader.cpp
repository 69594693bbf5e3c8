#include "formats/tables/layout/project_reader.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <charconv>
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/link_reader.hpp"
#include "formats/tables/cells/time_rules.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/grid/csv_reader.hpp"
#include "formats/tables/grid/ods_reader.hpp"
#include "formats/tables/grid/xlsx_reader.hpp"
#include "formats/tables/layout/outline.hpp"
#include "formats/tables/layout/progress_reader.hpp"
#include "formats/tables/layout/resource_reader.hpp"
#include "formats/tables/layout/roles.hpp"
#include "formats/text/disk.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::tables {
namespace {

using planner::Activity;
using planner::Constraint;

struct ConstraintName {
  std::string_view keys;
  Constraint::Kind kind;
};

constexpr auto kConstraintNames = std::to_array<ConstraintName>({
    {"startnoearlierthan snet startonorafter muststarton mso starton mandatorystart",
     Constraint::StartNotBefore},
    {"startnolaterthan snlt startonorbefore muststarton mso starton mandatorystart",
     Constraint::StartNotAfter},
    {"finishnoearlierthan fnet finishonorafter mustfinishon mfo finishon mandatoryfinish",
     Constraint::FinishNotBefore},
    {"finishnolaterthan fnlt finishonorbefore mustfinishon mfo finishon mandatoryfinish",
     Constraint::FinishNotAfter},
});

/// A whole number, a word such as "High", or a rank such as "P1".
std::optional<std::int64_t> priorityOf(const std::string& text) {
  constexpr std::array kWords{"lowest verylow", "low minor", "normal medium", "high major",
                              "highest top veryhigh critical urgent"};
  const std::string key = keyOf(text);
  for (int level = 0; level < std::ssize(kWords); ++level) {
    if (isListed(key, kWords.at(level))) return level - 2;
  }
  if (key.size() == 2 && key[0] == 'p' && isDigit(key[1])) return 10 - (key[1] - '0');
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < -limits::kPriority ||
      number > limits::kPriority)
    return std::nullopt;
  return number;
}

bool anyLagHasUnit(const std::vector<TypedLink>& links) {
  return std::any_of(links.begin(), links.end(), [](const TypedLink& link) {
    return link.lag.hasUnit || (link.maxLag && link.maxLag->hasUnit);
  });
}

class ProjectReader {
 public:
  ProjectReader(std::vector<Sheet> sheets, const Input& input)
      : input_(input),
        book_(std::move(sheets), input),
        numbers_(book_),
        list_(listTasks(book_, input.options.repeatedRows, notes_)),
        links_(readLinks(book_, list_, numbers_, notes_)),
        time_(book_, numbers_, anyLagHasUnit(links_), input, plan_, notes_),
        resources_(book_, numbers_, time_, input.options, plan_, notes_),
        progress_(book_, numbers_, time_, plan_, notes_) {}

  Project run() && {
    plan_.name = book_.setting(Setting::Name).text();
    plan_.lenient = false;  // A deadline or capacity that someone typed is meant.
    std::vector<std::array<Record, 2>> sequences;
    for (const TypedLink& link : links_) {
      if (link.type == LinkType::FinishStart)
        sequences.push_back(
            {list_.tasks[link.from].modes.front(), list_.tasks[link.to].modes.front()});
    }
    time_.learnFinishes(sequences);
    for (const TaskRows& task : list_.tasks) plan_.activities.push_back(activityOf(task));
    addAssignmentTable();
    applyOutline(list_, links_, plan_.activities, notes_);
    for (const TypedLink& link : links_) addDependency(link);
    for (std::size_t index = 0; index < list_.tasks.size(); ++index) {
      settle(list_.tasks[index], plan_.activities[index]);
    }
    resources_.settleLimits();
    time_.noteUnusedCalendars();
    book_.warnOfUnread(resources_.demandColumns());
    for (const std::string& message : notes_.messages()) input_.warn(message);

    Project project = planner::toProject(plan_, input_);
    applySettings(project);
    if (!time_.dated()) project.timeline.reset();
    project.reading = recordOf(project);
    return project;
  }

 private:
  Activity activityOf(const TaskRows& task) {
    Activity activity{.id = task.id, .name = task.name == task.id ? "" : task.name};
    if (task.isLabel) return activity;
    activity.calendar = time_.calendar(task[Field::Calendar], time_.projectCalendar());
    activity.pausable = task[Field::Pausable].flag(time_.dated());
    activity.stored = time_.storedDates(task.modes.front(), activity.calendar);
    holdAtStart(task, activity);
    addConstraints(task, activity);
    addWishes(task, activity);
    bool elapsed = false;
    for (const Record& record : task.modes) {
      if (!activity.methods.empty() && (task.isCrew || task.onlyLinksRepeat)) {
        std::vector<planner::Assignment>& crew = activity.methods.front().assignments;
        if (task.isCrew)
          std::ranges::copy(resources_.assignmentsOf(record), std::back_inserter(crew));
        continue;
      }
      const Entry entry = record[Field::Duration];
      if (likeliestOfThree(entry.text()))
        notes_.add("durations given as three estimates, of which the most likely was taken",
                   task.id);
      if (!entry.given() && task.modes.size() > 1 && !task.isCrew && !task.onlyLinksRepeat)
        entry.fail("each mode of a task needs a duration");
      const Length length = entry.given() ? numbers_.length(entry, record[Field::Unit]) : Length{};
      const std::optional<Seconds> duration =
          entry.given() ? time_.seconds(entry, length) : impliedDuration(task, activity);
      if (!duration) break;
      if (*duration < 0 || length.percent != 0)
        entry.fail(inQuotes(entry.text()) + " is not a duration of 0 or more");
      if (!activity.methods.empty() && length.elapsed != elapsed) {
        entry.fail("a task's modes must be all in working time or all in elapsed time");
      }
      elapsed = length.elapsed;
      activity.methods.push_back({*duration, resources_.assignmentsOf(record)});
    }
    if (elapsed) activity.calendar.reset();
    if (activity.stored && !activity.methods.empty() && activity.methods.front().duration == 0) {
      activity.stored->end = activity.stored->begin;
    }
    return activity;
  }

  std::optional<Seconds> impliedDuration(const TaskRows& task, Activity& activity) {
    if (task[Field::Milestone].flag(false)) return 0;
    if (!activity.stored) return std::nullopt;
    if (activity.stored->end < activity.stored->begin)
      task[Field::Finish].fail("the task finishes before it starts");
    notes_.add("durations that were taken from the start and finish", task.id);
    if (time_.workIn(*activity.stored, activity.calendar) == 0 &&
        activity.stored->begin < activity.stored->end) {
      notes_.add("tasks whose dates lie wholly outside their calendar, which run round the clock",
                 task.id);
      activity.calendar.reset();
    }
    return time_.workIn(*activity.stored, activity.calendar);
  }

  /// Without links, the dates are all that a table says of its order. Primavera marks a date that
  /// a constraint holds with a star.
  void holdAtStart(const TaskRows& task, Activity& activity) {
    const Record& record = task.modes.front();
    const Entry start = record[Field::Start];
    if (!start.given()) return;
    const bool unlinked = links_.empty() && record[Field::Release].column == nullptr &&
                          record[Field::Constraint].column == nullptr;
    if (!unlinked && !start.text().ends_with('*')) {
      return notes_.add(R"(start dates that hold no task in place, unlike those under "Release")",
                        task.id);
    }
    activity.constraints.push_back({Constraint::StartNotBefore, time_.beginning(start)});
    if (unlinked)
      notes_.add("tasks of a table without links, which start no sooner than their own dates",
                 task.id);
  }

  [[nodiscard]] ReadRecord recordOf(const Project& project) const {
    ReadRecord record{.columns = accountOf(book_.taskTables().front()->header),
                      .encoding = input_.options.encoding.value_or("")};
    record.table =
        std::make_shared<Source>(Source{input_.path, inputExtensionOf(input_.path), input_.bytes});
    std::map<const Section*, TablePlace> places;
    for (const Section* table : book_.taskTables()) {
      TablePlace& place = places[table] = {
          table->sheet->name, table->headerRow == nullptr ? 0 : table->headerRow->number};
      for (const Column& column : table->header.columns) place.freeColumn = column.index + 1;
      for (const Row* row : table->rows)
        place.freeColumn =
            std::max(place.freeColumn, row->cells.back().column + row->cells.back().width);
      const auto written = std::ranges::find(table->header.columns, "crewlinestart", &Column::key);
      if (written != table->header.columns.end()) place.freeColumn = written->index;
    }
    auto task = project.tasks.begin();
    auto group = project.groups.begin();
    for (std::size_t index = 0; index < list_.tasks.size(); ++index) {
      const Activity& activity = plan_.activities[index];
      if (!activity.scheduled() && activity.kind != Activity::Summary) continue;
      const std::string& id = activity.scheduled() ? (task++)->id : (group++)->id;
      for (const Record& row : list_.tasks[index].modes) {
        TablePlace& place = places[row.section];
        (activity.scheduled() ? place.tasks : place.groups)[row.row->number] = id;
      }
    }
    for (const Section* table : book_.taskTables())
      record.places.push_back(std::move(places[table]));
    return record;
  }

  void addConstraints(const TaskRows& task, Activity& activity) {
    if (const Entry release = task[Field::Release]; release.given()) {
      activity.constraints.push_back({Constraint::StartNotBefore, time_.beginning(release)});
    }
    if (const Entry deadline = task[Field::Deadline]; deadline.given()) {
      activity.constraints.push_back({Constraint::FinishNotAfter, time_.end(deadline)});
    }
    const Entry type = task[Field::Constraint];
    const std::string key = keyOf(type.text());
    if (!type.given() || isListed(key, "assoonaspossible asap")) return;
    activity.asLateAsPossible = isListed(key, "aslateaspossible alap");
    if (activity.asLateAsPossible) return;
    const std::size_t before = activity.constraints.size();
    for (const auto& [keys, kind] : kConstraintNames) {
      if (!isListed(key, keys)) continue;
      const Entry date = task[Field::ConstraintDate];
      if (!date.given()) type.fail(inQuotes(type.text()) + R"( needs a "Constraint Date")");
      const bool holds = key.starts_with("m");  // "Must" or "Mandatory".
      activity.constraints.push_back(
          {kind, momentOf(kind, date), false, holds ? std::nullopt : std::optional<Amount>(1)});
    }
    if (activity.constraints.size() == before) {
      notes_.add("constraints that were ignored", task.id + " " + inQuotes(type.text()));
    }
  }

  void addWishes(const TaskRows& task, Activity& activity) {
    if (const Entry due = task[Field::Due]; due.given()) {
      activity.constraints.push_back(
          {Constraint::FinishNotAfter, time_.end(due), false, costOf(task[Field::LateCost], 1)});
      activity.earlyCost = costOf(task[Field::EarlyCost], 0);
    }
    // Modes' rows may differ here, as they could before the column was read.
    const Entry priority = task.modes.front()[Field::Priority];
    if (!priority.given()) return;
    const std::optional<std::int64_t> level = priorityOf(priority.text());
    if (!level)
      notes_.add("priorities that are neither whole numbers nor words such as High, ignored",
                 task.id);
    if (isWholeNumber(priority.text()))
      notes_.add("priorities as numbers, of which the higher goes first", task.id);
    activity.priority = level.value_or(0);
  }

  [[nodiscard]] Amount costOf(const Entry& entry, Amount usual) const {
    if (!entry.given()) return usual;
    const double cost = numbers_.number(entry, entry.text()).value_or(-1);
    if (cost < 0 || cost > limits::kUnitCost || cost != std::floor(cost)) {
      entry.fail(inQuotes(entry.text()) + " is not a whole number from 0 to 1,000,000,000");
    }
    return static_cast<Amount>(cost);
  }

  /// Any moment of a whole day keeps the constraint, but the midnights belong to the days beside
  /// it.
  [[nodiscard]] Seconds momentOf(Constraint::Kind kind, const Entry& date) const {
    const Span day{time_.beginning(date), time_.end(date)};
    if (kind == Constraint::StartNotBefore) return day.begin;
    if (kind == Constraint::FinishNotAfter) return day.end;
    const Seconds margin = day.end > day.begin ? planner::kHour : 0;
    return kind == Constraint::StartNotAfter ? day.end - margin : day.begin + margin;
  }

  void addAssignmentTable() {
    for (const Record& record : book_.records(Subject::Assignments)) {
      const Entry entry = record[Field::Id];
      const std::optional<int> task = list_.names.find(entry, entry.text());
      if (!task)
        entry.fail("there is no task " + inQuotes(entry.text()) +
                   list_.names.suggestionFor(entry.text()));
      const std::vector<planner::Assignment> uses = resources_.assignmentsOf(record);
      for (planner::Method& method : plan_.activities[*task].methods) {
        method.assignments.insert(method.assignments.end(), uses.begin(), uses.end());
      }
    }
  }

  /// Once it is known which rows are headings.
  void settle(const TaskRows& task, Activity& activity) {
    if (activity.kind == Activity::Summary) {
      if (!activity.methods.empty() && activity.methods.front().duration > 0) {
        notes_.add("headings, whose own duration and resources give way to the tasks beneath",
                   task.id);
      }
      activity.methods.clear();
    } else if (task.isLabel) {
      activity.kind = Activity::LeftOut;
      notes_.add("rows that are totals or notes, which were left out",
                 "row " + std::to_string(task.modes.front().row->number));
    } else if (!task[Field::Active].flag(true)) {
      activity.kind = Activity::LeftOut;
      notes_.add("inactive tasks, which were left out with their links", task.id);
    } else if (activity.methods.empty()) {
      task[Field::Duration].fail("task " + inQuotes(task.id) +
                                 " has no duration; write 0 for a milestone");
    } else {
      progress_.apply(task, activity);
      if (!task[Field::Calendar].given() && followsResources(activity)) activity.calendar.reset();
    }
  }

  /// As in planning tools, a crew on nights is not held to the project's days.
  [[nodiscard]] bool followsResources(const Activity& activity) const {
    const auto hasCalendar = [this](const planner::Assignment& use) {
      return plan_.resources[use.resource].calendar.has_value();
    };
    return std::all_of(
        activity.methods.begin(), activity.methods.end(), [&](const planner::Method& method) {
          return std::any_of(method.assignments.begin(), method.assignments.end(), hasCalendar);
        });
  }

  void addDependency(const TypedLink& link) {
    planner::Dependency dependency{link.from, link.to, link.type, lagOf(link, link.lag)};
    if (link.maxLag) dependency.maxLag = lagOf(link, *link.maxLag);
    if (!link.lag.elapsed && !(link.maxLag && link.maxLag->elapsed)) {
      const auto successors =
          time_.calendar(list_.tasks[link.to][Field::Calendar], time_.projectCalendar());
      dependency.calendar = time_.calendar(link.calendar, successors);
    } else if (link.maxLag && link.lag.elapsed != link.maxLag->elapsed && dependency.lag != 0) {
      link.source.fail("a link's lags must be both in working time or both in elapsed time");
    }
    plan_.dependencies.push_back(dependency);
  }

  [[nodiscard]] Seconds lagOf(const TypedLink& link, const Length& lag) const {
    if (lag.percent == 0) return time_.seconds(link.source, lag);
    const std::vector<planner::Method>& methods = plan_.activities[link.from].methods;
    if (methods.size() != 1)
      link.source.fail("a lag in percent needs a predecessor with one duration");
    const double seconds = static_cast<double>(methods.front().duration) * lag.percent / 100;
    return time_.seconds(link.source, time_.dated() ? Length{.seconds = seconds}
                                                    : Length{.plain = seconds / planner::kHour});
  }

  void applySettings(Project& project) const {
    if (const Entry entry = book_.setting(Setting::Objective); entry.given()) {
      const std::string key = keyOf(entry.text());
      if (isListed(key, "resourcecost cost")) {
        project.objective = Objective::ResourceCost;
      } else if (key == "lateness") {
        project.objective = Objective::Lateness;
      } else if (key != "makespan") {
        input_.warn("ignored the objective " + inQuotes(entry.text()) +
                    ", which is not makespan, resource_cost or lateness");
      }
    }
    project.goals = plannerGoals(project.objective);
    if (const Entry entry = book_.setting(Setting::Goals); entry.given()) {
      try {
        project.goals = goalsNamed(entry.text());
      } catch (const InputError& error) {
        input_.warn("ignored the goals " + inQuotes(entry.text()) + ": " + error.what());
      }
    }
    if (const Entry entry = book_.setting(Setting::Horizon); entry.given() && project.timeline) {
      project.horizon = periodAt(*project.timeline, time_.end(entry));
      if (project.horizon < 0)
        entry.fail(inQuotes(entry.text()) + " is before the project's start");
    }
  }

  const Input& input_;
  planner::Plan plan_;
  planner::Notes notes_;
  Book book_;
  NumberReader numbers_;
  TaskList list_;
  std::vector<TypedLink> links_;
  TimeRules time_;
  ResourceReader resources_;
  ProgressReader progress_;
};

}  // namespace

std::vector<Sheet> readSheets(const Input& input) {
  const std::string extension = inputExtensionOf(input.path);
  if (extension == ".ods") return readOds(input);
  return extension == ".xlsx" || extension == ".xlsm" ? readWorkbook(input) : readCsv(input);
}

Project readProject(const Input& input) {
  std::vector<Sheet> sheets = readSheets(input);
  if (const auto& path = input.options.resources; path && *path != input.path) {
    std::vector<Sheet> more = readSheets(loadFile(*path, input.options));
    std::move(more.begin(), more.end(), std::back_inserter(sheets));
  }
  return ProjectReader(std::move(sheets), input).run();
}

}  // namespace crewline::formats::tables
