#include "formats/mspdi/plan_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/mspdi/plan_reader.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

constexpr std::size_t kMostShiftsInDay = 5;

void addPeriod(const Element& owner, Moment firstDay, Moment lastDay) {
  const Element period = owner.add("TimePeriod");
  period.add("FromDate", formatDateTime(firstDay));
  period.add("ToDate", formatDateTime(lastDay + kDay - kMinute));
}

void addShifts(const Element& day, const WorkDay& shifts) {
  day.add("DayWorking", shifts.empty() ? 0 : 1);
  if (shifts.empty()) return;
  const Element times = day.add("WorkingTimes");
  for (const Span shift : shifts) {
    const Element time = times.add("WorkingTime");
    time.add("FromTime", formatDateTime(shift.begin).substr(11));
    time.add("ToTime", formatDateTime(shift.end).substr(11));
  }
}

Seconds workOf(const Assignment& part, Seconds duration) {
  return std::llround(part.units *
                      static_cast<double>(part.length.value_or(duration - part.delay)));
}

/// Every UID is an index plus 1.
class PlanWriter {
 public:
  PlanWriter(const XmlDocument& document, const Plan& plan, Notes& notes)
      : root_(document.root()),
        plan_(plan),
        notes_(notes),
        timing_(plan),
        order_(plan),
        position_(plan.activities.size()) {
    for (int at = 0; at < std::ssize(position_); ++at) position_[order_.activities[at]] = at;
  }

  void run() {
    root_.add("SaveVersion", 14);
    root_.add("Title", plan_.name);
    root_.add("ScheduleFromStart", 1);
    root_.add("StartDate", formatDateTime(plan_.start));
    root_.add("FinishDate", formatDateTime(plan_.start));
    root_.add("CalendarUID", 1);
    root_.add("MinutesPerDay", 480);
    root_.add("MinutesPerWeek", 2400);
    root_.add("DurationFormat", kWorkingHours);
    if (std::ranges::any_of(plan_.activities, &Activity::started)) {
      root_.add("StatusDate", formatDateTime(plan_.start));
    }
    root_.add("NewTasksAreManual", 0);
    const Element calendars = root_.add("Calendars");
    for (int index = 0; index < std::ssize(plan_.calendars); ++index) addCalendar(calendars, index);
    const Element tasks = root_.add("Tasks");
    const Element resources = root_.add("Resources");
    const Element assignments = root_.add("Assignments");
    for (int index = 0; index < std::ssize(plan_.resources); ++index) addResource(resources, index);
    for (int index = 0; index < std::ssize(plan_.activities); ++index) {
      addTask(tasks.add("Task"), index);
      if (plan_.activities[index].scheduled()) addAssignments(assignments, index);
    }
  }

 private:
  void addCalendar(const Element& list, int index) {
    const WorkCalendar& source = plan_.calendars[index];
    const Element calendar = list.add("Calendar");
    calendar.add("UID", index + 1);
    calendar.add("Name", source.name);
    calendar.add("IsBaseCalendar", 1);
    calendar.add("BaseCalendarUID", -1);
    const Element week = calendar.add("WeekDays");
    for (int weekday = 0; weekday < 7; ++weekday) {
      const Element day = week.add("WeekDay");
      day.add("DayType", weekday + 1);
      addShifts(day, source.week[weekday]);
    }
    const auto crowded = [](const WorkDay& day) { return day.size() > kMostShiftsInDay; };
    if (std::ranges::any_of(source.week, crowded) ||
        std::ranges::any_of(source.exceptions,
                            [&](const auto& day) { return crowded(day.second); })) {
      notes_.add("calendars with more than the 5 shifts a day that Microsoft Project keeps",
                 source.name);
    }
    if (source.exceptions.empty()) return;
    const Element exceptions = calendar.add("Exceptions");
    for (auto first = source.exceptions.begin(), next = first; first != source.exceptions.end();
         first = next) {
      int days = 0;
      for (; next != source.exceptions.end() && next->first == first->first + days * kDay &&
             next->second == first->second;
           ++next) {
        ++days;
      }
      const Element exception = exceptions.add("Exception");
      exception.add("EnteredByOccurrences", 0);
      addPeriod(exception, first->first, first->first + (days - 1) * kDay);
      exception.add("Occurrences", days);
      exception.add("Type", 1);
      addShifts(exception, first->second);
    }
  }

