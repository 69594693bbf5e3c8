#pragma once

#include <vector>

#include "formats/mspdi/document.hpp"
#include "formats/plan/notes.hpp"

namespace crewline::formats::planner::mspdi {

constexpr std::int64_t kUsualPriority = 500;
constexpr std::int64_t kDoNotLevel = 1000;

/// Where an activity came from.
struct Origin {
  Element task;
  std::vector<Element> assignments;
};

struct Reading {
  Plan plan;
  std::vector<Origin> origins;  ///< By activity.
};

/// The plan as Microsoft Project schedules it: from its start, whatever its status date. Throws
/// InputError.
Reading readPlan(const Document& document, Notes& notes);

/// Whether a task is the row that stands for the whole project.
bool isProjectRow(const Element& task);

}  // namespace crewline::formats::planner::mspdi
