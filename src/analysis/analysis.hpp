#pragma once

#include <vector>

#include "analysis/critical_chain.hpp"
#include "analysis/outline.hpp"
#include "analysis/stored_dates.hpp"
#include "analysis/timetable.hpp"
#include "analysis/work_units.hpp"

namespace crewline {

/// All that the reports say of one schedule. It refers to the project and to itself.
class Analysis {
 public:
  /// Throws InputError if the project is not valid or the schedule breaks one of its rules.
  Analysis(const Project& analysed, const Result& result);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  /// Whether the task is neither hidden nor finished.
  [[nodiscard]] bool isToDo(int task) const;
  /// Whether any task uses the resource.
  [[nodiscard]] bool isUsed(int resource) const { return peakOf(timetable.loads[resource]) > 0; }

  const Project& project;
  ProjectIndex index;
  Timetable timetable;
  WorkUnits units;
  std::vector<Span> late;    ///< By task.
  std::vector<Time> floats;  ///< By task, the working time from its start to its late start.
  std::vector<ChainStep> chain;
  std::vector<OutlineRow> rows;
  StoredDates stored;
  Span shown;  ///< From the first to the last date, actual and stored ones included.
};

}  // namespace crewline
