#pragma once

#include <vector>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The worksheets of an Office Open XML workbook, in order. A formula gives its stored value.
std::vector<Sheet> readWorkbook(const Input& input);

}  // namespace crewline::formats::tables
