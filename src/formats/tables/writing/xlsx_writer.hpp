#pragma once

#include <string>
#include <vector>

#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// The bytes of a workbook with a sheet for each table. Text is never stored as a formula.
std::string writeWorkbook(const std::vector<Table>& tables);

}  // namespace crewline::formats::tables
