#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Raises the bound on the makespan by a linear program in which tasks may be interrupted, but only
/// those work together that fit all resources at once: Brucker and Knust, "A linear programming and
/// constraint propagation-based lower bound for the RCPSP". Null where that does not apply.
std::unique_ptr<Worker> preemptiveBoundWorker(Search& search);

}  // namespace crewline::engine
