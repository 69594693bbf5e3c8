#pragma once

#include <optional>
#include <vector>

#include "crewline/solve.hpp"

namespace crewline::engine {

/// A task that keeps its earlier mode and start.
struct Pin {
  int task = 0;
  int mode = 0;  ///< Counts from 0.
  crewline::Time start = 0;
};

/// What replanning adds to a project's rules. Engines know nothing of it: they are given a project
/// in which a pinned task has one mode and room for one start.
struct Pins {
  std::vector<Pin> pins;
  /// The tasks that may move, but not to before `now`.
  std::vector<int> upcoming;
  crewline::Time now = 0;

  [[nodiscard]] bool empty() const { return pins.empty() && upcoming.empty(); }
};

/// Throws InputError for a pin that the earlier schedule gives no usable mode and start.
Pins pinsOf(const Project& project, const Options& options);

/// A pin that breaks one of the project's own rules makes it infeasible.
Project withPins(Project project, const Pins& pins);
/// An earlier schedule, as a start for the project with pins.
std::vector<ScheduledTask> withPins(std::vector<ScheduledTask> earlier, const Project& project,
                                    const Pins& pins);

/// Numbers the pinned tasks' modes as the project without pins does.
void restoreModes(const Pins& pins, Result& result);

}  // namespace crewline::engine
