#include "formats/mspdi/plan_reader.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "formats/mspdi/calendars.hpp"
#include "formats/mspdi/holds.hpp"
#include "formats/mspdi/link_rules.hpp"
#include "formats/mspdi/resources.hpp"
#include "formats/plan/demands.hpp"
#include "formats/plan/own_calendars.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

/// A DurationFormat or LagFormat without its mark for an estimate.
std::int64_t unitOf(const Element& element, const char* field) {
  return element.integer(field).value_or(kWorkingHours) % 32;
}

constexpr bool isElapsed(std::int64_t unit) {
  return unit >= 4 && unit <= 20 && unit % 2 == 0;
}

constexpr bool isPercent(std::int64_t unit) {
  return unit == 19 || unit == 20;
}

constexpr int kFixedDuration = 1;

std::optional<Seconds> lengthOf(const Element& task, const char* field) {
  const std::optional<Seconds> length = task.duration(field);
  if (length <= kLongestTime) return length;
  task.skip(field, "is more than 100 years");
  return std::nullopt;
}

class PlanReader {
 public:
  PlanReader(const XmlDocument& document, Notes& notes)
      : root_(document.root()), notes_(notes), calendars_(root_, plan_, notes), timing_(plan_) {}

  Reading run() && {
    plan_.name = root_.text("Title").empty() ? root_.text("Name") : root_.text("Title");
    const std::optional<int> calendar = calendars_.of(root_);
    projectCalendar_ = calendar ? *calendar : calendars_.standard();
    if (!calendar) {
      notes_.add("projects without a calendar, taken as Mon-Fri 08:00-12:00 and 13:00-17:00",
                 plan_.name);
    }
    if (!root_.flag("ScheduleFromStart", true)) {
      notes_.add("projects scheduled from their finish, planned forward from their start",
                 plan_.name);
    }
    readResources();
    readOutline();
    readStart();
    readAssignments();
    for (std::size_t index = 0; index < plan_.activities.size(); ++index) {
      Activity& activity = plan_.activities[index];
      Origin& origin = reading_.origins[index];
      if (activity.kind != Activity::Overhead) {
        readConstraints(origin.task, activity);
        readPriority(origin.task, activity);
      }
      if (activity.scheduled()) readWork(origin, activity);
      if (activity.kind == Activity::Summary || activity.kind == Activity::Overhead)
        readOverhead(origin, activity);
    }
    for (int index = 0; index < std::ssize(plan_.activities); ++index) readLinks(index);
    // Project 2013 is version 15.
    if (parseNumber(root_.text("BuildNumber").substr(0, 2)) >= 15) bridgeInactiveTasks(plan_);
    letSuccessorsPrecedeStart(plan_);
    return std::move(reading_);
  }

 private:
  void readResources() {
    for (const Element& resource : root_.child("Resources").children("Resource")) {
      const std::int64_t uid = resource.integer("UID").value_or(0);
      if (resource.flag("IsNull") || (uid == 0 && resource.text("Name").empty())) continue;
      std::optional<int> index;
      if (isWorkResource(resource)) {
        index = static_cast<int>(plan_.resources.size());
        plan_.resources.push_back(resourceOf(resource));
        resourceElements_.push_back(resource);
      }
      resources_.try_emplace(uid, index);
    }
  }

