#pragma once

#include <compare>
#include <vector>

#include "engines/branch_price_cut/domain.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {

/// One availability period of one trade, cut at the horizon.
struct Shift {
  int trade = 0;
  Interval periods;
};

/// The shifts of all trades that have tasks, by trade and then by time.
std::vector<Shift> shiftsOf(const ShiftModel& model);

/// A task in one way from one start.
struct Run {
  int way = 0;
  Time start = 0;
  auto operator<=>(const Run&) const = default;
};

constexpr int kNoShift = -1;

/// A column of the master: a schedule of some tasks within a shift. A run that needs nobody belongs
/// to no shift, and is a configuration of its own.
struct Configuration {
  int shift = kNoShift;
  std::vector<Run> runs;  ///< Sorted.
  auto operator<=>(const Configuration&) const = default;
};

Amount peakOf(const ShiftModel& model, const Configuration& configuration);

/// The configurations that make up a schedule.
std::vector<Configuration> configurationsOf(const ShiftModel& model,
                                            const std::vector<Shift>& shifts,
                                            const Schedule& schedule);

}  // namespace crewline::engine::branch_price_cut
