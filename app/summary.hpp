#pragma once

#include <string>
#include <vector>

#include "crewline/tradeoff.hpp"
#include "figures.hpp"

/// What the commands print for people.
namespace crewline::app {

/// The project's name and size, on one line.
std::string headline(const Project& project);

std::string summaryOf(const Project& project, const Result& result);
std::string summaryOf(const Project& project, const Tradeoff& curve);
std::string summaryOf(const Project& project, const Bottlenecks& ranking);

/// One line for each of the first `most` rules, and a count if there are more.
std::string listOf(const std::vector<Rule>& rules);
/// Under a heading; nothing if there are none.
std::string overloadsOf(const std::vector<Rule>& overloads);

}  // namespace crewline::app
