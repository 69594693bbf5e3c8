#pragma once

#include <pugixml.hpp>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The sheets of an OpenDocument spreadsheet. Throws InputError.
std::vector<Sheet> readOds(const Input& input);

/// Each "row" or each "column" of a sheet, in order, whatever groups they lie in.
std::vector<pugi::xml_node> odsLinesOf(pugi::xml_node table, const std::string& kind);
/// How many rows or cells an element stands for.
int odsRepeatsOf(pugi::xml_node node);

}  // namespace crewline::formats::tables
