#pragma once

#include <vector>

#include "crewline/files.hpp"
#include "formats/tables/grid/sheet.hpp"

/// Answers as tables. Amounts are in the planner's units, and dates appear with a timeline.
namespace crewline::formats::tables {

/// A row for each task that the planner knows.
Table scheduleTable(const Project& project, const Result& result);
/// The schedule, the summary, the resources and their load over time; or the conflict.
std::vector<Table> resultTables(const Project& project, const Result& result);

/// A row for each point of the curve.
Table curveTable(const Project& project, const Tradeoff& curve);
/// The curve and the schedule of each of its points.
std::vector<Table> curveTables(const Project& project, const Tradeoff& curve,
                               const WarningHandler& warn);

}  // namespace crewline::formats::tables
