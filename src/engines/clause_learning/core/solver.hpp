#pragma once

#include <memory>
#include <vector>

#include "engines/clause_learning/core/activity.hpp"
#include "engines/clause_learning/core/clauses.hpp"
#include "engines/clause_learning/core/differences.hpp"
#include "engines/clause_learning/core/propagator.hpp"

namespace crewline::engine::clause_learning {

/// Variables and constraints, propagated to a fixed point. Add them all, then `start`.
class Solver {
 public:
  enum class State : std::uint8_t { Consistent, Conflict, Unfinished };

  /// Hears every explanation, to make a proof of them.
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void explained(Lit lit, Reason reason, int before, std::span<const Lit> because) = 0;
  };

  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Term addVariable(Value least, Value most) { return {trail.addVariable(least, most)}; }
  Lit addBoolean() { return addVariable(0, 1) >= 1; }
  /// At the root, before or after `start`.
  void addClause(std::vector<Lit> lits, int glue = Clauses::kPermanent);
  /// `condition` implies to >= from + lag.
  void addDifference(Term from, Term to, std::int64_t lag, Lit condition = kTrue);
  /// Propagators run in the order of adding, so add the cheap ones first.
  void addPropagator(std::unique_ptr<Propagator> propagator);
  void start(int slotsPerVariable = Slots::kMostPerVariable);

  /// At the root, after `start`: takes in new variables, and the propagators' new triggers.
  void extend();
  /// At the root: runs the propagator's item again.
  void revisit(const Propagator& propagator, int item);

  /// Returns Unfinished now and then in a long run, so that the caller can stop; call it again.
  State propagate();
  /// Whether the root itself is contradictory.
  [[nodiscard]] bool refuted() const { return refuted_; }
  void refute() { refuted_ = true; }

  void backtrack(int level);
  /// The value that the variable was last pushed towards.
  [[nodiscard]] Value savedValue(Var var) const { return saved_[var]; }
  void saveValue(Term term, Value value);

  /// Appends true literals that imply `lit`, which was set for `reason` at the event `before`.
  void explain(Lit lit, Reason reason, int before, std::vector<Lit>& because) {
    if (listener == nullptr) return explainSilently(lit, reason, before, because);
    explainAloud(lit, reason, before, because);
  }

  Trail trail;
  Slots slots;
  Clauses clauses{slots};
  Activity activity{slots};
  Listener* listener = nullptr;

 private:
  struct Scheduled {
    std::unique_ptr<Propagator> propagator;
    std::vector<int> woken;
    std::vector<char> isWoken;
  };
  struct Wake {
    int propagator;
    int item;
  };

  void addSlots();
  void addTriggers();
  void wake(Wake target);
  bool processEvent();
  /// Runs the first woken propagator; nothing if there is none.
  std::optional<bool> runPropagator();
  State fail();
  void explainSilently(Lit lit, Reason reason, int before, std::vector<Lit>& because);
  /// Kept out of line, so that a search without a listener pays only for one test.
  [[gnu::noinline]] void explainAloud(Lit lit, Reason reason, int before,
                                      std::vector<Lit>& because);

  Differences differences_;
  std::vector<Scheduled> propagators_;
  std::vector<Wake> wakes_;
  std::vector<int> firstWake_;
  std::vector<int> running_;
  std::vector<Value> saved_;
  std::vector<std::vector<Lit>> earlyClauses_;
  int processed_ = 0;
  bool started_ = false;
  bool refuted_ = false;
};

}  // namespace crewline::engine::clause_learning
