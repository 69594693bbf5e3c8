#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// Branch-price-and-cut over shift configurations, for resource cost.
/// Reads its settings and refuses an instance that it cannot take.
Engine branchPriceCutEngine(const Instance& instance, Settings& settings);

}  // namespace crewline::engine
