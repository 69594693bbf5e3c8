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

/// One line for each of the first rules, and a count of the rest.
std::string listOf(const std::vector<Rule>& rules);

/// How much of the objective the bound leaves open, as in "2.3%".
std::string gapOf(Amount objective, Amount bound);

}  // namespace crewline::app
