#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Raises the search's bound to the cost of the cheapest whole crews that propagation and the
/// configuration LP cannot refute. Null if the instance is outside the method or too large for it.
std::unique_ptr<Worker> configurationBoundWorker(Search& search);

}  // namespace crewline::engine
