#include "engines/clause_learning/proof/recorder.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "crewline/errors.hpp"

namespace crewline::engine::clause_learning::proof {

Recorder::Recorder(const Model& model, const Rules& rules, Solver& solver)
    : model_(model),
      rules_(rules),
      solver_(solver),
      firstStep_(model.firstStep()),
      facts_(model.varCount()),
      standings_(model.varCount()),
      isTouched_(model.varCount()),
      isCounted_(model.tasks.size()) {
  for (Var var = 0; var < model.varCount(); ++var)
    facts_[var].push_back({(var & 1) == 0 ? 0 : -model.end, kDomain});
  solver.listener = this;
}

void Recorder::explained(Lit lit, Reason reason, int before, std::span<const Lit> because) {
  const Source source =
      reason.source == Reason::kClause ? clauseSteps_[reason.subject] : rules_.sourceOf(reason);
  const int begin = static_cast<int>(heard_.size());
  heard_.insert(heard_.end(), because.begin(), because.end());
  quotes_.push_back({lit, source, before, reason.detail, begin, static_cast<int>(heard_.size())});
}

void Recorder::quote(Lit lit, Reason reason, int before) {
  if (reason.source == Reason::kDecision) return explained(lit, reason, before, {});
  because_.clear();
  solver_.explain(lit, reason, before, because_);
}

void Recorder::recordRoot() {
  for (; recordedEvents_ < solver_.trail.size(); ++recordedEvents_) {
    const Event& event = solver_.trail[recordedEvents_];
    const Lit lit{event.var, event.value};
    Source source = event.reason.subject;
    if (event.reason.source != Reason::kDecision) {
      quote(lit, event.reason, recordedEvents_);
      source = deduce({~lit});
    }
    facts_[lit.var].push_back({lit.bound, source});
  }
}

Source Recorder::recordClause(std::span<const Lit> clause) {
  std::vector<Lit> nogood(clause.size());
  std::ranges::transform(clause, nogood.begin(), [](Lit lit) { return ~lit; });
  return deduce(std::move(nogood));
}

void Recorder::recordRefutation() {
  const Trail& trail = solver_.trail;
  quote(trail.failedLit(), trail.failedReason(), trail.size());
  deduce({});
}

void Recorder::recordRootBound() {
  const auto [bound, source] = facts_[kMakespan].back();
  const Lit lit{kMakespan, bound};
  keep({.inferences = {{~lit, kAssumption}, {lit, source}}});
}

void Recorder::link(int clause, Source step) {
  if (clause >= std::ssize(clauseSteps_)) clauseSteps_.resize(2 * clause + 1);
  clauseSteps_[clause] = step;
}

// Clauses only move down, and in order.
void Recorder::relink(const Clauses::Moves& moves) {
  for (const auto& [from, to] : moves) clauseSteps_[to] = clauseSteps_[from];
}

inline Recorder::Standing& Recorder::standingOf(Var var) {
  if (isTouched_[var] == 0) {
    isTouched_[var] = 1;
    touched_.push_back(var);
    standings_[var] = {std::numeric_limits<Value>::min(), rootBound(var)};
  }
  return standings_[var];
}

Source Recorder::deduce(std::vector<Lit> nogood) {
  replay(nogood);
  quotes_.back().needed = true;
  require(~quotes_.back().lit);
  std::size_t inferenceCount = 0;
  std::size_t premiseCount = 0;
  for (auto quote = quotes_.rbegin(); quote != quotes_.rend(); ++quote) {
    if (!quote->needed) continue;
    requirePremises(*quote);
    ++inferenceCount;
    premiseCount += quote->end - quote->begin;
  }
  for (const Var var : touched_) inferenceCount += standings_[var].fact >= 0 ? 1 : 0;

  Deduction step{std::move(nogood)};
  step.inferences.reserve(inferenceCount);
  step.premises.reserve(premiseCount);
  for (const Var var : touched_) {
    isTouched_[var] = 0;
    if (standings_[var].fact < 0) continue;
    const auto [bound, source] = facts_[var][standings_[var].fact];
    step.inferences.push_back({{var, bound}, source});
  }
  for (const Quote& quote : quotes_) {
    if (!quote.needed) continue;
    step.inferences.push_back({quote.lit, quote.source, quote.end - quote.begin});
    step.premises.insert(step.premises.end(), heard_.begin() + quote.begin,
                         heard_.begin() + quote.end);
  }
  solver_.trail.work += 20 + 6 * std::ssize(quotes_) + std::ssize(heard_) / 2;
  touched_.clear();
  quotes_.clear();
  heard_.clear();
  return keep(std::move(step));
}

/// Applies the quotes in the order of the trail, as the checker will, to see which can be used.
void Recorder::replay(std::span<const Lit> nogood) {
  for (const Lit lit : nogood) {
    Standing& standing = standingOf(lit.var);
    standing.assumed = lit.bound;
    standing.reached = std::max(standing.reached, lit.bound);
  }
  std::ranges::sort(quotes_, {},
                    [](const Quote& quote) { return std::pair(quote.before, quote.begin); });
  const auto holds = [this](Lit lit) { return standingOf(lit.var).reached >= lit.bound; };
  for (int index = 0; index + 1 < std::ssize(quotes_); ++index) {
    Quote& quote = quotes_[index];
    if (holds(quote.lit) ||
        !std::all_of(heard_.begin() + quote.begin, heard_.begin() + quote.end, holds))
      continue;
    Standing& standing = standings_[quote.lit.var];
    standing.reached = quote.lit.bound;
    quote.previous = std::exchange(standing.latest, index);
  }
}

/// Cites the earliest fact or quote that gives the literal.
inline void Recorder::require(Lit lit) {
  if (lit == kTrue) return;
  Standing& standing = standingOf(lit.var);
  if (standing.assumed >= lit.bound) return;
  if (standing.reached < lit.bound) throw InternalError("a step of the proof does not follow");
  if (rootBound(lit.var) >= lit.bound) {
    const std::vector<Fact>& facts = facts_[lit.var];
    if (standing.fact < 0 || facts[standing.fact].bound < lit.bound) {
      standing.fact = static_cast<int>(
          std::ranges::lower_bound(facts, lit.bound, {}, &Fact::bound) - facts.begin());
    }
    return;
  }
  Quote* quote = &quotes_[standing.latest];
  while (quote->previous != kNoQuote && quotes_[quote->previous].lit.bound >= lit.bound)
    quote = &quotes_[quote->previous];
  quote->needed = true;
}

void Recorder::requirePremises(Quote& quote) {
  if (quote.source >= firstStep_) {
    // The solver's copy of the clause may have lost literals that the root decided.
    for (const Lit lit : steps_[quote.source - firstStep_].nogood) {
      if (lit.var != (quote.lit.var ^ 1)) require(lit);
    }
    quote.end = quote.begin;
    return;
  }
  if (quote.source >= model_.capacityNumber(0)) completeOverload(quote);
  for (int at = quote.begin; at < quote.end; ++at) require(heard_[at]);
}

/// A timetable's explanation leaves out the tasks that the root alone places in the overload.
void Recorder::completeOverload(Quote& quote) {
  const Model::Supply& capacity = model_.capacities[quote.source - model_.capacityNumber(0)];
  Time begin = quote.period;
  Time end = begin + 1;
  if (quote.lit != kFalse && (quote.lit.var & 1) == 0) end = std::max(end, quote.lit.bound);
  if (quote.lit != kFalse && (quote.lit.var & 1) != 0)
    begin = std::min(begin, model_.tasks[taskOf(quote.lit.var)].duration - quote.lit.bound);

  const int first = static_cast<int>(heard_.size());
  for (int at = quote.begin; at < quote.end; ++at) {
    const Lit lit = heard_[at];
    heard_.push_back(lit);
    isCounted_[taskOf(lit.var)] = 1;
  }
  Cost room = capacity.limit;
  for (const auto [task, amount] : capacity.shares) room -= isCounted_[task] != 0 ? amount : 0;
  for (const auto [task, amount] : capacity.shares) {
    if (room < 0) break;
    const Term start{startOf(task)};
    const Lit begun = start <= begin;
    const Lit unfinished = start + model_.tasks[task].duration >= end;
    if (isCounted_[task] != 0 || rootBound(begun.var) < begun.bound ||
        rootBound(unfinished.var) < unfinished.bound)
      continue;
    heard_.insert(heard_.end(), {begun, unfinished});
    room -= amount;
  }
  for (int at = quote.begin; at < quote.end; ++at) isCounted_[taskOf(heard_[at].var)] = 0;
  quote.begin = first;
  quote.end = static_cast<int>(heard_.size());
  solver_.trail.work += std::ssize(capacity.shares) / 4;
}

Source Recorder::keep(Deduction step) {
  constexpr int kTextPerStep = 300;  // Generous, since new atoms are slow to write.
  constexpr int kTextPerInference = 48;
  constexpr int kTextPerAtom = 5;
  constexpr int kOverhead = 64;
  auto atoms = std::ssize(step.nogood) + std::ssize(step.premises);
  memoryBytes_ +=
      kOverhead + sizeof step + sizeof(Lit) * atoms + sizeof(Inference) * step.inferences.size();
  for (const Inference& inference : step.inferences) {
    if (inference.source >= firstStep_)
      atoms += std::ssize(steps_[inference.source - firstStep_].nogood);
  }
  step.textBytes =
      kTextPerStep + kTextPerInference * std::ssize(step.inferences) + kTextPerAtom * atoms;
  textBytes_ += step.textBytes;
  steps_.push_back(std::move(step));
  return firstStep_ + static_cast<int>(steps_.size()) - 1;
}

}  // namespace crewline::engine::clause_learning::proof
