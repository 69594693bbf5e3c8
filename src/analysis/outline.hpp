#pragma once

#include <string>
#include <vector>

#include "analysis/timetable.hpp"

namespace crewline {

/// A line of the Gantt chart: a task, or a heading over the deeper rows that follow it.
struct OutlineRow {
  static constexpr int kHeading = -1;

  std::string name;
  int depth = 0;
  int task = kHeading;
  Span span;                         ///< From the actual start, where there is one.
  const Hammock* hammock = nullptr;  ///< Only in the rows of `hammockRows`, which have no task.
};

/// The tasks that are not hidden, under the groups that hold any, in the project's order.
std::vector<OutlineRow> outlineOf(const Timetable& timetable);
/// A heading and a row for each hammock that lasts some time; empty if none does.
std::vector<OutlineRow> hammockRows(const Timetable& timetable);

}  // namespace crewline
