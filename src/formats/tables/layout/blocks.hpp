#pragma once

#include <set>

#include "formats/tables/layout/section.hpp"

namespace crewline::formats::tables {

/// Rows that may be a table, whose headings Crewline does not know.
struct Block {
  const Sheet* sheet = nullptr;
  std::vector<const Row*> rows;
};

/// Cuts the rows wherever an empty line is followed by the headings of another table. `header`
/// stands above them, if anything is known to. The first part may have no rows.
std::vector<Block> splitAtGaps(const Block& block, const Row* header = nullptr);

/// The block as a task table: its titles left out, its headings if it has any, and its rows.
Section tableIn(const Block& block);
/// Takes a second row of headings, or of units, from the rows into the header.
void joinSecondHeader(Section& table);

/// Leaves out the rows that say the headings again, as those under a cell merged downwards do.
void dropRepeatedHeadings(Section& table);

bool hasSameHeadings(const Section& first, const Section& second);
/// Gives the columns of a further table the roles of those with the same headings.
void adoptRoles(const Section& model, Section& table);
/// The names of a task table's rows, or else their ids.
std::set<std::string> labelsOf(const Section& table);

/// Whether its rows are short, and each a name with numbers.
bool mayListResources(const Block& block);
/// The block as a table of the links between these tasks or of their resources, if its cells show
/// it to be one. Throws InputError if they leave open what it says.
std::optional<Section> sideTableIn(const Block& block, const Section& tasks);

}  // namespace crewline::formats::tables
