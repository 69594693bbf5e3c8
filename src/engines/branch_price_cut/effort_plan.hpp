#pragma once

#include "engines/branch_price_cut/relaxation.hpp"

namespace crewline::engine::branch_price_cut {

/// Decides how much work the LPs of each node of the tree get.
///
/// Where shifts are long, the configuration LP costs much and seldom beats the time-indexed one.
/// Its share of all work therefore follows the share of its nodes at which it has done so.
class EffortPlan {
 public:
  EffortPlan(const Method& method, const Search& search) : method_(method), search_(search) {}

  /// `swept` says that the sweep applies, which settles crews sooner than either LP.
  [[nodiscard]] Relaxation::Plan planFor(const Domain& domain, bool isRoot, bool swept) const;
  /// Takes note of a finished relaxation, of a node that had the bound `before`.
  void learnFrom(const Relaxation& relaxation, Cost before);

 private:
  [[nodiscard]] ByGrain<Work> effortFor(bool isRoot, bool swept) const;

  const Method& method_;
  const Search& search_;
  // Of the configuration LP, as if it had begun with one success.
  Work spent_ = 0;
  double tries_ = 1;
  double gains_ = 1;
};

}  // namespace crewline::engine::branch_price_cut