  void readOutline() {
    std::vector<std::pair<std::int64_t, Element>> rows;
    for (const Element& task : root_.child("Tasks").children("Task")) {
      if (isProjectRow(task)) projectRow_ = task;
      if (task.flag("IsNull") || isProjectRow(task)) continue;
      rows.emplace_back(task.integer("ID").value_or(rows.empty() ? 1 : rows.back().first + 1),
                        task);
    }
    std::ranges::stable_sort(rows, {}, [](const auto& row) { return row.first; });

    std::vector<std::pair<std::int64_t, int>> above;  // Levels, and the activities that open them.
    for (const auto& [id, task] : rows) {
      const int index = static_cast<int>(plan_.activities.size());
      const std::optional<std::int64_t> uid = task.integer("UID");
      if (uid && !tasks_.try_emplace(*uid, index).second) task.fail("UID", "another task has too");
      Activity activity{.id = std::to_string(id), .name = task.text("Name")};
      const std::int64_t level = task.integer("OutlineLevel").value_or(1);
      while (!above.empty() && above.back().first >= level) above.pop_back();
      if (!above.empty()) {
        activity.parent = above.back().second;
        plan_.activities[above.back().second].kind = Activity::Summary;
      }
      above.emplace_back(level, index);
      const std::optional<Moment> start = task.date("Start");
      const std::optional<Moment> finish = task.date("Finish");
      if (start) activity.stored = {*start, finish.value_or(*start)};
      activity.kind = kindOf(task, activity.id);
      plan_.activities.push_back(std::move(activity));
      reading_.origins.push_back({task, {}, task.date("Resume")});
      liftHold(task);
    }
  }

  Activity::Kind kindOf(const Element& task, const std::string& id) {
    if (task.flag("ExternalTask") || task.flag("IsSubproject")) {
      notes_.add("tasks and subprojects of other files, which keep their dates", id);
      return Activity::External;
    }
    if (task.flag("Active", true)) return Activity::Work;
    notes_.add("inactive tasks, left out", id);
    return Activity::LeftOut;
  }

  void readStart() {
    std::optional<Moment> start = root_.date("StartDate");
    if (!start) {
      for (const Activity& activity : plan_.activities) {
        if (activity.stored) start = std::min(start.value_or(kLastMoment), activity.stored->begin);
      }
    }
    if (!start) root_.fail("StartDate", "leaves the project without a start");
    plan_.start = *start;
  }

  void readAssignments() {
    for (const Element& assignment : root_.child("Assignments").children("Assignment")) {
      const std::int64_t uid = assignment.integer("TaskUID").value_or(0);
      if (projectRow_ && uid == projectRow_->integer("UID") && isAssigned(assignment) &&
          tasks_.try_emplace(uid, plan_.activities.size()).second) {
        plan_.activities.push_back(
            {.id = "0", .name = projectRow_->text("Name"), .kind = Activity::Overhead});
        reading_.origins.push_back({*projectRow_});
      }
      if (const auto task = tasks_.find(uid); task != tasks_.end()) {
        reading_.origins[task->second].assignments.push_back(assignment);
      } else if (isAssigned(assignment)) {
        notes_.add("assignments to no task of the file, not counted",
                   "UID " + assignment.text("UID"));
      }
    }
  }

  [[nodiscard]] bool isAssigned(const Element& assignment) const {
    const std::int64_t uid = assignment.integer("ResourceUID").value_or(0);
    return uid > 0 || resources_.contains(uid);
  }

  /// The assignments of work resources, each with its resource.
  std::vector<std::pair<Element, int>> crewOf(const Origin& origin, const Activity& activity) {
    std::vector<std::pair<Element, int>> crew;
    for (const Element& assignment : origin.assignments) {
      if (!isAssigned(assignment)) continue;
      const auto found = resources_.find(assignment.integer("ResourceUID").value_or(0));
      if (found == resources_.end()) {
        notes_.add("assignments to resources that are not in the file, ignored", activity.id);
      } else if (const std::optional<int> resource = found->second) {
        crew.emplace_back(assignment, *resource);
      } else {
        notes_.add("assignments of materials and costs, which limit nothing", activity.id);
      }
    }
    return crew;
  }

  /// When the resource works on the task; nothing if the task pays its calendar no heed.
  std::optional<int> calendarOf(const Element& task, int resource) {
    const std::optional<int> own = calendars_.of(task);
    if (isElapsed(unitOf(task, "DurationFormat")) || (own && task.flag("IgnoreResourceCalendar")))
      return std::nullopt;
    const int calendar = calendars_.of(resourceElements_[resource]).value_or(projectCalendar_);
    return own && task.integer("Type") != kFixedDuration ? calendars_.pool().shared(*own, calendar)
                                                         : calendar;
  }

