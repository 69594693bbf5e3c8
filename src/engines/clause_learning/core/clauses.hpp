#pragma once

#include <span>
#include <utility>
#include <vector>

#include "engines/clause_learning/core/slots.hpp"
#include "engines/clause_learning/core/trail.hpp"

namespace crewline::engine::clause_learning {

/// The clauses, each watched at two literals. None holds two literals of one signed variable.
class Clauses {
 public:
  /// The glue of a clause that is never dropped.
  static constexpr int kPermanent = 0;

  explicit Clauses(const Slots& slots) : slots_(slots) {}

  /// Once the slots are made, and before any clause is added.
  void makeWatchLists() { watches_.resize(slots_.count()); }

  /// Watches the first two literals and returns the clause's reference. `glue` is the number of
  /// decision levels in a learned clause.
  int add(std::span<const Lit> lits, int glue);

  /// Visits the clauses in which the event made a watched literal false.
  bool propagate(Trail& trail, Var var, Value oldValue, Value value);

  [[nodiscard]] std::span<const Lit> literals(int clause) const {
    return {&arena_[clause + kHeader], static_cast<std::size_t>(arena_[clause].var)};
  }

  /// Notes that the clause took part in a conflict.
  void bump(int clause);
  void decay();

  [[nodiscard]] int learnedCount() const { return learnedCount_; }
  /// The old and the new reference of each clause that is kept.
  using Moves = std::vector<std::pair<int, int>>;
  /// At the root, after propagation: drops the less useful half of the learned clauses, and all
  /// that the root has decided.
  void reduce(const Trail& trail, Moves* moves = nullptr);

 private:
  struct Watch {
    int clause;   // Complemented if `blocker` is the only other literal.
    Lit blocker;  // While it is true the clause need not be read.
  };

  // A clause is two header cells and its literals, in one array for the cache's sake. The cells
  // hold {size, where the last search for a watch ended} and {glue, activity}.
  static constexpr int kHeader = 2;
  [[nodiscard]] int glueOf(int clause) const { return arena_[clause + 1].var; }
  [[nodiscard]] float activityOf(int clause) const;
  void setActivity(int clause, float activity);
  [[nodiscard]] int next(int clause) const { return clause + kHeader + arena_[clause].var; }

  bool visit(Trail& trail, std::vector<Watch>& watches, Var falsified);
  [[nodiscard]] float medianActivity() const;

  const Slots& slots_;
  std::vector<Lit> arena_;
  std::vector<std::vector<Watch>> watches_;  // By the slot of the watched literal's negation.
  float increment_ = 1;
  int learnedCount_ = 0;
};

}  // namespace crewline::engine::clause_learning
