#pragma once

#include <span>

#include "formats/mspdi/codes.hpp"

/// Holds are marked in the last line of the task's notes.
namespace crewline::formats::planner::mspdi {

/// The fields of a task that may be added, among those that follow them in Project's own files.
std::span<const std::string_view> taskOrder();

/// Gives a held task back the fields that it had, and removes its mark.
void liftHold(const Element& task);

/// Sets these fields, and marks those that this changes. An empty value removes its field.
void hold(const Element& task, const std::vector<std::pair<const char*, std::string>>& values);

}  // namespace crewline::formats::planner::mspdi
