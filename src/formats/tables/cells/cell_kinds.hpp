#pragma once

#include <optional>

#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// What a cell looks like, whatever its column is for.
enum class CellKind {
  Blank,  ///< Empty, or a sign for nothing such as "-".
  Number,
  Length,  ///< A number with a unit of time.
  Percent,
  Date,
  Text,
};

CellKind kindOf(const Cell* cell);
/// A number, length, percentage or date.
bool isValue(const Cell& cell);
/// Whether the text says that there is nothing.
bool saysNothing(std::string_view text);
/// With either decimal mark, and no marks between thousands.
std::optional<double> roughNumber(std::string_view text);
/// The middle of three estimates such as "2/3/6" or "(2, 3, 6) d", with their unit.
std::optional<std::string> likeliestOfThree(std::string_view text);

}  // namespace crewline::formats::tables
