#pragma once

#include <limits>
#include <vector>

#include "engines/clause_learning/core/solver.hpp"

namespace crewline::engine::clause_learning {

struct Learned {
  /// The literal to assert, then one of level `backjump`, then the rest. Empty: the root fails.
  std::vector<Lit> lits;
  int glue = 0;
  int backjump = 0;
  bool core = false;  ///< The literals deny assumptions instead, in no order.
};

/// Resolves a conflict to its first unique implication point. Each event is explained only as far
/// as the conflict needs it, which is often a weaker bound than the one that was set.
class Analysis {
 public:
  explicit Analysis(Solver& solver) : solver_(solver), trail_(solver.trail) {}

  /// With `assuming`, level 1 holds any number of decisions, all made before its first deduction.
  const Learned& run(bool assuming);

 private:
  static constexpr Value kNone = std::numeric_limits<Value>::min();

  /// A literal of the nogood and the event that made it true.
  struct Cause {
    Value bound = kNone;
    int event = 0;
  };
  /// What minimisation knows of an event's bounds.
  struct Verdict {
    Value impliedUpTo = kNone;
    bool failed = false;
  };

  void note(Lit lit);
  void noteReasons(Lit lit, Reason reason, int before);
  /// Goes on at the highest level left. Needed when weak explanations skip the current one.
  bool descend();
  void minimise();
  bool isImplied(Lit lit, int event, int depth);
  void bumpReasons(std::size_t first);
  void finish(Lit pivot);

  Solver& solver_;
  const Trail& trail_;
  Learned learned_;
  int level_ = 0;
  int open_ = 0;               // Events of `level_` that are still to be resolved.
  std::vector<Value> needed_;  // By event of `level_`.
  std::vector<Cause> causes_;  // By variable: its strongest literal from lower levels.
  std::vector<Var> causeVars_;
  std::vector<Verdict> verdicts_;  // By event.
  std::vector<int> judged_;
  std::vector<char> levelUsed_;
  std::vector<Lit> reasons_;
};

}  // namespace crewline::engine::clause_learning
