#pragma once

#include <vector>

#include "engines/clause_learning/core/solver.hpp"
#include "engines/clause_learning/proof/model.hpp"
#include "engines/clause_learning/proof/proof.hpp"

namespace crewline::engine::clause_learning::proof {

/// For a bound that follows from its source alone, without premises.
constexpr Reason givenBy(Source source) {
  return {Reason::kDecision, source};
}

/// A model in a solver, with only the reasoning that the checker can follow: bounds through one
/// linear constraint at a time, and timetables.
class Rules {
 public:
  /// Starts the solver under the assumption that the makespan is at most `limit`.
  Rules(const Model& model, Value limit, Solver& solver);

  /// At the root. If the literal is false, the solver is refuted with that failure on its trail.
  void impose(Lit lit, Reason reason);
  /// For any reason but a clause.
  [[nodiscard]] Source sourceOf(Reason reason) const;

 private:
  void imposeDates(Value limit);
  void imposeAmounts();
  void addTimetables(Value limit);

  const Model& model_;
  Solver& solver_;
  const Instance calendarless_;
  std::vector<std::vector<Source>> timetables_;  // By propagator, the source of each cumulative.
};

}  // namespace crewline::engine::clause_learning::proof