  void addStatedWork(int resource, const Element& assignment, const Activity& activity,
                     double planned) {
    std::optional<double>& stated = plan_.resources[resource].statedWork;
    const std::optional<Seconds> work = remainingWorkOf(assignment, activity);
    stated = stated.value_or(0) + (work ? static_cast<double>(*work) : planned);
  }

  /// The resources of a summary are held for as long as it lasts.
  void readOverhead(const Origin& origin, Activity& activity) {
    const Element& task = origin.task;
    if (task.date("ActualFinish")) return;
    for (const auto& [assignment, resource] : crewOf(origin, activity)) {
      activity.calendar = calendars_.of(task).value_or(projectCalendar_);
      activity.actualStart = task.date("ActualStart");
      const Seconds whole = task.duration("Duration").value_or(0);
      const auto work = static_cast<double>(assignment.duration("Work").value_or(0));
      const double units = std::max(0.0, assignment.number("Units").value_or(1));
      const double even =
          workBetween(work, units, {0, whole}, whole).value_or(Assignment{.units = units}).units;
      addStatedWork(resource, assignment, activity, even * static_cast<double>(whole));
      if (activity.methods.empty()) activity.methods = {Method{kHour}};
      if (!assignment.date("ActualFinish"))
        activity.methods.front().assignments.push_back({resource, even});
    }
  }

  void readWork(Origin& origin, Activity& activity) {
    const Element& task = origin.task;
    const std::vector<std::pair<Element, int>> crew = crewOf(origin, activity);
    std::set<int> calendars;
    for (const auto& [assignment, resource] : crew) {
      const std::optional<int> calendar = calendarOf(task, resource);
      if (calendar && task.integer("Type") != kFixedDuration) calendars.insert(*calendar);
    }
    if (!calendars.empty()) {
      activity.calendar = calendars_.pool().united(calendars);
    } else if (!isElapsed(unitOf(task, "DurationFormat"))) {
      activity.calendar = calendars_.of(task).value_or(projectCalendar_);
    }
    const WorkClock& clock = timing_.clock(activity.calendar);
    activity.methods = {Method{durationOf(task, activity, clock)}};
    readProgress(origin, clock, activity);
    if (activity.actualFinish) return;
    activity.fixed = task.flag("Manual") && activity.stored;
    if (activity.fixed) notes_.add("manually scheduled tasks, which keep their dates", activity.id);
    const bool datesFit = fitDurationToSplits(origin, clock, activity);
    if (!datesFit && !activity.fixed && activity.stored && calendars.size() < 2) {
      notes_.add("tasks whose dates do not fit their duration; the duration was used", activity.id);
    }
    if (!activity.started()) activity.notBefore = firstAllowed(task, activity);

    std::vector<Assignment> parts;
    for (const auto& [assignment, resource] : crew) {
      const std::optional<int> calendar = calendarOf(task, resource);
      const bool apart = calendars.size() > 1;
      double planned = 0;
      const std::size_t first = parts.size();
      for (Assignment part : partsOf(assignment, activity, apart ? timing_.clock(calendar) : clock,
                                     datesFit || apart, notes_)) {
        part.resource = resource;
        part.calendar = calendar;
        planned += part.units * static_cast<double>(part.length.value_or(
                                    activity.methods.front().duration - part.delay));
        parts.push_back(part);
      }
      addStatedWork(resource, assignment, activity, planned);
      Stint stint = Stint::of({parts.begin() + first, parts.end()});
      if (apart && !stint.end) stint.end = activity.methods.front().duration;
      origin.stints.emplace_back(assignment, stint);
    }
    activity.methods.front().assignments = std::move(parts);
    if (calendars.size() > 1) followOwnCalendars(activity, plan_, calendars_.pool());
  }

