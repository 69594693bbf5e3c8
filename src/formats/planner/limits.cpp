#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/planner/resolve.hpp"
#include "formats/planner/timing.hpp"

namespace crewline::formats::planner {
namespace {

/// What the plan asks of one resource.
struct Need {
  /// For each amount that one activity cannot do without, the last of their earliest finishes.
  std::map<double, Moment> neededUntil;
  /// The changes, in percent, in the load of work that cannot move.
  std::map<Moment, Amount> fixedLoad;
};

Amount inPercent(double units) {
  return std::llround(units * 100);
}

double unitsOf(const Method& method, int resource) {
  Amount percent = 0;
  for (const Assignment& assignment : method.assignments) {
    if (assignment.resource == resource && method.duration > 0) {
      percent += inPercent(assignment.units);
    }
  }
  return static_cast<double>(percent) / 100;
}

std::vector<Need> needsOf(const Plan& plan, const std::vector<Span>& earliest) {
  Timing timing(plan);
  std::vector<Need> needs(plan.resources.size());
  for (std::size_t index = 0; index < plan.activities.size(); ++index) {
    const Activity& activity = plan.activities[index];
    if (!activity.scheduled()) continue;
    const Span dates = earliest[index];
    const Method& method = activity.methods.front();
    const bool immovable =
        activity.methods.size() == 1 && timing.latestStart(activity) <= dates.begin;
    for (const Assignment& assignment : method.assignments) {
      Need& need = needs[assignment.resource];
      double least = unitsOf(method, assignment.resource);
      for (const Method& other : activity.methods) {
        least = std::min(least, unitsOf(other, assignment.resource));
      }
      if (least == 0) continue;
      Moment& until = need.neededUntil.try_emplace(least, dates.end).first->second;
      until = std::max(until, dates.end);
      if (!immovable) continue;
      const WorkClock& clock = timing.clock(activity, method);
      const Moment joins = clock.after(dates.begin, assignment.delay);
      const Moment leaves = assignment.length ? clock.after(joins, *assignment.length) : dates.end;
      for (const Span shift : clock.shiftsIn({joins, std::min(leaves, dates.end)})) {
        need.fixedLoad[shift.begin] += inPercent(assignment.units);
        need.fixedLoad[shift.end] -= inPercent(assignment.units);
      }
    }
  }
  return needs;
}

void dropPastSteps(std::vector<Availability>& steps, Moment start) {
  const auto later = std::ranges::upper_bound(steps, start, {}, &Availability::from);
  if (later != steps.begin()) steps.erase(steps.begin(), later - 1);
  steps.front().from = start;
}

void fitSingleTasks(PlanResource& resource, const Need& need, Notes& notes) {
  std::vector<Availability>& steps = resource.availability;
  const double most = std::ranges::max(steps, {}, &Availability::units).units;
  const double largest = need.neededUntil.rbegin()->first;
  if (most == 0) {
    notes.add("resources in use with a limit of 0, taken as unlimited; --capacity NAME=N sets one",
              resource.id);
    steps.clear();
    return;
  }
  if (most < largest) {
    notes.add("limits below one task's demand, raised to it; --capacity NAME=N sets another",
              fmt::format("{} from {} to {}", resource.id, most, largest));
    for (Availability& step : steps) {
      if (step.units == most) step.units = largest;
    }
  }
  for (const auto& [units, until] : need.neededUntil) {
    auto tooFew = steps.end();
    while ((tooFew - 1)->units < units) --tooFew;
    if (tooFew != steps.end() && tooFew->from < until) {
      notes.add("resources whose availability ends before their work can, taken to stay on",
                resource.id);
      steps.erase(tooFew, steps.end());
    }
  }
}

void fitFixedLoad(PlanResource& resource, std::map<Moment, Amount> changes, Notes& notes) {
  for (const Availability& step : resource.availability) changes.try_emplace(step.from, 0);
  std::vector<Availability> raised;
  auto step = resource.availability.begin();
  Amount load = 0;
  bool overloaded = false;
  for (const auto& [moment, change] : changes) {
    while (step + 1 != resource.availability.end() && (step + 1)->from <= moment) ++step;
    load += change;
    overloaded = overloaded || load > inPercent(step->units);
    const double units = std::max(step->units, static_cast<double>(load) / 100);
    if (raised.empty() || raised.back().units != units) raised.push_back({moment, units});
  }
  if (!overloaded) return;
  notes.add(
      "resources overloaded by started or fixed tasks alone, whose limit was raised meanwhile",
      resource.id);
  resource.availability = std::move(raised);
}

}  // namespace

void resolveLimits(Plan& plan, const std::vector<Span>& earliest, const ReadOptions& options,
                   Notes& notes) {
  for (PlanResource& resource : plan.resources) {
    if (!resource.availability.empty()) dropPastSteps(resource.availability, plan.start);
  }
  if (!plan.lenient || options.ignoreCapacities) return;
  const std::vector<Need> needs = needsOf(plan, earliest);
  for (std::size_t index = 0; index < needs.size(); ++index) {
    PlanResource& resource = plan.resources[index];
    if (resource.type != ResourceType::Renewable || needs[index].neededUntil.empty() ||
        options.capacities.contains(resource.id) || options.capacities.contains(resource.name)) {
      continue;
    }
    if (resource.availability.empty()) {
      notes.add("resources in use without a limit; --capacity NAME=N sets one", resource.id);
      continue;
    }
    fitSingleTasks(resource, needs[index], notes);
    if (!resource.availability.empty()) fitFixedLoad(resource, needs[index].fixedLoad, notes);
  }
}

}  // namespace crewline::formats::planner
