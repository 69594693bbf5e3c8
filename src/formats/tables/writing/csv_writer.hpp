#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The tables one below the other, with an empty line between them.
std::string writeCsv(const std::vector<Table>& tables, char separator);

/// Whether a spreadsheet would run this text as a formula, were it not for apostrophes in front.
/// The writer puts one more before such text, and the reader takes one off.
bool looksLikeFormula(std::string_view text);

}  // namespace crewline::formats::tables
