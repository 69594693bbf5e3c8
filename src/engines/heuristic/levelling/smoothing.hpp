#pragma once

#include <vector>

#include "engines/heuristic/levelling/path_mover.hpp"

namespace crewline::engine::heuristic::levelling {

/// What levelling knows of one resource.
struct Crew {
  Cost cost = 0;
  Amount least = 0;  ///< Bounds on its peak.
  Amount most = 0;
  Amount unit = 1;   ///< Every load is a multiple of it.
  double grain = 1;  ///< The mean amount of a use.
  double worth = 0;  ///< The cost of one unit in one period, were the cost spread evenly.
};
std::vector<Crew> crewsOf(const Instance& instance, const PeriodGrid& grid);

/// The first phase of levelling, an augmented Lagrangian. Each resource has a fractional level, and
/// each of its periods a toll that rises while the load is above the level and falls while it is
/// below. Tasks pay the square of load + toll - level. A level floats to where the resource's tolls
/// add up to its cost, so levels and tolls approach the optimum and duals of the linear relaxation.
class Smoothing final : public Tariff {
 public:
  Smoothing(const std::vector<Crew>& crews, const PeriodGrid& grid, const PathMover& mover);

  void accumulate(const Use& use, std::span<const Time> periods, double* sums) const override;
  /// Lets levels and tolls answer to the present loads.
  void review();

  /// By resource, its level averaged over the later reviews.
  [[nodiscard]] const std::vector<double>& levels() const { return meanLevels_; }
  /// By cell, the toll likewise, scaled to a mean of 1.
  [[nodiscard]] const std::vector<float>& prices() const { return meanPrices_; }

 private:
  void floatLevel(int resource);
  [[nodiscard]] double limitOf(int resource, int cell) const;

  const std::vector<Crew>& crews_;
  const PeriodGrid& grid_;
  const std::vector<Amount>& loads_;
  std::vector<double> levels_;
  std::vector<double> meanLevels_;
  std::vector<double> tolls_;
  std::vector<double> offsets_;  // By cell, the toll less the level.
  std::vector<float> meanPrices_;
  int reviews_ = 0;
};

}  // namespace crewline::engine::heuristic::levelling
