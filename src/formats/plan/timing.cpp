#include "formats/plan/timing.hpp"

#include "crewline/errors.hpp"
#include "formats/plan/work_calendar.hpp"
#include "model/limits.hpp"

namespace crewline::formats::planner {

Time WorkClock::ticksTo(Moment moment) const {
  return std::max<Seconds>(0, moment - origin_) / kTick;
}

Seconds WorkClock::count(Moment moment) const {
  return open_.openBefore(ticksTo(moment)) * kTick;
}

Moment WorkClock::after(Moment moment, Seconds work) const {
  if (work == 0) return moment;
  return std::min(kLastMoment, origin_ + kTick * open_.timeAfter((count(moment) + work) / kTick));
}

Moment WorkClock::startBefore(Moment finish, Seconds work) const {
  const Seconds done = std::max<Seconds>(0, count(finish) - work);
  return std::min(kLastMoment, origin_ + kTick * open_.openPeriod(done / kTick));
}

std::vector<Span> WorkClock::shiftsIn(Span span) const {
  std::vector<Span> shifts = open_.shiftsIn(ticksTo(span.begin), ticksTo(span.end));
  for (Span& shift : shifts) shift = {origin_ + kTick * shift.begin, origin_ + kTick * shift.end};
  return shifts;
}

const WorkClock& Timing::clock(const std::set<int>& calendars) {
  if (const auto known = clocks_.find(calendars); known != clocks_.end()) return known->second;
  // Early enough for any lag that is still running at the plan's start.
  const Moment origin = floorTo(plan_.start - 520 * kWeek, kDay);
  WorkingTime open;
  for (const int calendar : calendars) {
    open = open.overlap(WorkingTime(inPeriods(plan_.calendars[calendar], {origin, kTick})));
  }
  shifts_ += open.storedShifts();
  if (shifts_ > limits::kAllShifts) {
    throw InputError("too many shifts in the calendars and their overlaps: the limit is " +
                     std::to_string(limits::kAllShifts));
  }
  return clocks_.try_emplace(calendars, std::move(open), origin).first->second;
}

const WorkClock& Timing::clock(std::optional<int> calendar) {
  return clock(calendar ? std::set<int>{*calendar} : std::set<int>{});
}

const WorkClock& Timing::clock(const Activity& activity, const Method& method) {
  std::set<int> calendars;
  if (activity.calendar) calendars.insert(*activity.calendar);
  for (const Assignment& assignment : method.assignments) {
    const std::optional<int> calendar = plan_.resources[assignment.resource].calendar;
    if (calendar && assignment.units > 0) calendars.insert(*calendar);
  }
  return clock(calendars);
}

Span Timing::placed(const Activity& activity, Moment moment, bool byStart) {
  Span first{kLastMoment, kLastMoment};
  for (const Method& method : activity.methods) {
    const WorkClock& open = clock(activity, method);
    const bool anyTime = method.duration == 0 && activity.kind != Activity::StartMilestone;
    const Moment start = anyTime ? moment : open.startBefore(moment, byStart ? 0 : method.duration);
    const auto exact = activity.exactFrom.find(start);
    const Seconds duration = (exact == activity.exactFrom.end() ? method : exact->second).duration;
    first = {std::min(first.begin, start), std::min(first.end, open.after(start, duration))};
  }
  return first;
}

Span Timing::earliest(const Activity& activity) {
  Span dates = placed(activity, std::max(plan_.start, activity.notBefore.value_or(plan_.start)));
  for (const Constraint& constraint : activity.constraints) {
    if (isNotAfter(constraint)) continue;
    const bool byStart = constraint.kind == Constraint::StartNotBefore;
    dates = laterOf(dates, placed(activity, constraint.date, byStart));
  }
  return dates;
}

Span Timing::earliest(const Dependency& link, Span predecessor) {
  const Moment from = leavesFromStart(link.type) ? predecessor.begin : predecessor.end;
  return placed(plan_.activities[link.to], clock(link.calendar).after(from, link.lag),
                arrivesAtStart(link.type));
}

Moment Timing::latestStart(const Activity& activity, const Constraint& constraint) {
  if (constraint.kind == Constraint::StartNotAfter) return placed(activity, constraint.date).begin;
  Moment latest = kFirstMoment;
  for (const Method& method : activity.methods) {
    latest = std::max(latest,
                      method.duration == 0
                          ? constraint.date
                          : clock(activity, method).startBefore(constraint.date, method.duration));
  }
  return latest;
}

Moment Timing::mandatoryStart(const Activity& activity, bool withDueDates) {
  Moment latest = kLastMoment;
  for (const Constraint& constraint : activity.constraints) {
    if (constraint.beatsLinks && (withDueDates || !constraint.lateCost))
      latest = std::min(latest, latestStart(activity, constraint));
  }
  return latest;
}

LinkOrder::LinkOrder(const Plan& plan) : linksInto(plan.activities.size()) {
  const int count = static_cast<int>(plan.activities.size());
  std::vector<std::vector<int>> successors(count);
  std::vector<int> waiting(count);
  for (int index = 0; index < std::ssize(plan.dependencies); ++index) {
    const Dependency& link = plan.dependencies[index];
    linksInto[link.to].push_back(index);
    successors[link.from].push_back(link.to);
    ++waiting[link.to];
  }
  activities.reserve(count);
  for (int index = 0; index < count; ++index) {
    if (waiting[index] == 0) activities.push_back(index);
  }
  for (std::size_t next = 0; next < activities.size(); ++next) {
    for (const int successor : successors[activities[next]]) {
      if (--waiting[successor] == 0) activities.push_back(successor);
    }
  }
  const auto ordered = std::ssize(activities);
  for (int index = 0; index < count; ++index) {
    if (waiting[index] > 0) activities.push_back(index);
  }
  std::ranges::stable_sort(activities.begin() + ordered, activities.end(), {}, [&plan](int index) {
    return plan.activities[index].stored.value_or(Span{}).begin;
  });
  places.resize(count);
  for (int place = 0; place < count; ++place) places[activities[place]] = place;
}

}  // namespace crewline::formats::planner