  void addResource(const Element& list, int index) {
    const PlanResource& source = plan_.resources[index];
    const std::vector<Availability>& steps = source.availability;
    const Element resource = list.add("Resource");
    resource.add("UID", index + 1);
    resource.add("ID", index + 1);
    resource.add("Name", source.name.empty() ? source.id : source.name);
    resource.add("Type", 1);
    resource.add("IsNull", 0);
    resource.add("Code", source.id);
    resource.add("MaxUnits", fmt::to_string(steps.front().units));
    if (source.cost) resource.add("StandardRate", fmt::to_string(*source.cost));
    if (steps.size() == 1) return;
    const Element periods = resource.add("AvailabilityPeriods");
    for (std::size_t step = 0; step < steps.size(); ++step) {
      const Element period = periods.add("AvailabilityPeriod");
      period.add("AvailableFrom",
                 step == 0 ? "1984-01-01T00:00:00" : formatDateTime(steps[step].from));
      if (step + 1 == steps.size()) {
        period.add("AvailableTo", "2049-12-31T23:59:00");
      } else {
        const Moment end = steps[step + 1].from;
        period.add("AvailableTo", formatDateTime(end % kDay == 0 ? end - kMinute : end));
      }
      period.add("AvailableUnits", fmt::to_string(steps[step].units));
    }
  }

  void addTask(const Element& task, int index) {
    const Activity& activity = plan_.activities[index];
    int level = 1;
    for (auto above = activity.parent; above; above = plan_.activities[*above].parent) ++level;
    task.add("UID", index + 1);
    task.add("ID", index + 1);
    task.add("Name", activity.name.empty() ? activity.id : activity.name);
    task.add("Active", 1);
    task.add("Manual", 0);
    task.add("Type", 1);  // Of fixed duration.
    task.add("IsNull", 0);
    task.add("WBS", activity.id);
    task.add("OutlineLevel", level);
    if (activity.priority != 0) {
      task.add("Priority", static_cast<int>(std::clamp<std::int64_t>(
                               kUsualPriority + activity.priority, 0, kDoNotLevel - 1)));
    }
    if (!activity.scheduled()) {
      task.add("Summary", 1);
      return;
    }
    addWork(task, activity);
    const auto release =
        std::ranges::find(activity.constraints, Constraint::StartNotBefore, &Constraint::kind);
    const bool released = release != activity.constraints.end();
    task.add("ConstraintType", released                    ? kStartNoEarlierThan
                               : activity.asLateAsPossible ? kAsLateAsPossible
                                                           : kAsSoonAsPossible);
    task.add("CalendarUID", activity.calendar.value_or(0) + 1);
    if (released) task.add("ConstraintDate", formatDateTime(release->date));
    for (const Constraint& constraint : activity.constraints) {
      if (isNotAfter(constraint)) task.add("Deadline", formatDateTime(constraint.date));
    }
    task.add("IgnoreResourceCalendar", 1);
    addLinks(task, index);
  }

  void addWork(const Element& task, const Activity& activity) {
    const Span dates = activity.stored.value_or(Span{plan_.start, plan_.start});
    const Seconds remaining = activity.methods.front().duration;
    const Moment began = activity.actualStart.value_or(activity.actualFinish.value_or(dates.begin));
    const Seconds done =
        std::max<Seconds>(0, timing_.clock(activity.calendar)
                                 .between(began, activity.actualFinish.value_or(dates.begin)));
    task.add("Start", formatDateTime(began));
    task.add("Finish", formatDateTime(activity.actualFinish.value_or(dates.end)));
    task.add("Duration", formatDuration(done + remaining));
    task.add("DurationFormat", kWorkingHours);
    if (activity.started() && !activity.actualFinish)
      task.add("Resume", formatDateTime(dates.begin));
    task.add("EffortDriven", 0);
    task.add("Milestone", done + remaining == 0 ? 1 : 0);
    task.add("Summary", 0);
    task.add("PercentComplete",
             activity.actualFinish
                 ? 100
                 : std::min<Seconds>(99, 100 * done / std::max<Seconds>(1, done + remaining)));
    if (activity.started()) task.add("ActualStart", formatDateTime(began));
    if (activity.actualFinish) task.add("ActualFinish", formatDateTime(*activity.actualFinish));
    task.add("ActualDuration", formatDuration(done));
    task.add("RemainingDuration", formatDuration(remaining));
  }

