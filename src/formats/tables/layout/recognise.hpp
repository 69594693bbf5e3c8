#pragma once

#include <set>

#include "formats/tables/layout/section.hpp"

namespace crewline::formats::tables {

/// What the rest of the file and the user say that bears on a task table's columns.
struct Surroundings {
  /// Folded: the texts of other tables, and the resources that options name.
  std::set<std::string> names;
  /// The user's roles that have yet to meet their column.
  std::vector<std::pair<std::string, std::string>> choices;
  bool hasLinkTable = false;
};

/// Gives the columns of a task table the roles that their headings left open, by their cells. It
/// returns warnings of columns that may have a role and were left, and throws InputError, with the
/// flag that would settle it, if a table without known headings has any or lacks a role it needs.
std::vector<std::string> recogniseColumns(Section& table, Surroundings& around);

}  // namespace crewline::formats::tables
