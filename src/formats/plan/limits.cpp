#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner {
namespace {

/// What the plan asks of one resource.
struct Need {
  /// For each amount that one activity cannot do without, the last of their earliest finishes.
  std::map<double, Moment> neededUntil;
  /// The changes, in percent, in the load of work that cannot move.
  std::map<Moment, Amount> fixedLoad;
};

/// The most that the activity holds at once, with the method that needs least.
Amount leastPeak(const Activity& activity, int resource, const Steps& firstDemand) {
  Amount least = peakOf(firstDemand);
  for (std::size_t method = 1; method < activity.methods.size(); ++method) {
    least = std::min(least, peakOf(demandsOf(activity.methods[method])[resource]));
  }
  return least;
}

std::vector<Need> needsOf(const Plan& plan, const std::vector<Span>& earliest) {
  Timing timing(plan);
  std::vector<Need> needs(plan.resources.size());
  for (std::size_t index = 0; index < plan.activities.size(); ++index) {
    const Activity& activity = plan.activities[index];
    if (!activity.scheduled()) continue;
    const Span dates = earliest[index];
    const Method& method = activity.methods.front();
    const WorkClock& clock = timing.clock(activity, method);
    const bool immovable = activity.methods.size() == 1 &&
                           (!activity.levelled || timing.mandatoryStart(activity) <= dates.begin);
    for (const auto& [resource, demand] : demandsOf(method)) {
      const Amount least = leastPeak(activity, resource, demand);
      if (least == 0) continue;
      Need& need = needs[resource];
      Moment& until = need.neededUntil.try_emplace(inUnits(least), dates.end).first->second;
      until = std::max(until, dates.end);
      for (std::size_t step = 0; immovable && step + 1 < demand.size(); ++step) {
        for (const Span shift : clock.shiftsIn({clock.after(dates.begin, demand[step].from),
                                                clock.after(dates.begin, demand[step + 1].from)})) {
          need.fixedLoad[shift.begin] += demand[step].value;
          need.fixedLoad[shift.end] -= demand[step].value;
        }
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
    const double units = std::max(step->units, inUnits(load));
    if (raised.empty() || raised.back().units != units) raised.push_back({moment, units});
  }
  if (!overloaded) return;
  notes.add(
      "resources overloaded by started or fixed tasks alone, whose limit was raised meanwhile",
      resource.id);
  resource.availability = std::move(raised);
}

}  // namespace

std::optional<double> givenCapacity(const PlanResource& resource, const ReadOptions& options) {
  for (const auto& [name, units] : options.capacities) {
    const std::string wanted = lowerCase(name);
    if (wanted == lowerCase(resource.id) || wanted == lowerCase(resource.name)) return units;
  }
  return std::nullopt;
}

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
        givenCapacity(resource, options)) {
      continue;
    }
    if (!resource.levelled) {
      notes.add(
          "resources that the file says not to level, left without a limit; --capacity NAME=N sets "
          "one",
          resource.id);
      resource.availability.clear();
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
