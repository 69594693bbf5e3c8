#pragma once

#include <vector>

#include "crewline/files.hpp"
#include "formats/tables/grid/sheet.hpp"

/// Answers as tables. Amounts are in the planner's units, and dates appear with a timeline.
namespace crewline::formats::tables {

/// A row for each task that the planner knows.
Table scheduleTable(const Project& project, const Result& result);
/// The schedule with its planning columns, the summary, the resources, their load and the people on
/// each shift; or the conflict. Then what the answer rests on.
std::vector<Table> resultTables(const Project& project, const Result& result);

/// A row for each point of the curve.
Table curveTable(const Project& project, const Tradeoff& curve);
/// The curve, the schedule of each of its points, and what they rest on.
std::vector<Table> curveTables(const Project& project, const Tradeoff& curve,
                               const WarningHandler& warn);

}  // namespace crewline::formats::tables
