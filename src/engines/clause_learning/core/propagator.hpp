#pragma once

#include <span>
#include <vector>

#include "engines/clause_learning/core/trail.hpp"

namespace crewline::engine::clause_learning {

/// A constraint that tightens bounds and explains each tightening when asked.
class Propagator {
 public:
  /// A rise in the lower bound of `var` wakes the propagator's `item`.
  struct Trigger {
    Var var;
    int item;
  };

  virtual ~Propagator() = default;

  [[nodiscard]] virtual std::vector<Trigger> triggers() const = 0;

  /// Runs when clauses, differences and all earlier propagators have nothing more to say. The first
  /// run has every item woken. It need not reach a fixed point: its own changes wake it again.
  virtual bool propagate(Trail& trail, std::span<const int> woken) = 0;

  /// Appends literals that held before the event `before` and imply `lit`, which is what this
  /// propagator set with `reason`, or weaker.
  virtual void explain(const Trail& trail, Lit lit, Reason reason, int before,
                       std::vector<Lit>& because) = 0;

  /// Forgets what it derived above `level`.
  virtual void backtrack(int /*level*/) {}

 protected:
  [[nodiscard]] Reason reason(int subject, int detail = 0) const {
    return {index_, subject, detail};
  }

 private:
  friend class Solver;
  int index_ = 0;
};

}  // namespace crewline::engine::clause_learning
