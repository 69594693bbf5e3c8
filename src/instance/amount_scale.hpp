#pragma once

#include "instance/instance.hpp"

namespace crewline::engine {

/// Makes demands and capacities smaller numbers that allow exactly the same sets of tasks to run
/// together: 33% and 50% of one crew become 2 and 3 of 6. Peaks lose their meaning.
void shrinkAmounts(Instance& instance);

}  // namespace crewline::engine
