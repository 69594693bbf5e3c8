#pragma once

#include <optional>
#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/placement.hpp"
#include "formats/xer/document.hpp"

namespace crewline::formats::planner::xer {

/// How a project counts the lags of the links into its activities.
struct LagRule {
  enum Kind { Predecessor, Successor, Common };
  Kind kind = Predecessor;
  std::optional<int> calendar;  ///< For Common. Absent: round the clock.
};

/// Where an activity came from.
struct Origin {
  Row task;
  std::vector<Row> assignments;
  LagRule lagRule;
  bool ignoresOtherProjects = false;  ///< Links from them do not count.
  std::vector<Stint> stints;          ///< By assignment.
};

struct Reading {
  Plan plan;
  std::vector<Origin> origins;  ///< Of the plan's first activities; its headings come after them.
  std::vector<std::pair<Row, int>> assumedCalendars;  ///< Rows without hours, and what stands in.
};

/// Lifts Crewline's holds, and reads every exported project of the file into one plan. Throws
/// InputError.
Reading readPlan(Document& document, Notes& notes);

}  // namespace crewline::formats::planner::xer
