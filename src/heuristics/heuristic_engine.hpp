#pragma once

#include "instance/engine.hpp"

namespace crewline::engine {

/// Schedule generation, population search and levelling; it proves only what cheap bounds prove.
/// Reads its settings and refuses an instance that it cannot take.
Engine heuristicEngine(const Instance& instance, Settings& settings);

}  // namespace crewline::engine
