#include "formats/mspdi/resources.hpp"

#include <algorithm>

#include "formats/plan/demands.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

/// Microsoft Project writes its first and last dates, in 1984 and 2049 or 2149, for "no date".
constexpr Moment kEndOf1984 = 473'385'600;
constexpr Moment kLastDayOf2049 = 2'524'521'600;

std::vector<Availability> availabilityOf(const Element& resource) {
  std::vector<Element> periods =
      resource.child("AvailabilityPeriods").children("AvailabilityPeriod");
  if (periods.empty()) periods = {resource};
  std::ranges::stable_sort(periods, {}, [](const Element& at) { return at.date("AvailableFrom"); });
  std::vector<Availability> steps{{kFirstMoment, 0}};
  const auto change = [&steps](Moment from, double units) {
    while (!steps.empty() && steps.back().from >= from) steps.pop_back();
    steps.push_back({from, units});
  };
  for (const Element& period : periods) {
    const Moment from = period.date("AvailableFrom").value_or(kFirstMoment);
    const Moment to = period.date("AvailableTo").value_or(kLastMoment);
    change(from < kEndOf1984 ? kFirstMoment : from,
           period.number("AvailableUnits").value_or(resource.number("MaxUnits").value_or(1)));
    // An end at 23:59 includes its minute.
    const Moment nextDay = floorTo(to, kDay) + kDay;
    if (to < kLastDayOf2049) change(nextDay - to <= kMinute ? nextDay : to, 0);
  }
  return steps;
}

/// The remaining work as the file spreads it over time; none if it does not.
std::vector<Assignment> contourOf(const Element& assignment, Moment start, const WorkClock& clock) {
  std::vector<Assignment> parts;
  for (const Element& data : assignment.children("TimephasedData")) {
    if (data.integer("Type") != kRemainingWork) continue;
    const Moment from = data.date("Start").value_or(start);
    const Seconds work = data.duration("Value").value_or(0);
    const Seconds length = clock.between(from, data.date("Finish").value_or(from));
    const Seconds delay = clock.between(start, from);
    if (work == 0 || length <= 0 || delay + length <= 0) continue;
    const double units =
        inUnits(inPercent(static_cast<double>(work) / static_cast<double>(length)));
    parts.push_back({.units = units,
                     .delay = std::max<Seconds>(0, delay),
                     .length = length + std::min<Seconds>(0, delay)});
  }
  return parts;
}

}  // namespace

bool isWorkResource(const Element& resource) {
  return resource.integer("Type").value_or(1) == 1 && !resource.flag("IsCostResource") &&
         !resource.flag("IsBudget");
}

PlanResource resourceOf(const Element& resource) {
  PlanResource result{.id = resource.text("Name"), .availability = availabilityOf(resource)};
  result.levelled = resource.flag("CanLevel", true);
  if (result.id.empty()) result.id = "Resource " + resource.text("UID");
  if (const double rate = resource.number("StandardRate").value_or(0); rate > 0) result.cost = rate;
  return result;
}

std::vector<Assignment> partsOf(const Element& assignment, const Activity& activity,
                                const WorkClock& clock, Notes& notes) {
  if (assignment.date("ActualFinish")) return {};
  if (assignment.integer("WorkContour") > 0) {
    if (activity.stored) {
      std::vector<Assignment> parts = contourOf(assignment, activity.stored->begin, clock);
      if (!parts.empty()) return parts;
    }
    notes.add("assignments with a work contour but no figures for it, taken as even", activity.id);
  }
  const Seconds duration = activity.methods.front().duration;
  Seconds delay = assignment.tenths("Delay") + assignment.tenths("LevelingDelay");
  if (activity.actualStart && activity.stored) {
    delay -= clock.between(*activity.actualStart, activity.stored->begin);
  }
  delay = std::clamp<Seconds>(delay, 0, duration);
  const double units = assignment.number("Units").value_or(1);
  // Some producers write no work at all.
  const Seconds work = assignment.duration("Work").value_or(0);
  if (work == 0) return {{.units = units, .delay = delay}};
  const Seconds left =
      activity.started() ? assignment.duration("RemainingWork").value_or(work) : work;
  return {spreadWork(static_cast<double>(left), units, delay, duration, kTick)};
}

}  // namespace crewline::formats::planner::mspdi
