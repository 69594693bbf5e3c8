#pragma once

#include <optional>
#include <vector>

#include "analysis/level_tree.hpp"
#include "analysis/timetable.hpp"

namespace crewline {

/// What a schedule leaves free of each renewable resource, up to its finish. Where a goal
/// pays for a resource, its peak is a limit too: going above it would raise the cost.
class Spare {
 public:
  explicit Spare(const Timetable& timetable);

  void take(const Booking& booking, Time start) { change(booking, start, -1); }
  void giveBack(const Booking& booking, Time start) { change(booking, start, 1); }

  /// The first of the booking's working periods in `span` without room for the need, if any.
  [[nodiscard]] std::optional<Time> firstShortage(const Booking& booking, const Need& need,
                                                  Span span) const;
  /// The same over the periods in which a booking with that start would have the need.
  [[nodiscard]] std::optional<Time> shortageAt(const Booking& booking, const Need& need,
                                               Time start) const;

 private:
  void change(const Booking& booking, Time start, Amount sign);

  std::vector<std::optional<LevelTree>> levels_;  // By resource; absent without a limit.
};

}  // namespace crewline
