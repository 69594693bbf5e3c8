#include "formats/tables/layout/section.hpp"

#include <algorithm>

#include "crewline/errors.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {

std::string Section::place() const {
  return sheet->place(headerRow != nullptr ? headerRow->number
                      : rows.empty()       ? 1
                                           : rows.front()->number);
}

void Section::indexColumns() {
  columnsByField.clear();
  for (const Column& column : header.columns) {
    if (column.field) columnsByField[*column.field].push_back(&column);
  }
}

const Column* Section::columnAt(int index) const {
  const auto found = std::ranges::lower_bound(header.columns, index, {}, &Column::index);
  return found != header.columns.end() && found->index == index ? &*found : nullptr;
}

const std::string& Entry::text() const {
  static const std::string kEmpty;
  if (cell == nullptr) return kEmpty;
  if (cell->kind != Cell::Kind::Broken) return cell->text;
  fail(cell->text.starts_with('=')
           ? "the formula " + inQuotes(cell->text) +
                 " has no stored value; open the workbook in a spreadsheet and save it"
           : "the formula gives " + inQuotes(cell->text));
}

bool Entry::given() const {
  return cell != nullptr && !saysNothing(text());
}

bool Entry::flag(bool fallback) const {
  if (!given()) return fallback;
  const std::string key = keyOf(text());
  if (isListed(key, "yes y true 1 x ✓ ja j wahr oui vrai si sim tak да истина 是 はい"))
    return true;
  if (isListed(key, "no n false 0 nein falsch non faux nao nee nie nej нет ложь 否 いいえ"))
    return false;
  fail(inQuotes(text()) + " is neither yes nor no");
}

void Entry::fail(const std::string& cause) const {
  throw InputError(sheet->place(row) + (column != nullptr ? ", " + column->label() : "") + ": " +
                   cause);
}

Entry Record::operator[](Field field) const {
  const auto found = section->columnsByField.find(field);
  if (found == section->columnsByField.end()) return {section->sheet, row->number};
  return at(*found->second.front());
}

std::vector<Entry> Record::all(Field field) const {
  std::vector<Entry> entries;
  const auto found = section->columnsByField.find(field);
  if (found == section->columnsByField.end()) return entries;
  entries.reserve(found->second.size());
  for (const Column* column : found->second) entries.push_back(at(*column));
  return entries;
}

Entry Record::at(const Column& column) const {
  return {section->sheet, row->number, &column, row->at(column.index)};
}

int Record::knownCells() const {
  return std::count_if(row->cells.begin(), row->cells.end(), [this](const Cell& cell) {
    const Column* column = section->columnAt(cell.column);
    return column != nullptr && column->field && column->field != Field::Ignored;
  });
}

}  // namespace crewline::formats::tables
