#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engines/heuristic/levelling/packing.hpp"
#include "engines/heuristic/levelling/target_chooser.hpp"

namespace crewline::engine::heuristic::levelling {

/// Lowers the resource cost by moving paths of tasks to where resources are cheap. Smoothing finds
/// fractional levels and prices; packing then tries whole-number targets near those levels that
/// would beat the best schedule. After several failures in a row it starts over, with more
/// patience.
class PriceLevelling {
 public:
  /// The search must have a schedule, and the instance must suit a PeriodGrid.
  PriceLevelling(Search& search, const ModeTable& modes, Effort& effort, Random& random);

  /// Moves at most one path, and says whether it improved the best schedule.
  bool step();

 private:
  void startOver();
  [[nodiscard]] int movesPerReview() const;
  void review();
  void move();
  bool offerIfBetter();
  void chooseTargets(Packing& packing);
  void allow(double sweeps);

  Search& search_;
  const Instance& instance_;
  Effort& effort_;
  Random& random_;
  PeriodGrid grid_;
  PathMover mover_;
  std::vector<Crew> crews_;
  TargetChooser chooser_;
  std::optional<Smoothing> smoothing_;  // One of the two phases is present.
  std::optional<Packing> packing_;
  std::vector<Amount> targets_;
  Cost targetCost_ = 0;
  double ambition_ = 0;  // The part of the way from the best cost to the levels' to aim for.
  double patience_ = 1;
  int failures_ = 0;
  std::int64_t moved_ = 0;  // Tasks, over all steps. The next three are values of it.
  std::int64_t nextReview_ = 0;
  std::int64_t nextOffer_ = 0;
  std::int64_t giveUpAt_ = 0;
};

}  // namespace crewline::engine::heuristic::levelling
