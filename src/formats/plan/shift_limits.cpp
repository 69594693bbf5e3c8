#include <algorithm>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::planner {
namespace {

/// What an activity needs of a resource with limits by shift, and those over the next weeks.
struct ShiftNeed {
  int resource = 0;
  double units = 0;
  std::vector<Availability> limits;
};

std::vector<ShiftNeed> shiftNeedsOf(const Plan& plan, const Activity& activity, Span weeks) {
  std::vector<ShiftNeed> needs;
  for (const auto& [resource, demand] : demandsOf(activity.methods.front())) {
    const Availability* chosen = nullptr;  // The one that holds then, or else the next.
    for (const Availability& step : plan.resources[resource].availability) {
      if (step.from <= weeks.begin || chosen == nullptr)
        chosen = step.shifts.empty() ? nullptr : &step;
    }
    if (chosen == nullptr) continue;
    needs.push_back({resource,
                     std::min(chosen->units, inUnits(peakOf(demand))),
                     {{weeks.begin, chosen->units, chosen->shifts}}});
    layOutShifts(needs.back().limits, weeks.end);
  }
  return needs;
}

bool fitsShifts(const std::vector<ShiftNeed>& needs, Seconds duration, const WorkClock& clock,
                Span weeks) {
  std::vector<std::pair<Moment, Moment>> lacking;
  for (const auto& [resource, units, limits] : needs) {
    for (std::size_t step = 0; step + 1 < limits.size(); ++step) {
      const Span shift{limits[step].from, limits[step + 1].from};
      if (limits[step].units < units && clock.between(shift.begin, shift.end) > 0)
        lacking.emplace_back(shift.begin, shift.end);
    }
  }
  std::ranges::sort(lacking);
  Moment free = weeks.begin;
  for (const auto& [begin, end] : lacking) {
    if (clock.between(free, begin) >= duration) return true;
    free = std::max(free, end);
  }
  return lacking.empty();
}

double leastInWorkingTime(const std::vector<Availability>& limits, const WorkClock& clock) {
  double least = limits.back().units;
  for (std::size_t step = 0; step + 1 < limits.size(); ++step) {
    if (clock.between(limits[step].from, limits[step + 1].from) > 0)
      least = std::min(least, limits[step].units);
  }
  return least;
}

}  // namespace

void layOutShifts(std::vector<Availability>& steps, Moment until) {
  std::vector<Availability> laid;
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    const std::map<Seconds, double>& shifts = step->shifts;
    const Moment end = std::min(until, step + 1 == steps.end() ? until : step[1].from);
    if (!shifts.empty() && step->from < end) {
      laid.push_back({step->from, shifts.rbegin()->second});
      for (Moment day = floorTo(step->from, kDay); day < end; day += kDay) {
        for (const auto& [time, units] : shifts) {
          if (day + time <= step->from) laid.back().units = units;
          if (day + time > step->from && day + time < end) laid.push_back({day + time, units});
        }
      }
    }
    if (shifts.empty() || end == until)
      laid.push_back({shifts.empty() ? step->from : std::max(step->from, until), step->units});
    if (step + 1 != steps.end() && laid.back().from >= step[1].from) laid.pop_back();
  }
  steps = std::move(laid);
}

void fitToShifts(Plan& plan, std::vector<Span>& earliest, Notes& notes) {
  const auto hasShifts = [](const PlanResource& resource) {
    return std::ranges::any_of(resource.availability,
                               [](const Availability& step) { return !step.shifts.empty(); });
  };
  if (std::ranges::none_of(plan.resources, hasShifts)) return;
  Timing timing(plan);
  for (int index = 0, count = static_cast<int>(plan.activities.size()); index < count; ++index) {
    if (!plan.activities[index].scheduled() ||
        isImmovable(plan.activities[index], earliest[index], timing))
      continue;
    const Span weeks{earliest[index].begin, earliest[index].begin + 3 * kWeek};
    const WorkClock& clock = timing.clock(plan.activities[index].calendar);
    std::vector<ShiftNeed> needs = shiftNeedsOf(plan, plan.activities[index], weeks);
    for (; !fitsShifts(needs, plan.activities[index].methods.front().duration, clock, weeks);
         needs.pop_back()) {
      Activity& activity = plan.activities[index];
      const int resource = needs.back().resource;
      const double least = leastInWorkingTime(needs.back().limits, clock);
      if (least >= needs.back().units) continue;
      Method& method = activity.methods.front();
      const double excess = inUnits(peakOf(demandsOf(method)[resource]) - inPercent(least));
      std::erase_if(method.assignments,
                    [&](const Assignment& part) { return part.resource == resource; });
      method.assignments.push_back({resource, least});
      activity.exactFrom.clear();
      notes.add(
          "tasks that meet a shift with too low a limit wherever they start, and are levelled only "
          "up to that limit",
          activity.id + " on " + plan.resources[resource].id);
      plan.spanners.push_back({static_cast<int>(plan.activities.size()),
                               {{index, true}},
                               {{index, false}},
                               {resource}});
      plan.activities.push_back({.id = activity.id,
                                 .name = activity.name,
                                 .kind = Activity::Overhead,
                                 .methods = {{kHour, {{resource, excess}}}},
                                 .calendar = activity.calendar});
      earliest.emplace_back();
    }
  }
}

}  // namespace crewline::formats::planner