  Seconds durationOf(const Element& task, Activity& activity, const WorkClock& clock) {
    std::optional<Seconds> duration = lengthOf(task, "Duration");
    if (!duration && activity.stored)
      duration = std::max<Seconds>(0, clock.between(activity.stored->begin, activity.stored->end));
    if (!duration && !task.flag("Milestone"))
      notes_.add("tasks without a duration or dates, taken as milestones", activity.id);
    if (activity.stored && !task.date("Finish"))
      activity.stored->end = clock.after(activity.stored->begin, duration.value_or(0));
    return duration.value_or(0);
  }

  /// A split task keeps its pauses, which Project leaves out of its duration. Says whether the
  /// stored dates then fit the duration.
  static bool fitDurationToSplits(const Origin& origin, const WorkClock& clock,
                                  Activity& activity) {
    if (!activity.stored) return false;
    Seconds& duration = activity.methods.front().duration;
    const Seconds span = clock.between(activity.stored->begin, activity.stored->end);
    const auto reachesFinish = [&](const Element& assignment) {
      const std::vector<Assignment> parts =
          timephasedWork(assignment, activity, activity.stored->begin, clock);
      return !parts.empty() && parts.back().delay + parts.back().length.value_or(0) == span;
    };
    if (span > duration &&
        (activity.fixed || std::ranges::any_of(origin.assignments, reachesFinish)))
      duration = span;
    return std::abs(span - duration) < kMinute;
  }

  /// A constraint can put a task before the project's start.
  [[nodiscard]] Moment firstAllowed(const Element& task, const Activity& activity) const {
    const bool constrained = task.integer("ConstraintType") > kAsLateAsPossible;
    if (!activity.stored || !(activity.fixed || constrained)) return plan_.start;
    const bool byDate = !activity.fixed && task.integer("ConstraintType") == kStartNoEarlierThan;
    return std::min({plan_.start, activity.stored->begin,
                     byDate ? task.date("ConstraintDate").value_or(plan_.start) : plan_.start});
  }

  void readPriority(const Element& task, Activity& activity) {
    const std::string text = task.text("Priority");
    const std::optional<double> given = parseNumber(text);
    if (!given && !text.empty())
      notes_.add("priorities that are no number, taken as 500", activity.id);
    const auto priority = static_cast<std::int64_t>(
        std::clamp<double>(given.value_or(kUsualPriority), 0, kDoNotLevel));
    activity.levelled = priority < kDoNotLevel;
    activity.priority = activity.levelled ? priority - kUsualPriority : 0;
    if (priority != kUsualPriority || !activity.parent) return;
    activity.levelled = plan_.activities[*activity.parent].levelled;
    activity.priority = plan_.activities[*activity.parent].priority;
  }

  void readProgress(const Origin& origin, const WorkClock& clock, Activity& activity) const {
    const Element& task = origin.task;
    const double percent = std::clamp(task.number("PercentComplete").value_or(0), 0.0, 100.0);
    const Span stored = activity.stored.value_or(Span{plan_.start, plan_.start});
    activity.actualStart = task.date("ActualStart");
    activity.actualFinish = task.date("ActualFinish");
    if (percent == 100 && !activity.actualFinish) activity.actualFinish = stored.end;
    if (percent == 0 && !activity.started()) return;
    const Moment began = activity.actualStart.value_or(stored.begin);
    activity.actualStart = began;
    if (activity.actualFinish) return;

    Seconds& duration = activity.methods.front().duration;
    const Seconds whole = duration;
    duration = lengthOf(task, "RemainingDuration")
                   .value_or(std::llround(static_cast<double>(whole) * (100 - percent) / 100));
    const Moment unbroken = clock.after(began, std::max<Seconds>(0, whole - duration));
    activity.notBefore = std::max(unbroken, task.date("Resume").value_or(began));
    const Moment resumes = std::max(unbroken, origin.resumes.value_or(began));
    activity.stored = {resumes, std::max(resumes, stored.end)};
    activity.retainsLogic = splitsStartedTasks_;
  }

