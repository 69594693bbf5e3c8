#include "engines/clause_learning/search/explorer.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {
namespace {

/// A clause is shared if it is within either.
constexpr int kShareSize = 16;
constexpr int kShareGlue = 5;

}  // namespace

Explorer::Explorer(Search& search, const Instance& instance, const Deductions& deductions,
                   Cost limit, Style style)
    : search_(search),
      style_(style),
      limit_(limit),
      encoding_(instance, deductions, limit, style.slotsPerVariable),
      solver_(encoding_.solver),
      analysis_(solver_),
      branching_(encoding_),
      restarts_(style.restartUnit) {
  solver_.activity.growth = style.activityGrowth;
}

void Explorer::shareThrough(std::shared_ptr<Exchange> exchange) {
  exchange_ = std::move(exchange);
  member_ = exchange_->join();
}

void Explorer::heedWitness() {
  const std::optional<Schedule>& witness = search_.setup().witness;
  if (witness && objectiveOf(encoding_.instance, *witness) <= limit_) {
    witness_.emplace(encoding_, *witness);
  }
}

void Explorer::lowerLimit(Cost limit) {
  if (limit >= limit_) return;
  limit_ = limit;
  solver_.backtrack(0);
  encoding_.lowerLimit(limit);
}

void Explorer::hold(std::vector<Term> terms) {
  solver_.backtrack(0);
  held_ = std::move(terms);
}

void Explorer::assume() {
  Trail& trail = solver_.trail;
  trail.decide(kTrue);
  for (const Term term : held_) trail.set(term <= std::max(0, trail.lower(term)), {});
}

Explorer::Outcome Explorer::run(Work slice) {
  constexpr Work kReportEvery = 5'000;
  const Work end = work() + slice;
  std::optional<Outcome> outcome;
  while (!outcome) {
    const Work reportAt = std::min(end, work() + kReportEvery);
    while (!outcome && work() <= reportAt) outcome = step();
    search_.spend(work() - reported_);
    reported_ = work();
    if (!outcome && (work() >= end || search_.over())) outcome = Outcome::Paused;
  }
  return *outcome;
}

std::optional<Explorer::Outcome> Explorer::step() {
  const Solver::State state = solver_.propagate();
  if (solver_.refuted()) return Outcome::Exhausted;
  if (checksWitness()) witness_->checkReasons(solver_);
  if (state == Solver::State::Conflict && learn()) return Outcome::Core;
  if (state != Solver::State::Consistent) return std::nullopt;

  if (restarts_.due(conflicts_)) {
    solver_.backtrack(0);
  }
  if (solver_.trail.level() == 0 && !tidyRoot()) return std::nullopt;
  if (solver_.trail.level() == 0 && !held_.empty()) {
    assume();
    return std::nullopt;
  }
  const std::optional<Lit> decision = branching_.next(phase());
  if (!decision) return Outcome::Found;
  solver_.trail.decide(*decision);
  return std::nullopt;
}

// A guide that has stood for long is likely to be optimal, and saved values prove that sooner.
Phase Explorer::phase() const {
  constexpr std::int64_t kTurn = 512;
  const std::int64_t turns = (conflicts_ - guidedAt_) / kTurn;
  return style_.phase == Phase::Guided && turns >= 4 && turns % 4 != 3 ? Phase::Saved
                                                                       : style_.phase;
}

bool Explorer::learn() {
  ++conflicts_;
  const Learned& learned = analysis_.run(!held_.empty());
  if (checksWitness()) witness_->checkClause(learned.lits);
  if (learned.lits.empty() || learned.core) {
    solver_.backtrack(0);
    solver_.addClause(core_ = learned.lits);
    return core_.size() > 1;
  }
  solver_.backtrack(learned.backjump);
  Reason reason;
  if (learned.lits.size() > 1) {
    reason = {Reason::kClause, solver_.clauses.add(learned.lits, learned.glue)};
  }
  solver_.trail.set(learned.lits[0], reason);
  solver_.activity.decay();
  solver_.clauses.decay();
  if (exchange_ && (std::ssize(learned.lits) <= kShareSize || learned.glue <= kShareGlue)) {
    traded_.add(learned.lits, learned.glue);
  }
  return false;
}

bool Explorer::tidyRoot() {
  bound_ = std::max(bound_, encoding_.rootBound());
  if (restarts_.reductionDue(solver_.clauses)) solver_.clauses.reduce(solver_.trail);
  if (!exchange_ || tradedAt_ == conflicts_) return true;
  tradedAt_ = conflicts_;
  importClauses();
  return false;
}

void Explorer::importClauses() {
  exchange_->trade(member_, traded_);
  auto next = traded_.lits.begin();
  for (std::size_t clause = 0; clause < traded_.sizes.size(); ++clause) {
    solver_.addClause({next, next + traded_.sizes[clause]}, traded_.glues[clause]);
    next += traded_.sizes[clause];
  }
  solver_.trail.work += 3 * std::ssize(traded_.lits);
  traded_ = {};
}

}  // namespace crewline::engine::clause_learning
