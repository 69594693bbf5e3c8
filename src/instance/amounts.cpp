#include "instance/amounts.hpp"

#include <numeric>

namespace crewline::engine {

std::vector<Amount> amountUnits(const Instance& instance) {
  std::vector<Amount> units(instance.resourceCount());
  for (const Task& task : instance.tasks) {
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) {
        units[use.resource] = std::gcd(units[use.resource], use.amount);
      }
    }
  }
  for (Amount& unit : units) unit = std::max(1, unit);
  return units;
}

bool fitsUnder(const Mode& mode, const std::vector<Amount>& capacities) {
  return std::all_of(mode.uses.begin(), mode.uses.end(),
                     [&](const Use& use) { return use.amount <= capacities[use.resource]; });
}

std::vector<Amount> mostCapacities(const Instance& instance) {
  std::vector<Amount> capacities;
  capacities.reserve(instance.resources.size());
  for (const Resource& resource : instance.resources) capacities.push_back(resource.mostCapacity());
  return capacities;
}

}  // namespace crewline::engine
