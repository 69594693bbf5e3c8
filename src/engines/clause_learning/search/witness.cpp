#include "engines/clause_learning/search/witness.hpp"

#include <algorithm>

#include "crewline/errors.hpp"

namespace crewline::engine::clause_learning {

Witness::Witness(Encoding& encoding, const Schedule& schedule) {
  Solver& solver = encoding.solver;
  const Trail& trail = solver.trail;
  const auto settle = [&] {
    Solver::State state = Solver::State::Unfinished;
    while (state == Solver::State::Unfinished) state = solver.propagate();
    if (state == Solver::State::Conflict) throw InternalError("propagation excludes the witness");
  };
  settle();
  for (const Lit lit : encoding.describe(schedule)) {
    if (trail.isFalse(lit)) throw InternalError("propagation excludes the witness");
    if (trail.isTrue(lit)) continue;
    solver.trail.decide(lit);
    settle();
  }
  lower_.assign(trail.lowerBounds(), trail.lowerBounds() + trail.varCount());
  solver.backtrack(0);
  // The search must not be led to it by its saved values.
  for (Var var = 0; var < trail.varCount(); var += 2) solver.saveValue({var}, trail.lower(var));
}

void Witness::checkClause(std::span<const Lit> lits) const {
  if (std::all_of(lits.begin(), lits.end(), [this](Lit lit) { return excludes(lit); })) {
    throw InternalError("a clause excludes the witness");
  }
}

void Witness::checkReasons(Solver& solver) const {
  const Trail& trail = solver.trail;
  std::vector<Lit> lits;
  for (int index = trail.size() - 1; index >= 0 && trail[index].level > 0; --index) {
    const Event& event = trail[index];
    if (event.reason.source == Reason::kDecision) return;
    for (const Value bound : {event.oldValue + 1, event.value}) {
      lits.clear();
      solver.explain({event.var, bound}, event.reason, index, lits);
      for (Lit& lit : lits) {
        if (!trail.wasTrue(lit, index)) throw InternalError("a reason did not hold in time");
        lit = ~lit;
      }
      lits.push_back({event.var, bound});
      checkClause(lits);
    }
  }
}

}  // namespace crewline::engine::clause_learning
