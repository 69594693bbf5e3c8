#include "bounds/quick_bound.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "bounds/deviation_bound.hpp"
#include "bounds/makespan_bound.hpp"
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

Cost leastCost(const Instance& instance, std::vector<LeastDemands>& demands,
               const std::vector<Window>& windows) {
  if (overflowsWindows(instance, windows)) return kNoCost;
  const std::vector<Amount> units = amountUnits(instance);
  Cost cost = 0;
  for (int index = 0; index < instance.resourceCount(); ++index) {
    const Resource& resource = instance.resources[index];
    const Amount least = leastCapacity(instance, resource, units[index], demands[index], windows);
    if (least > resource.mostCapacity()) return kNoCost;
    cost += resource.cost * least;
  }
  return cost;
}

/// With the findings of a search, if one is given.
Cost boundOf(const Instance& instance, Search* search) {
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return kNoCost;
  auto demands = leastDemands(instance, *windows);
  if (!demands) return kNoCost;
  if (instance.goal == Goal::ResourceCost) return leastCost(instance, *demands, *windows);
  if (instance.goal == Goal::Deviation) {
    return overflowsWindows(instance, *windows) ? kNoCost : deviationBound(instance, *windows);
  }
  const MakespanBound bound = makespanBound(instance, search);
  if (search != nullptr) {
    search->findings = {search->findings.byRule, bound.value, bound.resource, bound.phases};
  }
  return bound.value;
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
  return boundOf(instance, nullptr);
}

void raiseQuickBound(Search& search) {
  search.raiseBound(boundOf(search.instance(), &search));
}

}  // namespace crewline::engine
