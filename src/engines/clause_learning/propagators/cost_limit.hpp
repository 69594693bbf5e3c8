#pragma once

#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

struct PricedCapacity {
  Term capacity;
  Cost price;  ///< Above 0.
};

/// The capacities cost at most a limit, which is too wide for a variable.
class CostLimit : public Propagator {
 public:
  /// `revision` is a variable whose rise at the root tells of a lower limit.
  CostLimit(std::vector<PricedCapacity> capacities, Cost limit, Term revision)
      : capacities_(std::move(capacities)), limit_(limit), revision_(revision) {}

  /// At the root.
  void lowerTo(Trail& trail, Cost limit);
  [[nodiscard]] Cost leastCost(const Trail& trail) const;

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;

 private:
  std::vector<PricedCapacity> capacities_;
  Cost limit_;
  Term revision_;
};

}  // namespace crewline::engine::clause_learning
