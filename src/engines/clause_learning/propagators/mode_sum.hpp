#pragma once

#include <vector>

#include "engines/clause_learning/propagators/quantity.hpp"

namespace crewline::engine::clause_learning {

/// The sum of the quantities is at most `allowance + rate * supply`: a budget, or a resource's work
/// against the makespan or against its capacity.
class ModeSum : public Propagator {
 public:
  ModeSum(std::vector<Quantity> quantities, Cost allowance, Cost rate = 1, Term supply = {});

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;
  void backtrack(int level) override;

 private:
  static constexpr int kSupply = -1;

  struct Change {
    int level;
    int item;
    Cost oldValue;
  };

  std::vector<Quantity> quantities_;  // Less their first values; by falling range.
  Cost allowance_;
  Cost rate_;
  Term supply_;
  std::vector<Cost> counted_;
  Cost sum_ = 0;
  std::vector<Change> changes_;
  Contributions contributions_;
};

}  // namespace crewline::engine::clause_learning
