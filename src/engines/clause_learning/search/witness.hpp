#pragma once

#include <span>
#include <vector>

#include "engines/clause_learning/encoding/encoding.hpp"

namespace crewline::engine::clause_learning {

/// The debug mode: a schedule that the search must never exclude. Each check throws InternalError.
class Witness {
 public:
  /// At the root. Checks that propagation accepts the schedule, and so learns the values of the
  /// variables that the schedule does not name.
  Witness(Encoding& encoding, const Schedule& schedule);

  void checkClause(std::span<const Lit> lits) const;
  /// Checks the explanation of every event since the last decision.
  void checkReasons(Solver& solver) const;

 private:
  [[nodiscard]] bool excludes(Lit lit) const {
    return lit.var < std::ssize(lower_) && -lower_[lit.var ^ 1] < lit.bound;
  }

  std::vector<Value> lower_;
};

}  // namespace crewline::engine::clause_learning
