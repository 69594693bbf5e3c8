#pragma once

#include <vector>

#include "crewline/files.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The project as the tables that `readProject` takes: its tasks, then what it has of resources,
/// links and calendars, then its settings. Throws UnsupportedError for a rule that they cannot say.
std::vector<Table> projectTables(const Project& project, const WarningHandler& warn);

}  // namespace crewline::formats::tables
