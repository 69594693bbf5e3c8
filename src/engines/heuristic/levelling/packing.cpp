#include "engines/heuristic/levelling/packing.hpp"

#include <algorithm>
#include <cmath>

namespace crewline::engine::heuristic::levelling {
namespace {

// All are for one review, and in units of the mean price.
constexpr float kLeastFine = 0.35F;
constexpr float kFineRise = 0.14F;
constexpr float kFineDrift = 0.0008F;  // Without an overload.
constexpr float kPriceRise = 0.007F;
constexpr float kPriceDecay = 0.00065F;  // For each grain of room, up to three.
/// Of what prices have moved under other targets. Fines start afresh: high ones leave tasks no
/// reason to be thrifty.
constexpr float kPriceMemory = 0.35F;
constexpr double kStrainMemory = 0.98;

}  // namespace

Packing::Packing(const std::vector<Crew>& crews, const PeriodGrid& grid, const PathMover& mover,
                 const std::vector<float>& prices)
    : crews_(crews), grid_(grid), loads_(mover.loads()), firstPrices_(prices) {
  cells_.reserve(prices.size());
  for (const float price : prices) cells_.push_back({.price = price});
}

void Packing::aimAt(const std::vector<Amount>& targets) {
  strains_.assign(crews_.size(), 0);
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    for (const Time period : grid_.openPeriods(resource)) {
      const int cell = grid_.cell(resource, period);
      cells_[cell] = {std::min(targets[resource], grid_.capacity(cell)),
                      std::lerp(firstPrices_[cell], cells_[cell].price, kPriceMemory), kLeastFine};
    }
  }
}

void Packing::accumulate(const Use& use, std::span<const Time> periods, double* sums) const {
  const Amount* loads = &loads_[grid_.cell(use.resource, 0)];
  const Cell* cells = &cells_[grid_.cell(use.resource, 0)];
  const double worth = crews_[use.resource].worth;
  const Amount amount = use.amount;
  double sum = *sums = 0;
  for (const Time period : periods) {
    const Cell& cell = cells[period];
    const Amount over = std::min(amount, std::max(0, loads[period] + amount - cell.limit));
    *++sums = sum +=
        worth * (static_cast<float>(amount) * cell.price + static_cast<float>(over) * cell.fine);
  }
}

void Packing::review() {
  overloads_ = 0;
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    const auto perGrain = static_cast<float>(1 / crews_[resource].grain);
    strains_[resource] *= kStrainMemory;
    for (const Time period : grid_.openPeriods(resource)) {
      const int index = grid_.cell(resource, period);
      Cell& cell = cells_[index];
      const float excess = static_cast<float>(loads_[index] - cell.limit) * perGrain;
      if (excess > 0) {
        strains_[resource] += excess;
        ++overloads_;
        cell.fine += kFineRise;
        cell.price += kPriceRise;
      } else {
        cell.fine += kFineDrift;
        cell.price *= 1 + kPriceDecay * std::max(-3.0F, excess);
      }
    }
  }
}

}  // namespace crewline::engine::heuristic::levelling
