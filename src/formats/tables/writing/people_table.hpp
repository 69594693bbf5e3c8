#pragma once

#include <string>
#include <vector>

#include "formats/tables/grid/sheet.hpp"
#include "model/loads.hpp"

namespace crewline::formats::tables {

struct PeopleTable {
  Table table;          ///< Without rows if no renewable resource is used.
  std::string meaning;  ///< What its numbers are, for the summary.
};

/// A row for each shift or day, or for longer stretches in a long plan, and a column for each
/// renewable resource in use, with the most of it that is at work at once.
PeopleTable peopleTable(ProjectIndex& index, const std::vector<PlacedTask>& placed,
                        const std::vector<Steps>& loads);

}  // namespace crewline::formats::tables
