#pragma once

#include <cstddef>
#include <memory>

#include "instance/engine.hpp"

namespace crewline::engine {

/// Branch-and-bound over mode and delay alternatives, for makespan.
/// Reads its settings and refuses an instance that it cannot take.
Engine branchBoundEngine(const Instance& instance, Settings& settings);

/// The same search for a portfolio, without a first schedule of its own; null if it cannot take the
/// instance. Its store of searched nodes grows on demand to about `memoryBytes`.
std::unique_ptr<Worker> branchBoundWorker(Search& search, std::size_t memoryBytes);

}  // namespace crewline::engine
