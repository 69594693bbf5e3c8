#pragma once

#include <optional>
#include <vector>

#include "model/loads.hpp"

namespace crewline {

/// A constant amount of a renewable resource, held over some of a task's working periods.
struct Need {
  int resource = 0;
  Span worked;  ///< Counted from the task's first working period; it may outlast the task.
  Amount amount = 0;
};

/// A task in the mode and at the time that a schedule gave it.
struct Booking {
  const Mode* mode = nullptr;
  const WorkingTime* open = nullptr;
  bool pausable = false;
  Span span;
  std::vector<Need> needs;
  std::vector<int> ties;  ///< The links that it is part of.

  [[nodiscard]] Time durationAt(Time start) const { return valueAt(mode->duration, start); }
  /// The starts that share a step of the duration with this one.
  [[nodiscard]] Span stepAround(Time start) const;
  /// Where it would lie if it could pause. That is exact for a start that its calendar allows.
  [[nodiscard]] Span spanFrom(Time start) const;
  /// The nearest start that its calendar allows, looking from `time` no further than `limit`.
  [[nodiscard]] std::optional<Time> startFrom(Time time, Time limit) const;
  [[nodiscard]] std::optional<Time> startUpTo(Time time, Time limit) const;
  /// The unbroken stretches in which it would have that need.
  [[nodiscard]] std::vector<Span> stretches(const Need& need, Time start) const;
};

/// A link with its references resolved.
struct Tie {
  const Link* link = nullptr;
  int from = 0;
  int to = 0;
  const WorkingTime* lagTime = nullptr;

  [[nodiscard]] int otherThan(int task) const { return task == from ? to : from; }
  [[nodiscard]] bool holds(Span first, Span second) const;
};

/// A valid schedule, arranged for asking where else a task could go.
struct Timetable {
  Timetable(ProjectIndex& index, const std::vector<ScheduledTask>& schedule);

  const Project& project;
  std::vector<Booking> bookings;               ///< By task.
  std::vector<Tie> ties;                       ///< By link.
  std::vector<std::vector<Holding>> holdings;  ///< By resource, as levelled and by their ends.
  std::vector<Steps> loads;                    ///< By resource.
  std::vector<PlacedHammock> hammocks;
  Time finish = 0;
};

}  // namespace crewline
