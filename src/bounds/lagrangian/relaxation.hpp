#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Raises the bound by Lagrangian relaxation of the resources. Null where that does not apply.
std::unique_ptr<Worker> relaxationWorker(Search& search);

}  // namespace crewline::engine
