#pragma once

#include <vector>

#include "engines/branch_price_cut/decomposition.hpp"
#include "engines/branch_price_cut/method.hpp"

namespace crewline::engine::branch_price_cut {

/// The share of a part that a solution of the master runs at one time.
struct Fraction {
  int way = 0;  ///< Negative for the part's artificial column.
  Time start = 0;
  Time finish = 0;
  double weight = 0;

  [[nodiscard]] Time at(End end) const { return end == End::Start ? start : finish; }
};

/// The fractions of a part or a task; their weights add up to 1.
using Smear = std::vector<Fraction>;

double meanOf(const Smear& smear, End end);

/// From smears by part to smears by task, in which each of its parts weighs the same.
std::vector<Smear> byTask(const Decomposition& layout, const std::vector<Smear>& smears);

/// At most one holds: the tail is at or after its time; the head is before its own, the earliest
/// that the link then allows. This is the inequality of Christofides, Alvarez-Valdes and Tamarit,
/// for any type of link.
struct PrecedenceCut {
  struct Side {
    int part = 0;
    End end = End::Start;
    Time time = 0;
  };
  Side tail;
  Side head;

  /// The smears are by part.
  [[nodiscard]] double leftSide(const std::vector<Smear>& smears) const;
};

/// The cuts that the solution breaks by more than the method's tolerance: at most one for each arc,
/// and for each ordered pair of a task's parts, which a start-to-start link without a lag ties.
/// They hold throughout the domain.
std::vector<PrecedenceCut> separateCuts(const Decomposition& layout, const Domain& domain,
                                        const std::vector<Smear>& smears, const Method& method);

}  // namespace crewline::engine::branch_price_cut
