#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// The default: heuristics, clause learning and neighbourhood search, sharing one incumbent.
/// Reads its settings and refuses an instance that it cannot take.
Engine autoEngine(const Instance& instance, Settings& settings);

}  // namespace crewline::engine
