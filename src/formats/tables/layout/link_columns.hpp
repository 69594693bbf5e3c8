#pragma once

#include "formats/tables/layout/column_facts.hpp"

namespace crewline::formats::tables {

/// Finds the columns whose cells name other rows, and the column of ids that they name them by.
void recogniseLinks(const TableFacts& table, std::vector<Doubt>& doubts);

/// By row, the events at which each task begins and ends, if two columns hold those of a network
/// with its tasks on the arrows. The columns are then marked as ignored.
std::vector<std::array<std::string, 2>> recogniseArrows(const TableFacts& table);

}  // namespace crewline::formats::tables
