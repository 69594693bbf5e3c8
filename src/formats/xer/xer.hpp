#pragma once

#include <string>

#include "formats/format.hpp"

/// Primavera P6's export format.
namespace crewline::formats::planner::xer {

Project read(const Input& input);

/// Throws UnsupportedError, as the writers do, unless the project was read from an XER file:
/// Primavera needs far more tables than a project can fill.
void requireOriginal(const Project& project);
std::string writeProject(const Project& project, const WarningHandler& warn);
std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn);

}  // namespace crewline::formats::planner::xer
