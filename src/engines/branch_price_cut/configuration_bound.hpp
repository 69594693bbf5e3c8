#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Raises the search's bound to the cost of the cheapest whole crews that propagation and the
/// LPs cannot refute. Null if the instance is outside the method, too large for it or has no shifts
/// for it to gain by.
std::unique_ptr<Worker> configurationBoundWorker(Search& search);

}  // namespace crewline::engine
