#pragma once

#include <optional>
#include <vector>

#include "analysis/timetable.hpp"

namespace crewline {

/// A schedule beside the dates that the planner's file stored.
struct StoredDates {
  std::optional<Time> finish;  ///< Of the unfinished tasks; absent if none has stored dates.
  bool complete = true;        ///< Every unfinished task has them.
  std::vector<Steps> loads;    ///< By resource; empty without `finish`.
  std::vector<Rule> faults;    ///< Their overloads and broken links.
  /// By task, the elapsed time by which its start moved, else its finish. Absent if neither did.
  std::vector<std::optional<Time>> moves;
};

StoredDates compareWithStored(ProjectIndex& index, const Timetable& timetable);

}  // namespace crewline