  void addLinks(const Element& task, int index) {
    std::set<int> linked;
    for (const int into : order_.linksInto[index]) {
      const Dependency& source = plan_.dependencies[into];
      if (position_[source.from] >= position_[index] || !linked.insert(source.from).second) {
        notes_.add("links that close a loop or repeat a pair of tasks, left out",
                   labelOf(plan_, source));
        continue;
      }
      const Element link = task.add("PredecessorLink");
      link.add("PredecessorUID", source.from + 1);
      link.add("Type", std::ranges::find(kLinkTypes, source.type) - kLinkTypes.begin());
      link.add("CrossProject", 0);
      link.add("LinkLag", floorDivide(source.lag, kTick));
      link.add("LagFormat", source.calendar ? kWorkingHours : kElapsedHours);
    }
  }

  void addAssignments(const Element& list, int index) {
    const Activity& activity = plan_.activities[index];
    const Method& method = activity.methods.front();
    std::map<int, std::vector<Assignment>> byResource;
    for (const Assignment& part : method.assignments) byResource[part.resource].push_back(part);
    const WorkClock& clock = timing_.clock(activity.calendar);
    const Span dates = activity.stored.value_or(Span{plan_.start, plan_.start});
    const auto addSpan = [&](const Element& element, const char* field, Seconds offset,
                             bool isStart) {
      const Moment date = clock.after(clock.nextOpen(dates.begin), offset);
      element.add(field, formatDateTime(isStart ? clock.nextOpen(date) : date));
    };
    const auto endOf = [&method](const Assignment& part) {
      return part.length ? part.delay + *part.length : method.duration;
    };
    for (const auto& [resource, parts] : byResource) {
      Seconds work = 0;
      for (const Assignment& part : parts) work += workOf(part, method.duration);
      const bool contoured = parts.size() > 1 || (activity.started() && parts.front().delay > 0);
      const Element assignment = list.add("Assignment");
      assignment.add("UID", ++assignmentCount_);
      assignment.add("TaskUID", index + 1);
      assignment.add("ResourceUID", resource + 1);
      assignment.add("Delay", parts.front().delay / kTick);
      addSpan(assignment, "Finish", endOf(parts.back()), false);
      assignment.add("RemainingWork", formatDuration(work));
      addSpan(assignment, "Start", parts.front().delay, true);
      assignment.add("Units",
                     fmt::to_string(std::ranges::max(parts, {}, &Assignment::units).units));
      assignment.add("Work", formatDuration(work));
      assignment.add("WorkContour", contoured ? kContoured : 0);
      if (!contoured) continue;
      for (const Assignment& part : parts) {
        const Element data = assignment.add("TimephasedData");
        data.add("Type", kRemainingWork);
        data.add("UID", assignmentCount_);
        addSpan(data, "Start", part.delay, true);
        addSpan(data, "Finish", endOf(part), false);
        data.add("Unit", 1);  // Hours.
        data.add("Value", formatDuration(workOf(part, method.duration)));
      }
    }
  }

  Element root_;
  const Plan& plan_;
  Notes& notes_;
  Timing timing_;
  LinkOrder order_;
  std::vector<int> position_;  // By activity, in `order_`.
  int assignmentCount_ = 0;
};

}  // namespace

void writePlan(const XmlDocument& document, const Plan& plan, Notes& notes) {
  PlanWriter(document, plan, notes).run();
}

}  // namespace crewline::formats::planner::mspdi
