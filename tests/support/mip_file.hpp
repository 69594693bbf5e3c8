#pragma once

#include <optional>

#include "lp/time_indexed.hpp"

namespace crewline::test {

enum class Integrality : std::uint8_t { Kept, Relaxed };

/// Exports the project, reads the file with COIN-OR's own reader and solves it. Nothing:
/// infeasible.
std::optional<double> solveExported(const Project& project, engine::MipFormat format,
                                    Integrality integrality);

}  // namespace crewline::test
