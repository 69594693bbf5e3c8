#pragma once

#include <optional>
#include <vector>

#include "formats/plan/notes.hpp"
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
};

struct Reading {
  Plan plan;
  std::vector<Origin> origins;  ///< Of the plan's first activities; its headings come after them.
  std::vector<std::pair<Row, int>> assumedCalendars;  ///< Rows without hours, and what stands in.

  [[nodiscard]] std::optional<int> lagCalendar(int from, int to) const;
};

/// Reads every exported project of the file into one plan. Throws InputError.
Reading readPlan(Document& document, Notes& notes);

/// The units and timing of a TASKRSRC row, on an activity with `duration` left.
Assignment assignmentOf(const Row& row, Seconds duration);

}  // namespace crewline::formats::planner::xer
