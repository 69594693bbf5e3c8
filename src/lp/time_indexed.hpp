#pragma once

#include <cstdint>
#include <string>

#include "crewline/project.hpp"

namespace crewline::engine {

enum class MipFormat : std::uint8_t { Lp, Mps };

/// The time-indexed model of a valid project, as the text of a CPLEX LP or free MPS file. Its
/// optimum is the project's. Throws UnsupportedError if the model would be too large.
std::string timeIndexedModel(const Project& project, MipFormat format);

}  // namespace crewline::engine
