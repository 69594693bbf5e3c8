#pragma once

#include <vector>

#include "engines/clause_learning/core/literal.hpp"

namespace crewline::engine::clause_learning {

/// Who tightened a bound, with enough to explain it if conflict analysis ever asks.
struct Reason {
  static constexpr int kDecision = -1;
  static constexpr int kClause = -2;
  static constexpr int kDifference = -3;

  int source = kDecision;  ///< One of the above, or a propagator's index.
  int subject = 0;
  int detail = 0;
};

/// One tightening of a lower bound.
struct Event {
  Var var;
  Value value;
  Value oldValue;
  int previous;  ///< The same variable's event before it, or -1.
  int level;
  Reason reason;
};

/// The current bounds and how they came about.
class Trail {
 public:
  Trail() { addVariable(0, 0); }

  Var addVariable(Value least, Value most) {
    lower_.insert(lower_.end(), {least, -most});
    rootLower_.insert(rootLower_.end(), {least, -most});
    latest_.insert(latest_.end(), {-1, -1});
    lastAnswer_.resize(lower_.size());
    return varCount() - 2;
  }
  [[nodiscard]] int varCount() const { return static_cast<int>(lower_.size()); }

  [[nodiscard]] Value lower(Var var) const { return lower_[var]; }
  [[nodiscard]] Value upper(Var var) const { return -lower_[var ^ 1]; }
  [[nodiscard]] Value lower(Term term) const { return lower(term.var) + term.offset; }
  [[nodiscard]] Value upper(Term term) const { return upper(term.var) + term.offset; }
  [[nodiscard]] Value rootLower(Term term) const { return rootLower_[term.var] + term.offset; }
  [[nodiscard]] bool isFixed(Term term) const { return lower(term) == upper(term); }
  [[nodiscard]] bool isTrue(Lit lit) const { return lower_[lit.var] >= lit.bound; }
  [[nodiscard]] bool isFalse(Lit lit) const { return upper(lit.var) < lit.bound; }
  [[nodiscard]] bool isOpen(Lit lit) const { return !isTrue(lit) && !isFalse(lit); }
  [[nodiscard]] bool isRootTrue(Lit lit) const { return rootLower_[lit.var] >= lit.bound; }
  /// For loops that must not reload the address after each store.
  [[nodiscard]] const Value* lowerBounds() const { return lower_.data(); }

  /// Makes the literal true. If it is false, records the failure and returns false.
  bool set(Lit lit, Reason reason) {
    const Value old = lower_[lit.var];
    if (old >= lit.bound) return true;
    if (isFalse(lit)) {
      failedLit_ = lit;
      failedReason_ = reason;
      return false;
    }
    events_.push_back({lit.var, lit.bound, old, latest_[lit.var], level_, reason});
    latest_[lit.var] = size() - 1;
    lower_[lit.var] = lit.bound;
    if (level_ == 0) rootLower_[lit.var] = lit.bound;
    return true;
  }
  [[nodiscard]] Lit failedLit() const { return failedLit_; }
  [[nodiscard]] Reason failedReason() const { return failedReason_; }

  void decide(Lit lit) {
    levelStarts_.push_back(size());
    ++level_;
    set(lit, {});
  }

  /// Undoes all levels above `level`, calling undone(event) on each event, latest first.
  template <typename Undone>
  void backtrack(int level, Undone undone) {
    if (level >= level_) return;
    for (int index = size() - 1; index >= levelStarts_[level]; --index) {
      const Event& event = events_[index];
      undone(event);
      lower_[event.var] = event.oldValue;
      latest_[event.var] = event.previous;
    }
    events_.resize(levelStarts_[level]);
    levelStarts_.resize(level);
    level_ = level;
  }

  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] int size() const { return static_cast<int>(events_.size()); }
  [[nodiscard]] const Event& operator[](int index) const { return events_[index]; }
  [[nodiscard]] int latestEvent(Var var) const { return latest_[var]; }

  /// The event that first made a true literal true; -1 if it holds at the root.
  [[nodiscard]] int eventOf(Lit lit) const {
    if (isRootTrue(lit)) return -1;
    const int index = latest_[lit.var];
    return events_[index].oldValue < lit.bound ? index : earlierEventOf(lit);
  }
  [[nodiscard]] bool wasTrue(Lit lit, int before) const {
    return isTrue(lit) && eventOf(lit) < before;
  }
  [[nodiscard]] Value lowerBefore(Term term, int before) const {
    Value value = lower_[term.var];
    for (int index = latest_[term.var]; index >= before; index = events_[index].previous) {
      value = events_[index].oldValue;
    }
    return value + term.offset;
  }
  [[nodiscard]] Value upperBefore(Term term, int before) const {
    return -lowerBefore(-term, before);
  }

  /// Effort so far, in the units of `Work`. Everything that works on the trail adds to it.
  mutable std::int64_t work = 0;

 private:
  // Conflict analysis walks a variable's events backwards, so going on from the last answer keeps
  // it linear even where a bound has crept up in thousands of steps.
  [[nodiscard]] int earlierEventOf(Lit lit) const {
    int index = lastAnswer_[lit.var];
    if (index >= size() || events_[index].var != lit.var || events_[index].value < lit.bound) {
      index = latest_[lit.var];
    }
    while (events_[index].oldValue >= lit.bound) index = events_[index].previous;
    return lastAnswer_[lit.var] = index;
  }

  std::vector<Value> lower_;
  std::vector<Value> rootLower_;
  std::vector<int> latest_;
  mutable std::vector<int> lastAnswer_;
  std::vector<Event> events_;
  std::vector<int> levelStarts_;
  int level_ = 0;
  Lit failedLit_;
  Reason failedReason_;
};

}  // namespace crewline::engine::clause_learning
