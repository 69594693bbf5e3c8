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
           std::max(
               0.0,
               period.number("AvailableUnits").value_or(resource.number("MaxUnits").value_or(1))));
    // An end at 23:59 includes its minute.
    const Moment nextDay = floorTo(to, kDay) + kDay;
    if (to < kLastDayOf2049) change(nextDay - to <= kMinute ? nextDay : to, 0);
  }
  return steps;
}

/// By WorkContour from 1, the percent of its peak in each tenth of an assignment.
constexpr std::array<std::array<double, 10>, 7> kContours{
    {{10, 15, 25, 50, 50, 75, 75, 100, 100, 100},
     {100, 100, 100, 75, 75, 50, 50, 25, 15, 10},
     {25, 50, 100, 50, 25, 25, 50, 100, 50, 25},
     {25, 50, 100, 100, 75, 50, 50, 25, 15, 10},
     {10, 15, 25, 50, 50, 75, 100, 100, 50, 25},
     {10, 20, 40, 80, 100, 100, 80, 40, 20, 10},
     {25, 50, 75, 100, 100, 100, 100, 75, 50, 25}}};

Assignment evenPart(const Element& assignment, const Activity& activity, const WorkClock& clock,
                    bool trustDates) {
  const Seconds duration = activity.methods.front().duration;
  const double units = std::max(0.0, assignment.number("Units").value_or(1));
  const std::optional<Seconds> work = remainingWorkOf(assignment, activity);
  const std::optional<Moment> start = assignment.date("Start");
  const std::optional<Moment> finish = assignment.date("Finish");
  if (trustDates && work && start && finish && activity.stored) {
    const Moment origin = activity.stored->begin;
    const Moment from = activity.started()
                            ? std::max({origin, *start, assignment.date("Resume").value_or(origin)})
                            : *start;
    const Span part{clock.between(origin, from), clock.between(origin, *finish)};
    if (const auto dated = workBetween(static_cast<double>(*work), units, part, duration))
      return *dated;
  }
  Seconds delay = assignment.tenths("Delay") + assignment.tenths("LevelingDelay");
  if (activity.actualStart && activity.stored)
    delay -= clock.between(*activity.actualStart, activity.stored->begin);
  delay = std::clamp<Seconds>(delay, 0, duration);
  if (!work) return {.units = units, .delay = delay};
  return spreadWork(static_cast<double>(*work), units, delay, duration, kTick);
}

}  // namespace

bool isWorkResource(const Element& resource) {
  return resource.integer("Type").value_or(1) == 1 && !resource.flag("IsCostResource") &&
         !resource.flag("IsBudget");
}

PlanResource resourceOf(const Element& resource) {
  PlanResource result{
      .id = resource.text("Name"), .availability = availabilityOf(resource), .statedWork = 0};
  result.levelled = resource.flag("CanLevel", true);
  if (result.id.empty()) result.id = "Resource " + resource.text("UID");
  if (const double rate = resource.number("StandardRate").value_or(0); rate > 0) result.cost = rate;
  return result;
}

std::optional<Seconds> remainingWorkOf(const Element& assignment, const Activity& activity) {
  if (assignment.date("ActualFinish")) return 0;
  const Seconds work = assignment.duration("Work").value_or(0);
  if (work == 0) return std::nullopt;
  return activity.started() ? assignment.duration("RemainingWork").value_or(work) : work;
}

std::vector<Assignment> timephasedWork(const Element& assignment, const Activity& activity,
                                       Moment start, const WorkClock& clock) {
  std::vector<Assignment> parts;
  double total = 0;
  for (const Element& data : assignment.children("TimephasedData")) {
    if (data.integer("Type") != kRemainingWork) continue;
    const std::optional<Moment> from = data.date("Start");
    const std::optional<Moment> to = data.date("Finish");
    if (!from || !to) return {};
    const auto work = static_cast<double>(data.duration("Value").value_or(0));
    const Seconds length = clock.between(*from, *to);
    const Seconds delay = clock.between(start, *from);
    if (work == 0 || length <= 0 || delay < 0) continue;
    total += work;
    parts.push_back(
        {.units = inUnits(std::max<Amount>(1, inPercent(work / static_cast<double>(length)))),
         .delay = delay,
         .length = length});
  }
  const std::optional<Seconds> stated = remainingWorkOf(assignment, activity);
  constexpr double kNoise = 0.01;
  return !stated || std::abs(total - static_cast<double>(*stated)) <= kNoise * total
             ? parts
             : std::vector<Assignment>{};
}

std::vector<Assignment> partsOf(const Element& assignment, const Activity& activity,
                                const WorkClock& clock, bool trustDates, Notes& notes) {
  if (assignment.date("ActualFinish")) return {};
  const Seconds duration = activity.methods.front().duration;
  const std::int64_t contour = assignment.integer("WorkContour").value_or(0);
  if (activity.stored && (contour > 0 || trustDates)) {
    std::vector<Assignment> parts =
        timephasedWork(assignment, activity, activity.stored->begin, clock);
    const auto endOf = [](const Assignment& part) { return part.delay + part.length.value_or(0); };
    const auto pauses = [&](const Assignment& first, const Assignment& next) {
      return endOf(first) < next.delay;
    };
    // An even assignment's figures are rounded day by day, so they count only for its splits.
    const bool telling = contour > 0 || std::ranges::adjacent_find(parts, pauses) != parts.end();
    if (!parts.empty() && telling && endOf(parts.back()) <= duration) return parts;
  }
  const Assignment even = evenPart(assignment, activity, clock, trustDates);
  if (contour <= 0) return {even};
  if (contour >= kContoured) {
    notes.add("assignments with a work contour but no usable figures for it, taken as even",
              activity.id);
    return {even};
  }
  const auto whole = static_cast<double>(assignment.duration("Work").value_or(0));
  const auto left = static_cast<double>(remainingWorkOf(assignment, activity).value_or(0));
  return alongCurve(even, duration, kContours[contour - 1],
                    left > 0 && left < whole ? 1 - left / whole : 0);
}

}  // namespace crewline::formats::planner::mspdi
