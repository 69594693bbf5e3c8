#pragma once

#include <compare>
#include <ranges>
#include <vector>

#include "engines/branch_price_cut/shift_model.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {

/// The periods of one trade in which the same calendars of pausable tasks are open. A run works in
/// all of those that it spans or in none, so on their clock it never pauses.
struct Roster {
  int trade = 0;
  PeriodClock clock;
  bool whole = false;  ///< The trade works at no other time.
};

constexpr int kNoRoster = -1;

/// What a task asks of one roster. The master runs each part on its own, and ties those of a task.
struct Part {
  int task = 0;
  int roster = kNoRoster;       ///< If none, it is its task's only part.
  std::vector<Amount> demands;  ///< By mode, in units of the trade.
};

/// A stretch of a roster between two breaks that no run can cross.
struct Shift {
  int roster = 0;
  int trade = 0;
  Interval periods;
  Interval readings;  ///< The same on the roster's clock.
};

/// A part in one of its task's ways from one start.
struct Run {
  int part = 0;
  int way = 0;
  Time start = 0;
  auto operator<=>(const Run&) const = default;
};

enum class Grain : std::uint8_t {
  /// As the papers need it: each part has one resource and stays within one shift.
  Shifts,
  /// The time-indexed model: a task is one part outside all shifts, and the master weighs the load
  /// of each period itself. Its bound is weaker on short shifts, but comes far sooner.
  Periods,
};

/// How the master sees a model.
class Decomposition {
 public:
  /// The model must outlive it.
  Decomposition(const ShiftModel& source, Grain chosen);

  [[nodiscard]] int partCount() const { return static_cast<int>(parts.size()); }
  /// Never empty. The first is the task's lead.
  [[nodiscard]] auto partsOf(int task) const {
    return std::views::iota(firstPart_[task], firstPart_[task + 1]);
  }
  [[nodiscard]] int leadOf(int task) const { return firstPart_[task]; }

  [[nodiscard]] Amount demandOf(int part, int way) const {
    return parts[part].demands[model.ways[way].mode];
  }
  /// The readings of its roster in which the run holds its demand; empty if it needs nobody.
  [[nodiscard]] Interval holdOf(Run run) const {
    if (demandOf(run.part, run.way) == 0) return {};
    const PeriodClock& clock = rosters[parts[run.part].roster].clock;
    return {clock.reading(run.start), clock.reading(model.ways[run.way].finish(run.start))};
  }

  const ShiftModel& model;
  Grain grain;
  std::vector<Roster> rosters;  ///< By trade.
  std::vector<Part> parts;      ///< By task.
  std::vector<Shift> shifts;    ///< By roster, then by time.

 private:
  void addRosters(int trade);
  void addParts(int task);
  void addShifts(int roster);

  std::vector<int> firstPart_;
};

}  // namespace crewline::engine::branch_price_cut
