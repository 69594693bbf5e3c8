#pragma once

#include <vector>

#include "instance/instance.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {

/// What the instance's targets cost at least: each within its window, and those whose work queues
/// for one resource in the best order that there could be.
Cost deviationBound(const Instance& instance, const std::vector<Window>& windows);

}  // namespace crewline::engine
