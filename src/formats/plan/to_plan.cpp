#include "formats/plan/to_plan.hpp"

#include <algorithm>
#include <cmath>

#include "formats/plan/timing.hpp"
#include "formats/plan/unique_ids.hpp"
#include "formats/plan/work_calendar.hpp"
#include "model/demands.hpp"
#include "model/loads.hpp"

namespace crewline::formats::planner {
namespace {

/// For a project without dates: hours from Monday, 2029-01-01.
constexpr Timeline kUndated{1'861'920'000, kHour};
/// How far past the work a calendar that is not weekly gets listed day by day.
constexpr Seconds kSpareTime = 53 * kWeek;
/// Shifts in one day; days and shifts in all calendars.
constexpr std::size_t kMostListedInDay = 100;
constexpr std::int64_t kMostListed = 2'000'000;

class PlanBuilder {
 public:
  PlanBuilder(const Project& project, const Result* result, Notes& notes)
      : project_(project),
        index_(project),
        timeline_(project.timeline.value_or(kUndated)),
        notes_(notes),
        placed_(project.tasks.size()),
        activityOf_(project.tasks.size()),
        resourceOf_(project.resources.size()) {
    Time last = result != nullptr ? 0 : project.horizon.value_or(0);
    for (const Task& task : project.tasks) last = std::max(last, task.release);
    if (result != nullptr) {
      for (const PlacedTask& entry : placedTasks(index_, result->tasks)) {
        placed_[entry.task] = entry;
        last = std::max(last, entry.span.end);
      }
      if (!std::ranges::all_of(placed_, &std::optional<PlacedTask>::has_value)) {
        throw InputError("the result does not schedule every task");
      }
    }
    listedUntil_ = std::min(kLastMoment - kDay, at(last) + kSpareTime);
  }

  Plan run() && {
    plan_.name = project_.name;
    plan_.start = timeline_.start;
    if (plan_.start < kFirstMoment || plan_.start >= kLastMoment - kSpareTime) tooLate();
    if (!project_.timeline) {
      notes_.add("projects without dates, written in hours from 2029-01-01", project_.name);
    }
    if (timeline_.periodSeconds % kTick != 0) {
      notes_.add("projects whose times were rounded to tenths of a minute", project_.name);
    }
    for (std::size_t resource = 0; resource < resourceOf_.size(); ++resource) addResource(resource);
    addOutline();
    for (const Link& link : project_.links) addLink(link);
    for (const Hammock& hammock : project_.hammocks) notes_.add("hammocks, left out", hammock.id);
    if (plan_.calendars.empty()) plan_.calendars.push_back(standardCalendar());
    return std::move(plan_);
  }

 private:
  [[noreturn]] static void tooLate() { throw InputError("dates outside the years 1900-2199"); }

  [[nodiscard]] Moment at(Time time) const { return secondsAt(timeline_, time); }

  [[nodiscard]] Moment dateAt(Time time) const {
    if (at(time) < kFirstMoment || at(time) >= kLastMoment) tooLate();
    return at(time);
  }

  WorkDay shiftsOn(const WorkingTime& open, Moment midnight) {
    WorkDay day;
    for (const Span shift : open.shiftsIn(std::max<Time>(0, periodAt(timeline_, midnight)),
                                          periodFrom(timeline_, midnight + kDay))) {
      day.push_back({std::max<Seconds>(0, at(shift.begin) - midnight),
                     std::min(kDay, at(shift.end) - midnight)});
    }
    if (day.size() > kMostListedInDay) throw InputError("a calendar with over 100 shifts a day");
    listed_ += 1 + std::ssize(day);
    if (listed_ > kMostListed)
      throw InputError("calendars that list over 2,000,000 days and shifts");
    return day;
  }

  int calendarOf(const WorkingTime& open, const std::string& name) {
    const auto known =
        std::ranges::find_if(workingTimes_, [&open](const auto* other) { return *other == open; });
    if (known != workingTimes_.end()) return static_cast<int>(known - workingTimes_.begin());
    WorkCalendar calendar{.name = calendarNames_.take(open.alwaysOpen() ? "24 Hours" : name)};
    const auto takeWeek = [&](Moment from) {
      for (Moment day = from; day < from + kWeek; day += kDay) {
        calendar.week[weekdayOf(day)] = shiftsOn(open, day);
      }
    };
    const Moment firstDay = floorTo(timeline_.start, kDay);
    Moment regular = floorTo(at(open.repeatsFrom()), kDay) + kDay;
    const bool weekly =
        (open.period() == 1 || kWeek % (open.period() * timeline_.periodSeconds) == 0) &&
        regular < kLastMoment;
    if (weekly) takeWeek(regular);
    if (!hasWeeklyWork(calendar)) {
      notes_.add("calendars that are not weekly, listed day by day until a year after the work",
                 calendar.name);
      takeWeek(firstDay + kDay);
      if (!hasWeeklyWork(calendar)) calendar.week = standardCalendar().week;
      regular = std::max(listedUntil_, weekly ? regular : listedUntil_);
    }
    for (Moment day = firstDay; day < regular; day += kDay) {
      // The project says nothing of the hours before its start.
      WorkDay shifts;
      const WorkDay& usual = calendar.week[weekdayOf(day)];
      for (const Span shift : usual) {
        const Seconds end = std::min(shift.end, timeline_.start - day);
        if (shift.begin < end) addShift(shifts, shift.begin, end);
      }
      for (const Span shift : shiftsOn(open, day)) addShift(shifts, shift.begin, shift.end);
      if (shifts != usual) calendar.exceptions[day] = std::move(shifts);
    }
    workingTimes_.push_back(&open);
    plan_.calendars.push_back(std::move(calendar));
    return static_cast<int>(plan_.calendars.size()) - 1;
  }

  static double unitsOf(Amount amount, const Resource& resource) {
    return static_cast<double>(amount) / static_cast<double>(resource.scale);
  }

  void addResource(std::size_t index) {
    const Resource& source = project_.resources[index];
    if (source.type == ResourceType::Nonrenewable) {
      notes_.add("nonrenewable resources, left out", source.id);
      return;
    }
    PlanResource resource{.id = source.id, .name = source.name, .cost = source.cost};
    for (const Step step : source.capacity) {
      if (at(step.from) >= kLastMoment) break;
      resource.availability.push_back({at(step.from), unitsOf(step.value, source)});
    }
    if (source.capacity.empty()) {
      notes_.add("resources without a limit, given enough for all their tasks at once", source.id);
      resource.availability = {{plan_.start, 0}};
    }
    resourceOf_[index] = static_cast<int>(plan_.resources.size());
    plan_.resources.push_back(std::move(resource));
  }

  /// Each group comes just before its first task, and a group without tasks is left out.
  void addOutline() {
    struct Member {
      bool isGroup = false;
      int index = 0;
    };
    const IdIndex groups(project_.groups);
    const int root = static_cast<int>(project_.groups.size());
    std::vector<std::vector<Member>> members(root + 1);
    for (int task = 0; task < std::ssize(project_.tasks); ++task) {
      const Task& source = project_.tasks[task];
      if (source.hidden && valueAt(source.modes.front().duration, 0) > 0) continue;
      Member member{false, task};
      for (const std::optional<std::string>* above = &source.group;;) {
        const int group = *above ? groups.find(**above) : root;
        members[group].push_back(member);
        if (group == root || members[group].size() > 1) break;
        member = {true, group};
        above = &project_.groups[group].parent;
      }
    }
    const auto addMembers = [&](const auto& self, int group, std::optional<int> parent) -> void {
      for (const Member member : members[group]) {
        const int index = static_cast<int>(plan_.activities.size());
        if (member.isGroup) {
          const Group& heading = project_.groups[member.index];
          plan_.activities.push_back({heading.id, heading.name, Activity::Summary, parent});
          self(self, member.index, index);
        } else {
          activityOf_[member.index] = index;
          plan_.activities.push_back(activityFor(member.index));
          plan_.activities.back().parent = parent;
        }
      }
    };
    addMembers(addMembers, root, std::nullopt);
  }

  Activity activityFor(int index) {
    const Task& task = project_.tasks[index];
    const std::optional<PlacedTask>& placed = placed_[index];
    const Mode& mode = task.modes[placed ? placed->mode : 0];
    const Time start = placed ? placed->span.begin : task.release;
    if (task.modes.size() > 1 || mode.duration.size() > 1) {
      notes_.add("tasks with a choice of modes or durations, written with one", task.id);
    }
    const WorkingTime& open = index_.workingTime(task, mode);
    if (!placed && !task.pausable && !open.alwaysOpen()) {
      notes_.add("tasks that may not pause, which a planning tool lets pause", task.id);
    }
    const Time duration = valueAt(mode.duration, start);
    if (duration > kLongestTime / timeline_.periodSeconds) tooLate();
    Activity activity{.id = task.id,
                      .name = task.name,
                      .methods = {methodOf(mode, duration)},
                      .calendar = calendarOf(open, task.calendar.value_or("Shifts")),
                      .stored = Span{dateAt(start), dateAt(placed ? placed->span.end : start)}};
    if (task.actualStart) activity.actualStart = dateAt(*task.actualStart);
    if (task.actualFinish) activity.actualFinish = dateAt(*task.actualFinish);
    activity.priority = task.priority;
    activity.asLateAsPossible = task.asLateAsPossible;
    if (mode.avoids) notes_.add("times that tasks must avoid, left out", task.id);
    if (const Time due =
            std::min(task.deadline.value_or(limits::kTime), task.due.value_or(limits::kTime));
        (task.deadline || task.due) && at(due) < kLastMoment) {
      activity.constraints.push_back({Constraint::FinishNotAfter, std::max(kFirstMoment, at(due))});
    }
    if (task.due && (task.lateCost != 1 || task.earlyCost != 0))
      notes_.add("late and early costs, left out", task.id);
    if (activity.started()) return activity;
    // A tool has room for one constraint, and a later start will need it.
    if (task.release > 0 && open.openIn(task.release, start) == 0 &&
        (duration > 0 || start == task.release)) {
      activity.constraints.push_back({Constraint::StartNotBefore, dateAt(start)});
    }
    return activity;
  }

  Method methodOf(const Mode& mode, Time duration) {
    const Seconds period = timeline_.periodSeconds;
    Method method{duration * period};
    for (const auto& [id, profile] : mode.demands) {
      const int index = index_.resources.find(id);
      const std::optional<int> resource = resourceOf_[index];
      if (!resource) continue;
      const Resource& source = project_.resources[index];
      forEachRun(mode, id, profile, [&](Span run, Amount amount) {
        if (run.begin >= duration) return;
        method.assignments.push_back({*resource, unitsOf(amount, source), run.begin * period,
                                      (std::min(run.end, duration) - run.begin) * period});
      });
      if (source.capacity.empty()) {
        plan_.resources[*resource].availability.front().units +=
            std::ceil(unitsOf(std::ranges::max(profile), source));
      }
    }
    return method;
  }

  void addLink(const Link& link) {
    const int first = index_.tasks.find(link.from);
    const std::optional<int> from = activityOf_[first];
    const std::optional<int> to = activityOf_[index_.tasks.find(link.to)];
    if (!from || !to) return;
    const std::string label = link.from + " -> " + link.to;
    if (link.maxLag) notes_.add("maximum lags, left out", label);
    Dependency result{*from, *to, link.type, link.lag * timeline_.periodSeconds};
    const std::optional<int> calendar = plan_.activities[*to].calendar;
    const WorkingTime& counted = index_.calendar(link.lagCalendar);
    if (link.lag == 0 || counted == *workingTimes_[calendar.value_or(0)]) {
      result.calendar = calendar;
    } else if (!counted.alwaysOpen()) {
      const std::optional<PlacedTask>& placed = placed_[first];
      notes_.add(placed ? "lags on another calendar than their successor's, written as elapsed time"
                        : "lags on another calendar than their successor's, moved to that one",
                 label);
      if (placed) {
        const Time time = leavesFromStart(link.type) ? placed->span.begin : placed->span.end;
        result.lag = at(counted.timeAfter(counted.openBefore(time) + link.lag)) - at(time);
      } else {
        result.calendar = calendar;
      }
    }
    result.lag = std::max(result.lag, -kLongestTime);
    plan_.dependencies.push_back(result);
  }

  const Project& project_;
  ProjectIndex index_;
  Timeline timeline_;
  Notes& notes_;
  Plan plan_;
  Moment listedUntil_ = 0;
  std::int64_t listed_ = 0;
  std::vector<std::optional<PlacedTask>> placed_;  // By task.
  std::vector<std::optional<int>> activityOf_;     // By task.
  std::vector<std::optional<int>> resourceOf_;
  std::vector<const WorkingTime*> workingTimes_;  // By calendar of the plan.
  UniqueIds calendarNames_;
};

}  // namespace

Plan toPlan(const Project& project, const Result* result, Notes& notes) {
  return PlanBuilder(project, result, notes).run();
}

}  // namespace crewline::formats::planner
