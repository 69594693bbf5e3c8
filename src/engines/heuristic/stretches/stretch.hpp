#pragma once

#include <vector>

#include "engines/heuristic/occupancy.hpp"
#include "instance/excerpt.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine::heuristic {

/// A schedule that is being rebuilt from its beginning.
struct Rebuilding {
  Schedule early;  ///< The new places of the settled tasks.
  std::vector<char> settled;
  Occupancy occupancy;   ///< What they leave.
  const Schedule& late;  ///< The old schedule, with every task as late as it can go.
};

/// The next tasks as a project of their own, between the settled ones and those that follow.
///
/// Those that follow start at the cut or later in the late schedule. If each task of the stretch
/// finishes some time before both the cut and its own late finish, they can all close up by that
/// time. So each gets a lag to one last task, and the makespan measures how little they can.
class Stretch {
 public:
  /// The tasks' predecessors are settled or among them. None may start before `from`.
  Stretch(const Instance& whole, const Rebuilding& plan, const std::vector<int>& tasks, Time from,
          Time cut);

  [[nodiscard]] const Instance& instance() const { return excerpt_.instance; }
  /// A task's place in the whole.
  [[nodiscard]] Placement widen(Placement placement) const { return excerpt_.widen(placement); }

 private:
  void tieToFollowers(const Instance& whole, const Rebuilding& plan, Time cut);

  Excerpt excerpt_;
};

}  // namespace crewline::engine::heuristic
