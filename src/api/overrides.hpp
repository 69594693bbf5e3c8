#pragma once

#include "crewline/files.hpp"

namespace crewline::api {

/// Replaces what the file said with the user's objective, horizon, capacities and costs.
/// Throws InputError for an unknown resource or a value out of range.
void applyOverrides(Project& project, const ReadOptions& options, const WarningHandler& warn);

}  // namespace crewline::api
