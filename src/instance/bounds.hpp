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

/// By resource, the greatest amount that divides every demand on it, and so every load.
std::vector<Amount> amountUnits(const Instance& instance);

/// Whether the mode could run at all under these limits on the resources' peaks.
bool fitsUnder(const Mode& mode, const std::vector<Amount>& capacities);

/// By resource, its highest capacity.
std::vector<Amount> mostCapacities(const Instance& instance);

}  // namespace crewline::engine
