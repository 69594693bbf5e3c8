#pragma once

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// Splits a text file at the separator that its `sep=` line names, else at the one that brings out
/// the most known headings. Gives one sheet.
std::vector<Sheet> readCsv(const Input& input);

}  // namespace crewline::formats::tables
