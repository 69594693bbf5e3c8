#pragma once

#include <string>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// What an answer rests on besides the file, a line each: how a table's columns were taken, and
/// then the reader's warnings.
std::vector<std::string> assumptionsOf(const Project& project);

}  // namespace crewline
