#pragma once

#include <vector>

#include "formats/mspdi/codes.hpp"
#include "formats/plan/notes.hpp"
#include "formats/plan/placement.hpp"

namespace crewline::formats::planner::mspdi {

constexpr std::int64_t kUsualPriority = 500;
constexpr std::int64_t kDoNotLevel = 1000;

/// Where an activity came from.
struct Origin {
  Element task;
  std::vector<Element> assignments;
  std::optional<Moment> resumes;                  ///< As stored, even if by a hold.
  std::vector<std::pair<Element, Stint>> stints;  ///< Of the assignments of work resources.
};

struct Reading {
  Plan plan;
  std::vector<Origin> origins;  ///< By activity.
};

/// The plan as Microsoft Project schedules it: from its start, whatever its status date, and
/// with Crewline's holds lifted from the document. Throws InputError.
Reading readPlan(const XmlDocument& document, Notes& notes);

/// Whether a task is the row that stands for the whole project.
bool isProjectRow(const Element& task);

}  // namespace crewline::formats::planner::mspdi