  void readConstraints(const Element& task, Activity& activity) {
    std::vector<Constraint>& constraints = activity.constraints;
    if (const std::optional<Moment> deadline = task.date("Deadline")) {
      constraints.push_back({Constraint::FinishNotAfter, *deadline, false, 1});
    }
    if (activity.kind == Activity::Summary && task.flag("Manual") && activity.stored) {
      constraints.push_back({Constraint::StartNotBefore, activity.stored->begin});
    }
    const std::int64_t type =
        task.code("ConstraintType", 0, kFinishNoLaterThan).value_or(kAsSoonAsPossible);
    activity.asLateAsPossible = type == kAsLateAsPossible;
    if (type <= kAsLateAsPossible) return;
    const std::optional<Moment> date = task.date("ConstraintDate");
    if (!date) {
      notes_.add("constraints without a date, ignored", activity.id);
      return;
    }
    const bool atStart =
        type == kMustStartOn || type == kStartNoEarlierThan || type == kStartNoLaterThan;
    if (type != kStartNoLaterThan && type != kFinishNoLaterThan) {
      constraints.push_back(
          {atStart ? Constraint::StartNotBefore : Constraint::FinishNotBefore, *date});
    }
    if (type != kStartNoEarlierThan && type != kFinishNoEarlierThan) {
      const bool mandatory = honoursConstraints_ && type < kStartNoEarlierThan;
      const Amount cost = honoursConstraints_ ? kFirmDateCost : 1;
      constraints.push_back({atStart ? Constraint::StartNotAfter : Constraint::FinishNotAfter,
                             *date, honoursConstraints_,
                             mandatory ? std::nullopt : std::optional(cost)});
    }
  }

  void readLinks(int to) {
    const Element& task = reading_.origins[to].task;
    for (const Element& element : task.children("PredecessorLink")) {
      const auto from = tasks_.find(element.integer("PredecessorUID").value_or(-1));
      if (from == tasks_.end()) {
        notes_.add("links from tasks that are not in the file, ignored", plan_.activities[to].id);
        continue;
      }
      const std::int64_t type = element.code("Type", 0, 3).value_or(1);
      Dependency link{from->second, to, kLinkTypes[type], element.tenths("LinkLag")};
      const std::int64_t unit = unitOf(element, "LagFormat");
      if (isPercent(unit)) {
        const Seconds whole = reading_.origins[link.from].task.duration("Duration").value_or(0);
        const double lag = static_cast<double>(whole) * element.number("LinkLag").value_or(0) / 100;
        if (std::abs(lag) > kLongestTime) element.skip("LinkLag", "is more than 100 years");
        link.lag = std::abs(lag) > kLongestTime ? 0 : std::llround(lag);
      }
      if (!isElapsed(unit)) link.calendar = calendars_.of(task).value_or(projectCalendar_);
      plan_.dependencies.push_back(link);
    }
  }

  Element root_;
  bool splitsStartedTasks_ = root_.flag("SplitsInProgressTasks", true);
  bool honoursConstraints_ = root_.flag("HonorConstraints", true);
  Notes& notes_;
  Reading reading_;
  Plan& plan_ = reading_.plan;
  Calendars calendars_;
  Timing timing_;
  int projectCalendar_ = 0;
  std::optional<Element> projectRow_;
  std::unordered_map<std::int64_t, int> tasks_;
  std::unordered_map<std::int64_t, std::optional<int>> resources_;  // Only work has an index.
  std::vector<Element> resourceElements_;
};

}  // namespace

bool isProjectRow(const Element& task) {
  return task.integer("OutlineLevel") == 0 && (task.flag("Summary") || task.integer("UID") == 0);
}

Reading readPlan(const XmlDocument& document, Notes& notes) {
  return PlanReader(document, notes).run();
}

}  // namespace crewline::formats::planner::mspdi
