#pragma once

#include <vector>

#include "crewline/project.hpp"
#include "crewline/result.hpp"

namespace crewline {

/// Throws InputError, naming the place and the cause, unless the project is well formed.
void validate(const Project& project);

/// The rules that the result's schedule breaks, and its claims that do not hold. Empty: it passes.
/// Validates the project first; no result, however wrong, makes it throw.
std::vector<Rule> check(const Project& project, const Result& result);

/// Where the result's schedule, which may pass `check`, loads a resource above its `capacity`.
/// Throws InputError if it names a task or mode that the project lacks.
std::vector<Rule> overloadsLeft(const Project& project, const Result& result);

/// The overloads and broken links in the dates that a planner's file stored.
std::vector<Rule> checkStoredDates(const Project& project);

}  // namespace crewline
