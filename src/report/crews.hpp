#pragma once

#include <string>

#include "crewline/tradeoff.hpp"
#include "report/verdict.hpp"

/// What a crew cost is made of.
namespace crewline::report {

/// Adds a sentence that says what the cost is a sum of.
void explainCrewCost(Verdict& verdict, const Project& project);
/// Adds the size and the cost of each crew in use. `loads` are by resource.
void listCrews(Verdict& verdict, const Project& project, const std::vector<Steps>& loads);

/// The markup of a table with a row for each point and a column for each crew.
std::string pointsSection(const Project& project, const Tradeoff& curve);

}  // namespace crewline::report
