#pragma once

#include <optional>

#include "bounds/lagrangian/coarse_grid.hpp"
#include "engines/heuristic/levelling/price_levelling.hpp"

namespace crewline::engine::heuristic::levelling {

/// Price levelling on the instance's own periods or, where those are too short for it, in a search
/// of its own on longer ones.
class GridLevelling {
 public:
  /// The search must have a schedule.
  GridLevelling(Search& search, Random& random);

  /// False if it cannot take the instance.
  [[nodiscard]] bool applies() const { return levelling_.has_value(); }
  /// Returns the work that it took, which the search has been charged.
  Work step();
  /// How often it has improved the best schedule.
  [[nodiscard]] int gains() const { return gains_; }

 private:
  Search& search_;
  CoarseGrid grid_;
  std::optional<Search> coarse_;
  Effort effort_;
  std::optional<ModeTable> modes_;
  std::optional<PriceLevelling> levelling_;
  int gains_ = 0;
  Cost passedOn_ = kNoCost;
};

}  // namespace crewline::engine::heuristic::levelling
