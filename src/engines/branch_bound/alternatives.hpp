#pragma once

#include <span>
#include <vector>

#include "engines/branch_bound/node.hpp"
#include "engines/branch_bound/work_bound.hpp"
#include "instance/search.hpp"

namespace crewline::engine::branch_bound {

/// Lists the ways to go on from a decision point: which open jobs run, and in which modes.
///
/// Mode alternatives that differ only in the modes of delayed jobs are listed as one. Such a job
/// keeps every way in which its delay is minimal, and loses those in which it would have fitted.
class AlternativeLister {
 public:
  AlternativeLister(const PackedInstance& model, const Rules& rules, const WorkBound& workBound);

  /// Fills the node with its next batch of alternatives whose bounds are below `limit`. Batches
  /// keep time and memory in hand where there are billions. `parent` is null at the root.
  Work list(Node& node, const Node* parent, Time limit);

 private:
  /// A way in which an open job may run, now or later.
  struct Choice {
    int way;
    Time finish;   ///< If it runs now.
    Time bound;    ///< If it runs now; kNever if it cannot.
    Time reach;    ///< From its start to the end of the project.
    Time opening;  ///< When it can start if it does not run now,
    Time closing;  ///< and until when.
    bool mayIdle;  ///< It may wait even where it fits.
    const Word* demand;
    const Word* held;     ///< Since the last decision point; null unless it is running.
    const Word* shifted;  ///< What it would have held had it started there; null if it could not.
  };

  struct Candidate {
    int firstChoice;
    int endChoice;
    bool running;
    Time leastReach;
    const Word* peak;
  };

  /// What the candidates decided so far come to.
  struct Partial {
    int kept;     ///< How many of them run; the others are delayed.
    Time finish;  ///< The first among those that run.
    Time bound;
  };

  using Kept = std::span<const Choice* const>;
  using Delayed = std::span<const Candidate* const>;

  void gatherCandidates();
  void addChoice(int index, Time start, bool running);
  void spreadOverCheckPoints();

  // kOneWord: a load is a single word, as it is for most projects that do not vary over time.
  template <bool kOneWord>
  bool decide(int depth, Partial partial);
  template <bool kOneWord>
  bool fits(const Word* load, const Word* demand) const;
  template <bool kOneWord>
  bool mayWait(int depth);
  template <bool kOneWord>
  void evaluate(Partial whole);
  [[nodiscard]] Time nextEvent(Kept kept, Delayed delayed) const;
  bool allowsLeftShift(Kept kept, Delayed delayed);

  const PackedInstance& model_;
  const Rules& rules_;
  const WorkBound& workBound_;

  Node* node_ = nullptr;
  const Node* parent_ = nullptr;
  Time limit_ = 0;
  Time soonestNext_ = 0;      ///< No alternative has an earlier next decision point.
  bool otherEvents_ = false;  ///< Not only finishes can be the next decision point.
  std::vector<Candidate> candidates_;
  std::vector<Choice> choices_;
  std::vector<Run> runOf_;  ///< By job; a finish of 0 if it is not running.

  // A load holds `width_` words: the resources at each check point.
  int width_ = 0;
  std::vector<Time> checkPoints_;
  std::vector<Word> spreadDemands_;
  std::vector<Word> scratch_;
  // By depth, which is the number of candidates decided.
  std::vector<Word> loads_;
  std::vector<Word> stillToCome_;
  std::vector<Word> spent_;
  std::vector<int> path_;  ///< The choice taken, or the candidate's `endChoice` for a delay.
  std::vector<const Choice*> kept_;
  std::vector<const Candidate*> delayed_;

  int resumeDepth_ = 0;
  Work work_ = 0;
};

}  // namespace crewline::engine::branch_bound
