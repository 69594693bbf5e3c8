#include "engines/clause_learning/core/solver.hpp"

#include <algorithm>
#include <numeric>

namespace crewline::engine::clause_learning {

void Solver::addClause(std::vector<Lit> lits, int glue) {
  if (std::any_of(lits.begin(), lits.end(), [&](Lit lit) { return trail.isTrue(lit); })) return;
  std::erase_if(lits, [&](Lit lit) { return trail.isFalse(lit); });
  // Of two bounds on one variable the weaker says it all.
  std::sort(lits.begin(), lits.end(),
            [](Lit a, Lit b) { return std::pair(a.var, a.bound) < std::pair(b.var, b.bound); });
  lits.erase(std::unique(lits.begin(), lits.end(), [](Lit a, Lit b) { return a.var == b.var; }),
             lits.end());
  if (lits.empty()) {
    refute();
  } else if (lits.size() == 1) {
    trail.set(lits[0], {});
  } else if (started_) {
    clauses.add(lits, glue);
  } else {
    earlyClauses_.push_back(std::move(lits));
  }
}

void Solver::addDifference(Term from, Term to, std::int64_t lag, Lit condition) {
  lag += std::int64_t{from.offset} - to.offset;
  if (trail.isFalse(condition)) return;
  if (from.var == to.var ? lag <= 0 : trail.upper(from.var) + lag <= trail.lower(to.var)) return;
  if (from.var == to.var || trail.lower(from.var) + lag > trail.upper(to.var)) {
    addClause({~condition});
    return;
  }
  differences_.add(from.var, to.var, static_cast<Value>(lag),
                   trail.isTrue(condition) ? kTrue : condition);
}

void Solver::addPropagator(std::unique_ptr<Propagator> propagator) {
  propagator->index_ = static_cast<int>(propagators_.size());
  propagators_.push_back({std::move(propagator)});
}

void Solver::start(int slotsPerVariable) {
  slots = Slots(trail, slotsPerVariable);
  processed_ = trail.size();
  started_ = true;
  addSlots();
  for (std::vector<Lit>& lits : earlyClauses_) addClause(std::move(lits));
  earlyClauses_ = {};
  if (!differences_.start(trail)) refute();
  addTriggers();
  trail.work += 2 * slots.count();
}

void Solver::extend() {
  slots.extend(trail);
  addSlots();
  differences_.extend(trail);
  addTriggers();
}

void Solver::addSlots() {
  clauses.makeWatchLists();
  activity.start();
  auto var = static_cast<Var>(saved_.size());
  saved_.resize(trail.varCount());
  for (; var < trail.varCount(); var += 2) saveValue({var}, trail.lower(var));
}

/// Wakes the items that are new.
void Solver::addTriggers() {
  std::vector<std::pair<Var, Wake>> all;
  firstWake_.assign(trail.varCount() + 1, 0);
  for (int index = 0; index < std::ssize(propagators_); ++index) {
    Scheduled& scheduled = propagators_[index];
    const auto known = std::ssize(scheduled.isWoken);
    for (const auto [var, item] : scheduled.propagator->triggers()) {
      if (item >= std::ssize(scheduled.isWoken)) scheduled.isWoken.resize(item + 1);
      all.emplace_back(var, Wake{index, item});
      ++firstWake_[var];
      if (item >= known) wake({index, item});
    }
  }
  std::partial_sum(firstWake_.begin(), firstWake_.end(), firstWake_.begin());
  wakes_.resize(all.size());
  for (const auto& [var, target] : all) wakes_[--firstWake_[var]] = target;
  trail.work += 10 * std::ssize(all);
}

void Solver::revisit(const Propagator& propagator, int item) {
  wake({propagator.index_, item});
}

inline void Solver::wake(Wake target) {
  Scheduled& scheduled = propagators_[target.propagator];
  if (scheduled.isWoken[target.item] != 0) return;
  scheduled.isWoken[target.item] = 1;
  scheduled.woken.push_back(target.item);
}

inline bool Solver::processEvent() {
  const int index = processed_++;
  const Var var = trail[index].var;
  trail.work += 5;
  // A later event on the same variable will do the rest with its better bound.
  if (trail.latestEvent(var) == index) {
    if (!differences_.propagate(trail, var)) return false;
    for (int next = firstWake_[var]; next < firstWake_[var + 1]; ++next) wake(wakes_[next]);
  }
  return clauses.propagate(trail, var, trail[index].oldValue, trail[index].value);
}

std::optional<bool> Solver::runPropagator() {
  for (Scheduled& scheduled : propagators_) {
    if (scheduled.woken.empty()) continue;
    running_.clear();
    running_.swap(scheduled.woken);
    for (const int item : running_) scheduled.isWoken[item] = 0;
    return scheduled.propagator->propagate(trail, running_);
  }
  return std::nullopt;
}

Solver::State Solver::propagate() {
  constexpr std::int64_t kLongRun = 200'000;
  if (refuted_) return State::Conflict;
  const std::int64_t pauseAt = trail.work + kLongRun;
  const int firstEvent = processed_;
  int suspicious = trail.varCount();
  while (trail.work < pauseAt) {
    if (processed_ == trail.size()) {
      const std::optional<bool> consistent = runPropagator();
      if (!consistent) return State::Consistent;
      if (!*consistent) return fail();
    } else if (!processEvent()) {
      return fail();
    } else if (processed_ - firstEvent > suspicious) {
      suspicious *= 2;
      if (!differences_.rejectCycle(trail)) return fail();
    }
  }
  return differences_.rejectCycle(trail) ? State::Unfinished : fail();
}

Solver::State Solver::fail() {
  if (trail.level() == 0) refute();
  return State::Conflict;
}

void Solver::saveValue(Term term, Value value) {
  saved_[term.var] = value - term.offset;
  saved_[term.var ^ 1] = term.offset - value;
}

void Solver::backtrack(int level) {
  if (level >= trail.level()) return;
  trail.backtrack(level, [this](const Event& event) {
    saveValue({event.var}, std::max(saved_[event.var], event.value));
  });
  processed_ = trail.size();
  activity.backtrack(level);
  for (Scheduled& scheduled : propagators_) {
    for (const int item : scheduled.woken) scheduled.isWoken[item] = 0;
    scheduled.woken.clear();
    scheduled.propagator->backtrack(level);
  }
}

void Solver::explainAloud(Lit lit, Reason reason, int before, std::vector<Lit>& because) {
  const std::size_t first = because.size();
  explainSilently(lit, reason, before, because);
  listener->explained(lit, reason, before, std::span(because).subspan(first));
}

void Solver::explainSilently(Lit lit, Reason reason, int before, std::vector<Lit>& because) {
  if (reason.source == Reason::kClause) {
    for (const Lit other : clauses.literals(reason.subject)) {
      if (other.var != lit.var) because.push_back(~other);
    }
  } else if (reason.source == Reason::kDifference) {
    differences_.explain(lit, reason, because);
  } else {
    propagators_[reason.source].propagator->explain(trail, lit, reason, before, because);
  }
}

}  // namespace crewline::engine::clause_learning
