#pragma once

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// Splits a text file at the separator that its `sep=` line names, else at the one that brings out
/// the most known headings. Gives one sheet.
std::vector<Sheet> readCsv(const Input& input);

/// The file in its own encoding, after edit(line, separator, fields) has seen the fields of each
/// row as they were typed. Line 0 has none, and comes before the first row if it is given any.
std::string editCsv(const Input& input,
                    const std::function<void(int, char, std::vector<std::string>&)>& edit);

}  // namespace crewline::formats::tables
