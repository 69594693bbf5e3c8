#pragma once

#include <array>
#include <span>
#include <vector>

#include "engines/branch_bound/packed_instance.hpp"

namespace crewline::engine::branch_bound {

/// Which of the search's rules are on.
struct Rules {
  bool minimalDelays = true;
  bool criticalSequence = true;
  bool leftShift = true;
  bool cutset = true;
  bool resourceBounds = true;
};

/// A job in progress.
struct Run {
  int way = 0;
  Time finish = 0;
};

/// One mode alternative together with one delay alternative.
struct Alternative {
  Time next = 0;  ///< The decision point that follows.
  Time bound = 0;
  float workEnd = 0;  ///< When the work left can be done; breaks ties between bounds.
  int firstRun = 0;   ///< Indices into its node's `chosen`.
  int endRun = 0;
};

/// An amount under each measure of WorkBound. These are whole numbers; floats multiply faster.
constexpr int kMeasures = 16;
using Workload = std::array<float, kMeasures>;

/// A partial schedule at a decision point. It stands for every schedule in which its finished jobs
/// stay, each running job stays or starts again later in the same way, and all others start from
/// `time` on in a way that is not banned. A rising way always stays.
struct Node {
  explicit Node(const PackedInstance& model)
      : started(model.jobCount()),
        finished(model.jobCount()),
        open(model.jobCount()),
        banned(model.multiMode() ? model.wayCount() : 0),
        spent(model.leastSpent),
        load(model.resources.words()) {}

  [[nodiscard]] std::span<const Run> takenRuns() const {
    return {chosen.data() + taken.firstRun, chosen.data() + taken.endRun};
  }

  Time time = 0;
  Time bound = 0;
  BitSet started;
  BitSet finished;
  BitSet open;    ///< Not finished, though all their predecessors are.
  BitSet banned;  ///< Ways of jobs that have not started; of size 0 if no job has a choice.
  std::vector<Run> running;
  std::vector<Word> spent;  ///< By the started jobs.
  Workload workload{};      ///< Left to do, counting each running job in full.

  /// The batch of alternatives being searched, best last.
  std::vector<Alternative> alternatives;
  /// What they run. A finish of kBanned bans the way instead.
  std::vector<Run> chosen;
  static constexpr Time kBanned = -1;
  /// Where the next batch begins; empty before the first and after the last.
  std::vector<int> cursor;
  Alternative taken;
  std::vector<Word> load;  ///< In the period from `time`, under the alternative taken.

  std::int64_t since = 0;  ///< The search's count of work when it came here.
  bool measured = false;   ///< A measure has been fitted to it.
};

}  // namespace crewline::engine::branch_bound
