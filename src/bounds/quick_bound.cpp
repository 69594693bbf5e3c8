#include "bounds/quick_bound.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "instance/amounts.hpp"
#include "instance/timing.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {
namespace {

/// The least that a task asks of one resource, whichever mode it takes.
struct LeastDemand {
  int task = 0;
  Amount peak = 0;
  Cost energy = 0;
};
using LeastDemands = std::vector<LeastDemand>;

/// Energy arguments try this many beginnings, and as many ends, of a stretch of time.
constexpr std::size_t kEnergyCuts = 8;

Cost dividedUp(Cost amount, Cost divisor) {
  return (amount + divisor - 1) / divisor;
}

/// By resource. Nothing if some task has no usable mode or a budget cannot be kept.
std::optional<std::vector<LeastDemands>> leastDemands(const Instance& instance,
                                                      const std::vector<Window>& windows) {
  const std::vector<Amount> capacities = mostCapacities(instance);
  std::vector<LeastDemands> demands(instance.resourceCount());
  std::vector<Cost> spent(instance.budgetCount());
  std::vector<const Mode*> usable;
  for (int task = 0; task < instance.taskCount(); ++task) {
    usable.clear();
    for (const Mode& mode : instance.tasks[task].modes) {
      if (fitsUnder(mode, capacities) && !startsWithin(instance, mode, windows[task]).empty()) {
        usable.push_back(&mode);
      }
    }
    if (usable.empty()) return std::nullopt;
    for (int budget = 0; budget < instance.budgetCount(); ++budget) {
      Amount least = kNever;
      for (const Mode* mode : usable) least = std::min(least, mode->spending[budget]);
      spent[budget] += least;
      if (spent[budget] > instance.budgets[budget]) return std::nullopt;
    }
    int previous = -1;
    for (const Use& use : usable.front()->uses) {
      if (std::exchange(previous, use.resource) == use.resource) continue;
      LeastDemand least{task, kNever, kNoCost};
      for (const Mode* mode : usable) {
        least.peak = std::min(least.peak, mode->peak(use.resource));
        least.energy = std::min(least.energy, mode->energy(use.resource));
      }
      if (least.energy > 0) demands[use.resource].push_back(least);
    }
  }
  return demands;
}

/// Calls visit(begin, last, energy) for some sets of the demands: those that start at `begin` or
/// later, up to and including `last` in the order given.
template <typename Visit>
void forEachEnergySet(const LeastDemands& demands, const std::vector<Window>& windows,
                      Visit visit) {
  const std::size_t stride = demands.size() / kEnergyCuts + 1;
  std::vector<Time> begins;
  begins.reserve(demands.size());
  for (const LeastDemand& demand : demands) begins.push_back(windows[demand.task].earliestStart);
  std::sort(begins.begin(), begins.end());
  for (std::size_t cut = 0; cut < begins.size(); cut += stride) {
    if (cut > 0 && begins[cut] == begins[cut - stride]) continue;
    Cost energy = 0;
    const LeastDemand* last = nullptr;
    for (std::size_t first = 0; first < demands.size(); first += stride) {
      for (std::size_t next = first; next < std::min(first + stride, demands.size()); ++next) {
        if (windows[demands[next].task].earliestStart < begins[cut]) continue;
        last = &demands[next];
        energy += last->energy;
      }
      if (last != nullptr) visit(begins[cut], last->task, energy);
    }
  }
}

Amount leastCapacity(const Instance& instance, const Resource& resource, Amount unit,
                     LeastDemands& demands, const std::vector<Window>& windows) {
  Cost least = 0;
  for (const LeastDemand& demand : demands) least = std::max<Cost>(least, demand.peak);
  std::sort(demands.begin(), demands.end(), [&](const LeastDemand& a, const LeastDemand& b) {
    return windows[a.task].latestFinish < windows[b.task].latestFinish;
  });
  forEachEnergySet(demands, windows, [&](Time begin, int last, Cost energy) {
    const Time open = openPeriods(instance, resource.calendar, begin, windows[last].latestFinish);
    least = std::max(least, dividedUp(energy, std::max(1, open)));
  });
  return static_cast<Amount>(
      std::min<Cost>(dividedUp(least, unit) * unit, resource.mostCapacity() + 1));
}

/// By task, time that must pass between its finish and the end of the project.
std::vector<Cost> leastTails(const Instance& instance) {
  std::vector<Cost> tails(instance.taskCount());
  const std::vector<int> order = topologicalOrder(instance).tasks;
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    for (const int index : instance.tasks[*task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      if (arc.fromEnd != End::Finish || (arc.calendar != kNoCalendar && arc.lag <= 0)) continue;
      const Time work = arc.toEnd == End::Start ? instance.tasks[arc.to].shortestDuration() : 0;
      tails[*task] = std::max(tails[*task], tails[arc.to] + arc.lag + work);
    }
  }
  return tails;
}

/// When the resource, at full use from `begin` on, has supplied `energy`; kNever if it never does.
Time suppliedBy(const Instance& instance, const Resource& resource, Time begin, Cost energy) {
  for (auto step = resource.capacity.begin(); step != resource.capacity.end(); ++step) {
    const Time from = std::max(begin, step->from);
    const Time end = step + 1 == resource.capacity.end() ? kNever : step[1].from;
    const Cost supply = Cost{step->amount} * openPeriods(instance, resource.calendar, from, end);
    if (supply >= energy) {
      const auto periods = static_cast<Time>(dividedUp(energy, step->amount));
      return resource.calendar == kNoCalendar
                 ? from + periods
                 : on_calendar::after(instance, resource.calendar, from, periods);
    }
    energy -= supply;
  }
  return kNever;
}

Cost leastMakespan(const Instance& instance, std::vector<LeastDemands>& demands,
                   const std::vector<Window>& windows) {
  Cost least = 0;
  for (const Window& window : windows) least = std::max<Cost>(least, window.earliestFinish);
  const std::vector<Cost> tails = leastTails(instance);
  for (int index = 0; index < instance.resourceCount(); ++index) {
    std::sort(
        demands[index].begin(), demands[index].end(),
        [&](const LeastDemand& a, const LeastDemand& b) { return tails[a.task] > tails[b.task]; });
    forEachEnergySet(demands[index], windows, [&](Time begin, int last, Cost energy) {
      const Time done = suppliedBy(instance, instance.resources[index], begin, energy);
      least = std::max(least, done + tails[last]);
    });
  }
  return least;
}

}  // namespace

std::vector<Amount> leastCapacities(const Instance& instance) {
  std::vector<Amount> least(instance.resourceCount());
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return least;
  auto demands = leastDemands(instance, *windows);
  if (!demands) return least;
  const std::vector<Amount> units = amountUnits(instance);
  for (int index = 0; index < instance.resourceCount(); ++index) {
    least[index] = leastCapacity(instance, instance.resources[index], units[index],
                                 (*demands)[index], *windows);
  }
  return least;
}

Cost quickBound(const Instance& instance) {
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return kNoCost;
  auto demands = leastDemands(instance, *windows);
  if (!demands) return kNoCost;
  const Cost makespan = leastMakespan(instance, *demands, *windows);
  if (makespan > instance.horizon) return kNoCost;
  if (instance.goal == Goal::Makespan) return makespan;

  const std::vector<Amount> units = amountUnits(instance);
  Cost cost = 0;
  for (int index = 0; index < instance.resourceCount(); ++index) {
    const Resource& resource = instance.resources[index];
    const Amount least =
        leastCapacity(instance, resource, units[index], (*demands)[index], *windows);
    if (least > resource.mostCapacity()) return kNoCost;
    cost += resource.cost * least;
  }
  return cost;
}

}  // namespace crewline::engine
