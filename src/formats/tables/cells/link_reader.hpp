#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/tables/cells/link_parser.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/layout/task_rows.hpp"

namespace crewline::formats::tables {

/// "FS", "SS", "FF" or "SF".
std::string_view lettersOf(LinkType type);

/// The links of the table of links, and of lists such as `3; 5SS+2 days` beside the tasks.
std::vector<TypedLink> readLinks(const Book& book, const TaskList& list,
                                 const NumberReader& numbers, planner::Notes& notes);

}  // namespace crewline::formats::tables
