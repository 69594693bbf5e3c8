#include "formats/tables/layout/preview.hpp"

#include <span>

#include "crewline/errors.hpp"
#include "formats/tables/layout/book.hpp"
#include "formats/tables/layout/project_reader.hpp"
#include "formats/tables/layout/roles.hpp"

namespace crewline::formats::tables {
namespace {

TablePreview topOf(const Section& table) {
  constexpr std::size_t kRowsShown = 8;
  TablePreview top{.sheet = table.sheet->name, .roles = allRoles()};
  for (const Column& column : table.header.columns) {
    TableColumn& shown = top.columns.emplace_back(
        TableColumn{columnLetters(column.index), column.heading,
                    std::string(column.field ? roleOf(*column.field) : std::string_view())});
    for (const Row* row : std::span(table.rows).first(std::min(kRowsShown, table.rows.size()))) {
      const Cell* cell = row->at(column.index);
      shown.cells.push_back(cell == nullptr ? "" : cell->text);
    }
  }
  return top;
}

}  // namespace

TablePreview preview(const Input& input) {
  TablePreview shown;
  try {
    const Book book(readSheets(input), input, [&shown](const Section& table, bool settled) {
      if (settled || shown.columns.empty()) shown = topOf(table);
    });
  } catch (const InputError&) {
    if (shown.columns.empty()) throw;
  }
  return shown;
}

}  // namespace crewline::formats::tables
