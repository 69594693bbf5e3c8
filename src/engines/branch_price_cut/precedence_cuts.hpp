#pragma once

#include <vector>

#include "engines/branch_price_cut/method.hpp"

namespace crewline::engine::branch_price_cut {

/// The part of a task that a solution of the master runs at one time.
struct Fraction {
  int way = 0;  ///< Negative for the task's artificial column.
  Time start = 0;
  Time finish = 0;
  double weight = 0;

  [[nodiscard]] Time at(End end) const { return end == End::Start ? start : finish; }
};

/// A task's fractions; their weights add up to 1.
using Smear = std::vector<Fraction>;

double meanOf(const Smear& smear, End end);

/// At most one holds: the arc's tail is at or after `time`; its head is before `time` plus the lag.
/// This is the inequality of Christofides, Alvarez-Valdes and Tamarit, for any type of link.
struct PrecedenceCut {
  Arc arc;
  Time time = 0;

  [[nodiscard]] double leftSide(const std::vector<Smear>& smears) const;
};

/// At most one cut for each arc that the solution breaks by more than the method's tolerance. They
/// hold throughout the domain.
std::vector<PrecedenceCut> separateCuts(const ShiftModel& model, const Domain& domain,
                                        const std::vector<Smear>& smears, const Method& method);

}  // namespace crewline::engine::branch_price_cut
