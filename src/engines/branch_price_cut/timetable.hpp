#pragma once

#include "engines/branch_price_cut/domain.hpp"

namespace crewline::engine::branch_price_cut {

/// Adds up the load that tasks are sure to put on each of the trade's periods, raises the least
/// crew to it, and moves first and last starts to where they fit beside it. Returns false if the
/// domain holds no schedule; sets `changed` if it removes anything.
bool keepTimetable(const ShiftModel& model, Domain& domain, int trade, Search& search,
                   bool& changed);

}  // namespace crewline::engine::branch_price_cut
