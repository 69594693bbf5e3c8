#pragma once

#include <vector>

#include "engines/heuristic/levelling/smoothing.hpp"

namespace crewline::engine::heuristic::levelling {

/// The second phase of levelling, which presses the loads under whole-number targets. Tasks pay the
/// first phase's prices, which keep them thrifty where room is scarce, and a fine for load above
/// the target. A period's fine starts low and rises for as long as it is overloaded.
class Packing final : public Tariff {
 public:
  Packing(const std::vector<Crew>& crews, const PeriodGrid& grid, const PathMover& mover,
          const std::vector<float>& prices);

  void aimAt(const std::vector<Amount>& targets);
  void accumulate(const Use& use, std::span<const Time> periods, double* sums) const override;
  /// Lets fines and prices answer to the present loads.
  void review();

  [[nodiscard]] bool overloaded(int cell) const { return loads_[cell] > cells_[cell].limit; }
  /// Only a few periods were overloaded at the last review.
  [[nodiscard]] bool nearlyDone() const { return overloads_ < 8; }
  /// By resource, its overload in grains, summed over the last reviews.
  [[nodiscard]] const std::vector<double>& strains() const { return strains_; }

 private:
  struct Cell {
    Amount limit = 0;
    float price = 0;
    float fine = 0;
  };

  const std::vector<Crew>& crews_;
  const PeriodGrid& grid_;
  const std::vector<Amount>& loads_;
  std::vector<float> firstPrices_;
  std::vector<Cell> cells_;
  std::vector<double> strains_;
  int overloads_ = 0;
};

}  // namespace crewline::engine::heuristic::levelling
