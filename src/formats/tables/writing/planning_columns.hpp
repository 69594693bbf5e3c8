#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// What a workbook's schedule has beyond that of a text file: durations, float, links and
/// breakdown.
class PlanningColumns {
 public:
  explicit PlanningColumns(ProjectIndex& index);

  /// `withFloat` says whether `addCells` will be given an analysis.
  void addHeadings(bool withFloat, Table& table) const;
  /// Adds to the rows of a table that has one for each placed task that is not hidden.
  void addCells(const std::vector<PlacedTask>& placed, const Analysis* analysis,
                Table& table) const;

 private:
  [[nodiscard]] std::string lagText(const Link& link, Time lag) const;
  [[nodiscard]] std::string linkText(const Link& first, const Link& last) const;
  [[nodiscard]] std::string predecessorsOf(int task) const;
  [[nodiscard]] std::string breakdownOf(const Task& task) const;

  ProjectIndex& index_;
  const Project& project_;
  IdIndex groups_;
  WorkUnits units_;
  std::vector<std::vector<const Link*>> linksInto_;  // By task.
};

/// A text cell that a workbook can hold: a longer text is cut, and ends with an ellipsis.
Cell fittedCell(std::string text);

}  // namespace crewline::formats::tables
