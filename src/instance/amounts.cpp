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
  for (const Hammock& hammock : instance.hammocks) {
    for (const Use& use : hammock.uses)
      units[use.resource] = std::gcd(units[use.resource], use.amount);
  }
  for (Amount& unit : units) unit = std::max(1, unit);
  return units;
}

std::vector<Cost> demandsTogether(const Instance& instance) {
  std::vector<Cost> together(instance.resources.size());
  std::vector<Amount> largest(instance.resources.size());
  for (const Task& task : instance.tasks) {
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) {
        together[use.resource] += std::max(0, use.amount - largest[use.resource]);
        largest[use.resource] = std::max(largest[use.resource], use.amount);
      }
    }
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) largest[use.resource] = 0;
    }
  }
  for (const Hammock& hammock : instance.hammocks) {
    for (const Use& use : hammock.uses) together[use.resource] += use.amount;
  }
  return together;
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
