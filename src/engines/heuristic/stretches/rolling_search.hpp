#pragma once

#include <span>

#include "engines/heuristic/stretches/stretch.hpp"
#include "engines/heuristic/stretches/stretch_team.hpp"
#include "instance/mode_table.hpp"

namespace crewline::engine::heuristic {

/// A part of a schedule to rebuild: the places [first, last) of its tasks by late start.
struct Leg {
  const Schedule& before;  ///< Where the tasks before it are taken to lie.
  const Schedule& late;
  const std::vector<int>& order;
  int first = 0;
  int last = 0;
  Time from = 0;  ///< No task of it may start earlier.
  Time makespan = 0;
  int tasksPerStretch = 0;
  double patience = 1;  ///< Scales the work on each stretch.
};

/// Rebuilds a leg from its beginning. It searches one stretch, settles the earlier half, and takes
/// the other half on into the next. What one stretch gains, the next can keep, so the gains add up.
class RollingSearch {
 public:
  /// What the leg refers to must outlive it.
  RollingSearch(Search& search, const ModeTable& modes, const Leg& leg, const Improver& improver,
                Effort& effort, Random& random);

  /// Searches one more stretch, and says whether any is left.
  bool advance();
  /// The leg's tasks in their new order, each after its predecessors.
  [[nodiscard]] const std::vector<int>& list() const { return list_; }
  [[nodiscard]] int modeOf(int task) const { return plan_.early[task].mode; }

 private:
  /// Nothing if the stretch has no schedule that keeps its dates.
  [[nodiscard]] std::optional<Schedule> solve(const Instance& part, const Precedence& precedence);

  Search& search_;
  const Instance& instance_;
  Leg leg_;
  const Improver& improver_;
  Effort& effort_;
  Random& random_;
  Rebuilding plan_;
  int next_;               // The first place of the order that no stretch has reached.
  std::vector<int> open_;  // The tasks of the next stretch, so far.
  std::vector<int> list_;
  Time front_ = 0;  // Where the last settled task starts.
};

}  // namespace crewline::engine::heuristic
