#pragma once

#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

/// A proven lower bound on the objective in near-linear time, from the critical path and from work
/// against capacity and calendars. kNoCost: no schedule exists.
Cost quickBound(const Instance& instance);

/// By resource, a proven lower bound on its peak in any schedule. One above the resource's capacity
/// means that no schedule exists.
std::vector<Amount> leastCapacities(const Instance& instance);

}  // namespace crewline::engine
