#pragma once

#include <vector>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The project that the input's sheets describe, with the resource file that its options name.
Project readProject(const Input& input);

/// The sheets of a workbook or text file, as its extension says.
std::vector<Sheet> readSheets(const Input& input);

}  // namespace crewline::formats::tables
