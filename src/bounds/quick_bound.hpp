#pragma once

#include <vector>

#include "instance/search.hpp"

namespace crewline::engine {

/// A proven lower bound on the objective in near-linear time, from the critical path and from work
/// against capacity and calendars. kNoCost: no schedule exists.
Cost quickBound(const Instance& instance);
/// The same for a search, which may cut it short, and is told its cause.
void raiseQuickBound(Search& search);

/// By resource, a proven lower bound on its peak in any schedule. One above the resource's capacity
/// means that no schedule exists.
std::vector<Amount> leastCapacities(const Instance& instance);

}  // namespace crewline::engine
