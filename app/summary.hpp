#pragma once

#include <string>
#include <vector>

#include "crewline/tradeoff.hpp"

/// What the commands print for people.
namespace crewline::app {

/// The project's name and size, on one line.
std::string headline(const Project& project);

std::string summaryOf(const Project& project, const Result& result);
std::string summaryOf(const Project& project, const Tradeoff& curve);

/// One line for each of the first `most` rules, and a count if there are more.
std::string listOf(const std::vector<Rule>& rules);
/// Under a heading; nothing if there are none.
std::string overloadsOf(const std::vector<Rule>& overloads);

/// A value of the project's objective: periods, or a cost as the planner counts it.
std::string objectiveOf(const Project& project, Amount value);

/// How much of the objective the bound leaves open, rounded up, as in "2.3%".
std::string gapOf(Amount objective, Amount bound);

}  // namespace crewline::app
