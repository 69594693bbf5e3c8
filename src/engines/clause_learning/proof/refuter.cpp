#include "engines/clause_learning/proof/refuter.hpp"

#include <utility>

#include "engines/clause_learning/search/explorer.hpp"

namespace crewline::engine::clause_learning::proof {

Refuter::Refuter(const Model& model, Value limit)
    : model_(model),
      limit_(limit),
      rules_(model, limit, solver_),
      recorder_(model, rules_, solver_),
      analysis_(solver_),
      restarts_(Style().restartUnit) {}

Refuter::Outcome Refuter::run(Work slice) {
  for (const Work end = work() + slice; work() < end;) {
    if (const std::optional<Outcome> outcome = step()) return *outcome;
  }
  return Outcome::Paused;
}

void Refuter::lowerLimit(Value limit) {
  limit_ = limit;
  solver_.backtrack(0);
  rules_.impose(Term{kMakespan} <= limit, givenBy(kAssumption));
}

std::optional<Refuter::Outcome> Refuter::step() {
  Trail& trail = solver_.trail;
  const Solver::State state = solver_.propagate();
  if (trail.level() == 0) {
    recorder_.recordRoot();
    bound_ = trail.lower(kMakespan);
  }
  if (solver_.refuted()) recorder_.recordRefutation();
  if (solver_.refuted() || (state == Solver::State::Conflict && !learn())) {
    bound_ = Cost{limit_} + 1;
    refuted_ = true;
    return Outcome::Refuted;
  }
  if (state != Solver::State::Consistent) return std::nullopt;

  if (restarts_.due(conflicts_)) solver_.backtrack(0);
  if (trail.level() == 0 && restarts_.reductionDue(solver_.clauses)) {
    Clauses::Moves moves;
    solver_.clauses.reduce(trail, &moves);
    recorder_.relink(moves);
  }
  const std::optional<Lit> lit = decision();
  if (!lit) return Outcome::Found;
  trail.decide(*lit);
  return std::nullopt;
}

bool Refuter::learn() {
  ++conflicts_;
  const Learned& learned = analysis_.run(false);
  const Source source = recorder_.recordClause(learned.lits);
  if (learned.lits.empty()) return false;
  solver_.backtrack(learned.backjump);
  Reason reason = givenBy(source);
  if (learned.lits.size() > 1) {
    reason = {Reason::kClause, solver_.clauses.add(learned.lits, learned.glue)};
    recorder_.link(reason.subject, source);
  }
  solver_.trail.set(learned.lits[0], reason);
  solver_.activity.decay();
  solver_.clauses.decay();
  return true;
}

std::optional<Lit> Refuter::decision() {
  const Trail& trail = solver_.trail;
  // On the side that failed last, which makes small trees where nothing is to be found.
  if (const std::optional<Lit> active = solver_.activity.best(trail)) return active;
  std::optional<Lit> earliest;
  std::pair least(kNever, kNever);
  for (Var var = startOf(0); var < trail.varCount(); var += 2) {
    const std::pair window(trail.lower(var), trail.upper(var));
    if (window.first == window.second || window >= least) continue;
    least = window;
    earliest = Term{var} <= window.first;
  }
  trail.work += trail.varCount() / 4;
  return earliest;
}

Schedule Refuter::schedule() const {
  Schedule schedule(model_.tasks.size());
  for (int task = 0; task < std::ssize(schedule); ++task)
    schedule[task].start = solver_.trail.lower(startOf(task));
  return schedule;
}

Proof Refuter::conclude() && {
  if (!refuted_) recorder_.recordRootBound();
  return trimmed(recorder_.takeSteps(), model_.firstStep(), bound_);
}

std::int64_t Refuter::memoryBytes() const {
  // An event's share of the trail and of the analysis, whose arrays double as they grow.
  constexpr std::int64_t kPerEvent = 4 * sizeof(Event);
  return recorder_.memoryBytes() + kPerEvent * solver_.trail.size();
}

}  // namespace crewline::engine::clause_learning::proof
