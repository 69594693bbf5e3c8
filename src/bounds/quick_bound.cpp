#include "bounds/quick_bound.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "bounds/deviation_bound.hpp"
#include "bounds/makespan_bound.hpp"
#include "bounds/workload.hpp"
#include "instance/amounts.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {
namespace {

/// By resource, the most that a task needs of it in whichever mode. Nothing if some task has no
/// usable mode or a budget cannot be kept.
std::optional<std::vector<Amount>> largestDemands(const Instance& instance,
                                                  const std::vector<Window>& windows) {
  const std::vector<Amount> capacities = mostCapacities(instance);
  std::vector<Amount> demands(instance.resourceCount());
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
      Amount least = kNever;
      for (const Mode* mode : usable) least = std::min(least, mode->peak(use.resource));
      demands[use.resource] = std::max(demands[use.resource], least);
    }
  }
  return demands;
}

Cost leastCost(const Instance& instance, std::vector<Amount> peaks,
               const std::vector<Window>& windows) {
  raisePeaksToWork(instance, windows, peaks);
  Cost cost = 0;
  for (int index = 0; index < instance.resourceCount(); ++index) {
    const Resource& resource = instance.resources[index];
    if (peaks[index] > resource.mostCapacity()) return kNoCost;
    cost += resource.cost * peaks[index];
  }
  return cost;
}

/// With the findings of a search, if one is given.
Cost boundOf(const Instance& instance, Search* search) {
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return kNoCost;
  const auto demands = largestDemands(instance, *windows);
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
  const auto windows = timeWindows(instance, instance.horizon);
  auto least = windows ? largestDemands(instance, *windows) : std::nullopt;
  if (!windows || !least) return std::vector<Amount>(instance.resourceCount());
  raisePeaksToWork(instance, *windows, *least);
  return *least;
}

Cost quickBound(const Instance& instance) {
  return boundOf(instance, nullptr);
}

void raiseQuickBound(Search& search) {
  search.raiseBound(boundOf(search.instance(), &search));
}

}  // namespace crewline::engine
