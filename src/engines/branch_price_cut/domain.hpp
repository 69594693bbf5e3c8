#pragma once

#include <vector>

#include "engines/branch_price_cut/shift_model.hpp"
#include "instance/search.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::branch_price_cut {

/// A set of schedules: each task in one of its ways, at an allowed start within that way's range,
/// with crews that lie between two sizes and cover the peaks.
struct Domain {
  std::vector<StartRange> starts;  ///< By way; both ends are allowed starts unless it is empty.
  Crews least;
  Crews most;

  [[nodiscard]] bool crewsFixed() const { return least == most; }
  [[nodiscard]] std::size_t bytes() const {
    return starts.size() * sizeof(StartRange) + 2 * least.size() * sizeof(Amount);
  }
};

/// All schedules, going by releases, deadlines, the horizon and the capacities.
Domain wholeDomain(const ShiftModel& model);

/// Whether it holds the schedule with its own peaks as crews, or larger ones that cost no more.
bool contains(const ShiftModel& model, const Domain& domain, const Schedule& schedule);

/// Where the task's remaining ways can lie; `latestStart` is negative if none remains.
Window windowOf(const ShiftModel& model, const Domain& domain, int task);

/// Keeps the way's starts within [first, last], and says whether that removed any.
bool limitStarts(const ShiftModel& model, Domain& domain, int way, Time first, Time last);
/// Keeps one end of the task within [first, last], and says whether that removed any start.
bool limitEnd(const ShiftModel& model, Domain& domain, int task, End end, Time first, Time last);

/// Removes what links, shift boundaries and crew sizes rule out, and crews that cost `cutoff` or
/// more. False: nothing is left, or the search is over.
bool narrow(const ShiftModel& model, Domain& domain, Cost cutoff, Search& search);

}  // namespace crewline::engine::branch_price_cut
