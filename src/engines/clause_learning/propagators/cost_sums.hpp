#pragma once

#include <algorithm>
#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// Costs its price for each unit by which the term is above 0.
struct Charge {
  Term term;
  Cost price = 0;

  [[nodiscard]] Value leastUnits(const Trail& trail) const {
    return std::max(0, trail.lower(term));
  }
};

/// The charges cost at most a limit, which is too wide for a variable. No two of them are on one
/// signed variable.
struct CostSum {
  std::vector<Charge> charges;
  Cost limit = 0;

  [[nodiscard]] Cost leastCost(const Trail& trail) const;
};

/// Keeps any number of sums, each of which is an item.
class CostSums : public Propagator {
 public:
  /// They may change at the root, if the solver is then told to revisit them.
  std::vector<CostSum> sums;

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;

 private:
  std::vector<Charge> raised_;
};

}  // namespace crewline::engine::clause_learning
