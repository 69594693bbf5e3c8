#pragma once

#include <vector>

#include "engines/clause_learning/core/trail.hpp"

namespace crewline::engine::clause_learning {

/// Constraints `condition implies to >= from + lag`: links, durations and orderings. They run with
/// the clauses, ahead of every other propagator.
class Differences {
 public:
  void add(Var from, Var to, Value lag, Lit condition);
  /// After the last `add`: lays the constraints out by variable and applies each once.
  bool start(Trail& trail);

  /// For variables that were added since, and are in no constraint.
  void extend(const Trail& trail) { firstEdge_.resize(trail.varCount() + 1, firstEdge_.back()); }
  /// Applies those that a rise in the variable's lower bound concerns.
  bool propagate(Trail& trail, Var var) const;

  void explain(Lit lit, Reason reason, std::vector<Lit>& because) const;

  /// Looks for a cycle of positive length behind the latest events and fails if there is one.
  /// Bounds would otherwise creep round it, in steps of its length, as far as the horizon.
  bool rejectCycle(Trail& trail);

 private:
  struct Edge {
    Var from;
    Var to;
    Value lag;
    Lit condition;
  };
  static constexpr int kCycle = -1;

  bool findCycle(const Trail& trail, int event);

  // Each constraint stands in both directions, once under its `from` and once under its condition.
  std::vector<Edge> edges_;
  std::vector<int> firstEdge_;
  std::vector<Lit> cycleConditions_;
};

}  // namespace crewline::engine::clause_learning
