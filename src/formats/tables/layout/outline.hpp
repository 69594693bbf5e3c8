#pragma once

#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"
#include "formats/tables/cells/link_reader.hpp"
#include "formats/tables/layout/task_rows.hpp"

namespace crewline::formats::tables {

/// Gives the activities their parents, and makes those summaries. It goes by the first that the
/// table has: a parent column, outline levels, numbers such as 2.1.3, indents, or lines of text
/// between the tasks. Activities match the tasks by position; more summaries may be appended.
void applyOutline(const TaskList& list, const std::vector<TypedLink>& links,
                  std::vector<planner::Activity>& activities, planner::Notes& notes);

}  // namespace crewline::formats::tables
