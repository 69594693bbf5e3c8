#pragma once

#include <vector>

#include "model/dates.hpp"
#include "model/loads.hpp"

namespace crewline {

/// The times of day, in rising seconds from midnight, at which the crews of a dated schedule come
/// on. A plan that is worked by day has only midnight. Periods must be shorter than a day.
std::vector<Seconds> shiftChanges(ProjectIndex& index, const std::vector<PlacedTask>& placed);

}  // namespace crewline
