#include <fmt/format.h>

#include <algorithm>
#include <map>

#include <limits>
#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner {
namespace {

/// What the plan asks of one resource.
struct Need {
  /// For each amount that one activity cannot do without, the last of their earliest finishes.
  std::map<double, Moment> neededUntil;
  /// The changes, in percent, in the load of work that cannot move.
  std::map<Moment, Amount> fixedLoad;
  Seconds work = 0;  ///< The durations of all that use it.
};

/// The most that one demand counts for, in percent.
Amount ceilingOf(const PlanResource& resource) {
  const std::vector<Availability>& steps = resource.availability;
  const Amount most =
      steps.empty() ? 0 : inPercent(std::ranges::max(steps, {}, &Availability::units).units);
  return most > 0 ? most : std::numeric_limits<Amount>::max();
}

/// The most that the activity holds at once, with the method that needs least.
Amount leastPeak(const Activity& activity, int resource, const Steps& firstDemand) {
  Amount least = peakOf(firstDemand);
  for (std::size_t method = 1; method < activity.methods.size(); ++method) {
    least = std::min(least, peakOf(demandsOf(activity.methods[method])[resource]));
  }
  return least;
}

/// Also marks the resources that have oversized tasks.
std::vector<Need> needsOf(Plan& plan, const std::vector<Span>& earliest, Timing& timing,
                          Notes& notes) {
  std::vector<Need> needs(plan.resources.size());
  std::vector<Amount> ceilings;
  ceilings.reserve(needs.size());
  for (const PlanResource& resource : plan.resources)
    ceilings.push_back(plan.lenient ? ceilingOf(resource) : std::numeric_limits<Amount>::max());
  for (int index = 0; index < std::ssize(plan.activities); ++index) {
    const Activity& activity = plan.activities[index];
    if (activity.methods.empty()) continue;
    const Span dates = earliest[index];
    const auto exact = activity.exactFrom.find(dates.begin);
    const Method& method =
        exact == activity.exactFrom.end() ? activity.methods.front() : exact->second;
    const WorkClock& clock = timing.clock(activity, method);
    const bool immovable = activity.scheduled() && isImmovable(activity, dates, timing);
    for (const auto& [resource, demand] : demandsOf(method)) {
      const Amount peak = leastPeak(activity, resource, demand);
      if (peak == 0) continue;
      const Amount ceiling = ceilings[resource];
      if (peak > ceiling) {
        plan.resources[resource].admitsOversized = true;
        notes.add(
            "tasks that need more than a resource's limit, and have it to themselves; --capacity "
            "NAME=N sets another limit",
            fmt::format("{} needs {} of {}, which has {}", activity.id, inUnits(peak),
                        plan.resources[resource].id, inUnits(ceiling)));
      }
      Need& need = needs[resource];
      const double units = inUnits(std::min(peak, ceiling));
      Moment& until = need.neededUntil.try_emplace(units, dates.end).first->second;
      until = std::max(until, dates.end);
      need.work += method.duration;
      for (std::size_t step = 0; immovable && step + 1 < demand.size(); ++step) {
        for (const Span shift : clock.shiftsIn({clock.after(dates.begin, demand[step].from),
                                                clock.after(dates.begin, demand[step + 1].from)})) {
          need.fixedLoad[shift.begin] += std::min(ceiling, demand[step].value);
          need.fixedLoad[shift.end] -= std::min(ceiling, demand[step].value);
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

/// Lets the load reach that many units from a moment on.
void tolerate(PlanResource& resource, Moment from, double units) {
  std::map<Moment, Amount>& forced = resource.forcedLoad;
  const auto later = forced.upper_bound(from);
  auto step =
      forced.try_emplace(from, later == forced.begin() ? 0 : std::prev(later)->second).first;
  for (; step != forced.end(); ++step) step->second = std::max(step->second, inPercent(units));
}

void fitFixedLoad(PlanResource& resource, std::map<Moment, Amount> changes, Notes& notes) {
  for (const Availability& step : resource.availability) changes.try_emplace(step.from, 0);
  auto step = resource.availability.begin();
  Amount load = 0;
  Amount forced = 0;
  for (const auto& [moment, change] : changes) {
    while (step + 1 != resource.availability.end() && (step + 1)->from <= moment) ++step;
    load += change;
    const Amount excessive = load > inPercent(step->units) ? load : 0;
    if (excessive != forced) resource.forcedLoad[moment] = forced = excessive;
  }
  if (!resource.forcedLoad.empty()) {
    notes.add("resources overloaded by started or fixed tasks alone, which stay so", resource.id);
  }
}

void fitLateWork(PlanResource& resource, const Need& need, Notes& notes) {
  const std::vector<Availability>& steps = resource.availability;
  for (const auto& [units, until] : need.neededUntil) {
    auto tooFew = steps.end();
    while (tooFew - 1 != steps.begin() && (tooFew - 1)->units < units) --tooFew;
    if (tooFew == steps.end() || tooFew->from >= until) continue;
    notes.addOnce("resources whose availability ends before their work can, taken to stay on",
                  resource.id + " after " + formatDateTime(tooFew->from).substr(0, 10));
    tolerate(resource, tooFew->from, (tooFew - 1)->units);
  }
}

/// A limit that someone typed is meant, but cannot stop work that has begun.
void fitStartedWork(Plan& plan, const std::vector<Span>& earliest, Timing& timing, Notes& notes) {
  if (std::ranges::none_of(plan.activities, &Activity::started)) return;
  const std::vector<Need> needs = needsOf(plan, earliest, timing, notes);
  for (std::size_t index = 0; index < needs.size(); ++index) {
    PlanResource& resource = plan.resources[index];
    if (resource.type == ResourceType::Renewable && !resource.availability.empty())
      fitFixedLoad(resource, needs[index].fixedLoad, notes);
  }
}

/// Far enough for any levelling: all the work in turn, after the last of it can start.
Moment lastNeeded(const Plan& plan, const Need& need) {
  constexpr Seconds kYear = 365 * kDay;
  Moment last = plan.start;
  for (const auto& [units, until] : need.neededUntil) last = std::max(last, until);
  return std::min(last + kYear + 5 * need.work, plan.start + 20 * kYear);
}

}  // namespace

std::optional<double> givenCapacity(const PlanResource& resource, const ReadOptions& options) {
  for (const auto& [name, units] : options.capacities) {
    const std::string wanted = lowerCase(name);
    if (wanted == lowerCase(resource.id) || wanted == lowerCase(resource.name)) return units;
  }
  return std::nullopt;
}

void resolveLimits(Plan& plan, std::vector<Span>& earliest, const ReadOptions& options,
                   Notes& notes) {
  for (PlanResource& resource : plan.resources) {
    if (!resource.availability.empty()) dropPastSteps(resource.availability, plan.start);
  }
  Timing timing(plan);
  if (!plan.lenient) return fitStartedWork(plan, earliest, timing, notes);
  for (PlanResource& resource : plan.resources) {
    if (options.ignoreCapacities || !resource.levelled || givenCapacity(resource, options))
      resource.availability.clear();
  }
  fitToShifts(plan, earliest, notes);
  const std::vector<Need> needs = needsOf(plan, earliest, timing, notes);
  for (std::size_t index = 0; index < needs.size(); ++index) {
    PlanResource& resource = plan.resources[index];
    const Need& need = needs[index];
    std::vector<Availability>& steps = resource.availability;
    if (const std::optional<double> given = givenCapacity(resource, options)) {
      // For the spanners to be judged by. The option itself sets the project's limit.
      steps = {{plan.start, std::floor(std::clamp(*given, 0.0, 1e9))}};
      continue;
    }
    if (resource.type != ResourceType::Renewable || need.neededUntil.empty() ||
        options.ignoreCapacities)
      continue;
    if (!resource.levelled) {
      notes.add(
          "resources that the file says not to level, left without a limit; --capacity NAME=N sets "
          "one",
          resource.id);
    } else if (steps.empty()) {
      notes.add("resources in use without a limit; --capacity NAME=N sets one", resource.id);
    } else if (std::ranges::max(steps, {}, &Availability::units).units == 0) {
      notes.add(
          "resources in use with a limit of 0, taken as unlimited; --capacity NAME=N sets one",
          resource.id);
      steps.clear();
    }
    if (steps.empty()) continue;
    layOutShifts(steps, lastNeeded(plan, need));
    fitFixedLoad(resource, need.fixedLoad, notes);
    fitLateWork(resource, need, notes);
  }
}

bool isImmovable(const Activity& activity, Span earliest, Timing& timing) {
  return activity.methods.size() == 1 &&
         (!activity.levelled || timing.mandatoryStart(activity) <= earliest.begin);
}

}  // namespace crewline::formats::planner
