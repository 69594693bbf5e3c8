#include "engines/heuristic/levelling/smoothing.hpp"

#include <algorithm>
#include <cmath>

#include "bounds/quick_bound.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::heuristic::levelling {
namespace {

/// In grains. Higher tolls make the square nearly linear: truer prices, but slower to settle.
constexpr double kMeanToll = 12;
/// The part of a period's excess load that a review adds to its toll.
constexpr double kTollRate = 0.1;

}  // namespace

std::vector<Crew> crewsOf(const Instance& instance, const PeriodGrid& grid) {
  std::vector<double> amounts(instance.resourceCount());
  std::vector<double> uses(instance.resourceCount());
  for (const Task& task : instance.tasks) {
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) {
        amounts[use.resource] += use.amount;
        ++uses[use.resource];
      }
    }
  }
  const std::vector<Amount> least = leastCapacities(instance);
  const std::vector<Amount> units = amountUnits(instance);
  std::vector<Crew> crews;
  crews.reserve(instance.resources.size());
  for (int index = 0; index < instance.resourceCount(); ++index) {
    const Resource& resource = instance.resources[index];
    crews.push_back({.cost = resource.cost,
                     .least = least[index],
                     .most = std::max(least[index], resource.mostCapacity()),
                     .unit = units[index],
                     .grain = uses[index] == 0 ? 1 : amounts[index] / uses[index],
                     .worth = static_cast<double>(std::max<Cost>(1, resource.cost)) /
                              static_cast<double>(grid.openPeriods(index).size() + 1)});
  }
  return crews;
}

Smoothing::Smoothing(const std::vector<Crew>& crews, const PeriodGrid& grid, const PathMover& mover)
    : crews_(crews),
      grid_(grid),
      loads_(mover.loads()),
      meanLevels_(crews.size()),
      tolls_(grid.cellCount()),
      offsets_(grid.cellCount()),
      meanPrices_(grid.cellCount()) {
  levels_.reserve(crews.size());
  for (int resource = 0; resource < std::ssize(crews); ++resource) {
    const Crew& crew = crews[resource];
    levels_.push_back(crew.cost == 0 ? crew.most : crew.least);
    for (const Time period : grid.openPeriods(resource)) {
      tolls_[grid.cell(resource, period)] = kMeanToll * crew.grain;
    }
  }
  review();
}

void Smoothing::accumulate(const Use& use, std::span<const Time> periods, double* sums) const {
  const Amount* loads = &loads_[grid_.cell(use.resource, 0)];
  const double* offsets = &offsets_[grid_.cell(use.resource, 0)];
  const double weight = crews_[use.resource].worth / crews_[use.resource].grain;
  const double amount = use.amount;
  double sum = *sums = 0;
  for (const Time period : periods) {
    const double height = loads[period] + offsets[period];
    // x + |x| is twice the positive part, and needs no branch.
    const double without = height + std::abs(height);
    const double with = height + amount + std::abs(height + amount);
    *++sums = sum += weight * (with * with - without * without);
  }
}

void Smoothing::review() {
  const double recency = std::min(1.0, 4.0 / ++reviews_);
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    if (crews_[resource].cost > 0) floatLevel(resource);
    meanLevels_[resource] += recency * (levels_[resource] - meanLevels_[resource]);
    const double meanToll = kMeanToll * crews_[resource].grain;
    for (const Time period : grid_.openPeriods(resource)) {
      const int cell = grid_.cell(resource, period);
      const double limit = limitOf(resource, cell);
      tolls_[cell] = std::max(0.0, tolls_[cell] + kTollRate * (loads_[cell] - limit));
      offsets_[cell] = tolls_[cell] - limit;
      meanPrices_[cell] +=
          static_cast<float>(recency * (tolls_[cell] / meanToll - meanPrices_[cell]));
    }
  }
}

double Smoothing::limitOf(int resource, int cell) const {
  return std::min<double>(levels_[resource], grid_.capacity(cell));
}

/// One step of Newton's method towards the level at which the next tolls have the wanted sum.
void Smoothing::floatLevel(int resource) {
  const Crew& crew = crews_[resource];
  double surplus = 0;
  int tolled = 1;
  for (const Time period : grid_.openPeriods(resource)) {
    const int cell = grid_.cell(resource, period);
    const double toll = tolls_[cell] + kTollRate * (loads_[cell] - limitOf(resource, cell));
    surplus += std::max(0.0, toll) - kMeanToll * crew.grain;
    tolled += toll > 0 ? 1 : 0;
  }
  levels_[resource] =
      std::clamp<double>(levels_[resource] + surplus / (kTollRate * tolled), crew.least, crew.most);
}

}  // namespace crewline::engine::heuristic::levelling
