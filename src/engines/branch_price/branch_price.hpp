#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// Branch-and-price over start times, for makespan.
/// Reads its settings and refuses an instance that it cannot take.
Engine branchPriceEngine(const Instance& instance, Settings& settings);

}  // namespace crewline::engine
