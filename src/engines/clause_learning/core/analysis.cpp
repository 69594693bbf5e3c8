#include "engines/clause_learning/core/analysis.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

const Learned& Analysis::run(bool assuming) {
  causes_.resize(trail_.varCount());
  if (std::ssize(needed_) < trail_.size()) {
    needed_.resize(2 * trail_.size(), kNone);
    verdicts_.resize(2 * trail_.size());
  }
  learned_.lits.clear();
  learned_.core = false;
  level_ = trail_.level();
  note(~trail_.failedLit());
  noteReasons(trail_.failedLit(), trail_.failedReason(), trail_.size());
  for (int event = trail_.size() - 1;; --event) {
    if (open_ == 0 && !descend()) return learned_;
    while (needed_[event] == kNone) --event;
    const Lit lit{trail_[event].var, needed_[event]};
    needed_[event] = kNone;
    solver_.activity.bump(lit);
    --open_;
    if (assuming && level_ == 1) {
      learned_.core = true;
      if (trail_[event].reason.source == Reason::kDecision) {
        learned_.lits.push_back(~lit);
        continue;
      }
    } else if (open_ == 0) {
      finish(lit);
      return learned_;
    }
    noteReasons(lit, trail_[event].reason, event);
  }
}

inline void Analysis::note(Lit lit) {
  Cause& cause = causes_[lit.var];
  if (cause.bound >= lit.bound) return;
  const int event = trail_.eventOf(lit);
  if (event < 0) return;
  if (trail_[event].level == level_) {
    if (needed_[event] == kNone) ++open_;
    needed_[event] = std::max(needed_[event], lit.bound);
  } else {
    if (cause.bound == kNone) causeVars_.push_back(lit.var);
    cause = {lit.bound, event};
  }
}

void Analysis::noteReasons(Lit lit, Reason reason, int before) {
  reasons_.clear();
  solver_.explain(lit, reason, before, reasons_);
  if (reason.source == Reason::kClause) solver_.clauses.bump(reason.subject);
  trail_.work += 8 + std::ssize(reasons_);
  for (const Lit cause : reasons_) note(cause);
}

bool Analysis::descend() {
  level_ = 0;
  reasons_.clear();
  for (const Var var : causeVars_) {
    level_ = std::max(level_, trail_[causes_[var].event].level);
    reasons_.push_back({var, causes_[var].bound});
    causes_[var] = {};
  }
  causeVars_.clear();
  for (const Lit cause : reasons_) note(cause);
  return open_ > 0;
}

bool Analysis::isImplied(Lit lit, int event, int depth) {
  constexpr int kDeepest = 8;
  const Event& cause = trail_[event];
  if (cause.reason.source == Reason::kDecision || levelUsed_[cause.level] == 0) return false;
  Verdict& verdict = verdicts_[event];
  if (verdict.impliedUpTo >= lit.bound) return true;
  if (verdict.failed || depth > kDeepest) return false;

  const std::size_t first = reasons_.size();
  solver_.explain(lit, cause.reason, event, reasons_);
  const std::size_t end = reasons_.size();
  trail_.work += 4 + static_cast<int>(end - first) / 2;
  bool implied = true;
  for (std::size_t next = first; next < end && implied; ++next) {
    const Lit reason = reasons_[next];
    // Leaning only on earlier events keeps two literals from each excusing the other.
    const Cause& known = causes_[reason.var];
    if (known.bound >= reason.bound && known.event < event) continue;
    const int earlier = trail_.eventOf(reason);
    implied = earlier < 0 || isImplied(reason, earlier, depth + 1);
  }
  if (depth == 0 && !implied) bumpReasons(first);
  reasons_.resize(first);
  judged_.push_back(event);
  if (implied) {
    verdict.impliedUpTo = lit.bound;
  } else {
    verdict.failed = true;
  }
  return implied;
}

// Deciding what led to the clause's literals brings the same conflict about sooner: the "reason
// side" of Liang, Ganesh, Poupart and Czarnecki, "Learning rate based branching heuristic for SAT
// solvers".
void Analysis::bumpReasons(std::size_t first) {
  constexpr float kWeight = 0.5F;
  for (const Lit lit : std::span(reasons_).subspan(first)) {
    if (!trail_.isRootTrue(lit) && causes_[lit.var].bound != lit.bound) {
      solver_.activity.bump(lit, kWeight);
    }
  }
}

void Analysis::minimise() {
  levelUsed_.assign(level_ + 1, 0);
  for (const Var var : causeVars_) levelUsed_[trail_[causes_[var].event].level] = 1;
  reasons_.clear();
  for (const Var var : causeVars_) {
    const Cause cause = causes_[var];
    const Lit lit{var, cause.bound};
    solver_.activity.bump(lit);
    if (!isImplied(lit, cause.event, 0)) learned_.lits.push_back(~lit);
  }
  for (const int event : judged_) verdicts_[event] = {};
  judged_.clear();
}

void Analysis::finish(Lit pivot) {
  // The pivot is never dropped, so it may excuse any literal; it also subsumes its own variable's.
  std::erase(causeVars_, pivot.var);
  causes_[pivot.var] = {pivot.bound, -1};
  std::vector<Lit>& lits = learned_.lits;
  lits.push_back(~pivot);
  minimise();

  levelUsed_.assign(level_ + 1, 0);
  learned_.glue = 1;
  learned_.backjump = 0;
  for (std::size_t index = 1; index < lits.size(); ++index) {
    const int level = trail_[causes_[lits[index].var ^ 1].event].level;
    learned_.glue += 1 - levelUsed_[level];
    levelUsed_[level] = 1;
    if (level > learned_.backjump) {
      learned_.backjump = level;
      std::swap(lits[1], lits[index]);
    }
  }
  causes_[pivot.var] = {};
  for (const Var var : causeVars_) causes_[var] = {};
  causeVars_.clear();
}

}  // namespace crewline::engine::clause_learning
