#pragma once

#include <string>

#include "crewline/bottlenecks.hpp"

/// Single values as the planner counts them, for the summaries and the page.
namespace crewline::app {

/// A date, or a period in a project without dates.
std::string whenOf(const Project& project, Time time);
/// A sum of elapsed times.
std::string totalOf(const Project& project, Amount periods);
std::string costOf(const Project& project, double cost);
/// A value of the project's objective: periods, or a cost as the planner counts it.
std::string objectiveOf(const Project& project, Amount value);
/// How much of the objective the bound leaves open, rounded up, as in "2.3%".
std::string gapOf(Amount objective, Amount bound);

const std::string& labelOf(const Resource& resource);
std::string unitsOf(const Resource& resource, Amount amount);
/// "4" or "2 to 6"; empty without a limit.
std::string capacityOf(const Resource& resource);
Amount peakOf(const Result& result, const Resource& resource);

/// "all met" or "2 of 5 missed, by 6 h in all"; empty if nothing is due.
std::string missedOf(const Project& project, const Result& result);
/// In elapsed time, as in "2 days sooner".
std::string gainOf(const Project& project, const Result& base, const Relief& relief);

}  // namespace crewline::app
