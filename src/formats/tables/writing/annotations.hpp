#pragma once

#include <map>
#include <set>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The cells to set in one sheet, each with its column, by row. Row 0 is a new first row.
struct SheetEdits {
  std::string sheet;
  std::map<int, std::vector<Cell>> rows;
  std::set<int> headerRows;
};

/// Throws UnsupportedError unless the project's own table can be written in that format.
void requireAnnotatable(const Project& project, const std::string& extension);
/// That table, with the start, finish, float and movement of each task beside its row.
std::string annotatedTable(const Project& project, const Result& result,
                           const std::string& extension);

// These change nothing else in a workbook. A cell without text is emptied.

std::string editWorkbook(const Input& input, const std::vector<SheetEdits>& edits);
std::string editOds(const Input& input, const std::vector<SheetEdits>& edits);

}  // namespace crewline::formats::tables
