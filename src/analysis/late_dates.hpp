#pragma once

#include <vector>

#include "analysis/timetable.hpp"

namespace crewline {

/// The tasks by falling finish, except that each comes after its successors where no cycle of
/// links forbids that.
std::vector<int> slidingOrder(const Timetable& timetable);

/// By task, the latest dates that respect resources. Each task in the sliding order keeps its mode
/// and moves later, from one start that its calendar allows to the next, and stops before the first
/// that would break a rule, delay the finish, add to a lateness or raise a peak that is paid for.
/// So every stage on the way is a valid schedule. A task linked to itself stays.
std::vector<Span> lateDates(const Timetable& timetable);

}  // namespace crewline
