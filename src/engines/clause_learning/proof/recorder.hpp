#pragma once

#include <deque>
#include <span>
#include <vector>

#include "engines/clause_learning/proof/rules.hpp"

namespace crewline::engine::clause_learning::proof {

/// Turns what a solver learns into steps. The solver takes the root's bounds for granted, but the
/// checker takes nothing, so each of them gets a step and is cited wherever it is used.
class Recorder : public Solver::Listener {
 public:
  Recorder(const Model& model, const Rules& rules, Solver& solver);

  void explained(Lit lit, Reason reason, int before, std::span<const Lit> because) override;

  /// At the root, before the next decision: records the bounds that are new there.
  void recordRoot();
  /// Records the clause that conflict analysis has just learned, before any backtracking.
  Source recordClause(std::span<const Lit> clause);
  /// The same for a failure at the root.
  void recordRefutation();
  /// The same for the root's bound on the makespan, which refutes all below it.
  void recordRootBound();

  /// The solver keeps that step's clause under this reference.
  void link(int clause, Source step);
  void relink(const Clauses::Moves& moves);

  [[nodiscard]] std::int64_t memoryBytes() const { return memoryBytes_; }
  [[nodiscard]] std::int64_t textBytes() const { return textBytes_; }
  std::deque<Deduction> takeSteps() { return std::move(steps_); }

 private:
  static constexpr int kNoQuote = -1;

  /// An explanation that the solver gave. Analysis asks for more of them than it uses.
  struct Quote {
    Lit lit;
    Source source;
    int before;
    Time period;  // For a timetable.
    int begin;    // Its premises in `heard_`.
    int end;
    int previous = kNoQuote;  // The last that raised the same variable's bound.
    bool needed = false;
  };
  struct Fact {
    Value bound;
    Source source;
  };
  /// What the step in hand knows of a variable, beyond the root.
  struct Standing {
    Value assumed;
    Value reached;
    int latest = kNoQuote;
    int fact = -1;  // The strongest that is cited.
  };

  void quote(Lit lit, Reason reason, int before);
  /// From the quotes, of which the latest contradicts what the others and the nogood give.
  Source deduce(std::vector<Lit> nogood);
  void replay(std::span<const Lit> nogood);
  Standing& standingOf(Var var);
  void require(Lit lit);
  void requirePremises(Quote& quote);
  void completeOverload(Quote& quote);
  Source keep(Deduction step);
  [[nodiscard]] Value rootBound(Var var) const { return facts_[var].back().bound; }

  const Model& model_;
  const Rules& rules_;
  Solver& solver_;
  const Source firstStep_;
  std::deque<Deduction> steps_;
  std::vector<std::vector<Fact>> facts_;  // By variable, ascending.
  int recordedEvents_ = 0;
  std::vector<Source> clauseSteps_;  // By reference.
  std::int64_t memoryBytes_ = 0;
  std::int64_t textBytes_ = 0;

  std::vector<Quote> quotes_;
  std::vector<Lit> heard_;
  std::vector<Lit> because_;
  std::vector<Standing> standings_;
  std::vector<char> isTouched_;
  std::vector<Var> touched_;
  std::vector<char> isCounted_;  // By task.
};

}  // namespace crewline::engine::clause_learning::proof
