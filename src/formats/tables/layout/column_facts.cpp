#include "formats/tables/layout/column_facts.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <unordered_set>

#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/roles.hpp"

namespace crewline::formats::tables {

bool ColumnFacts::holds(std::initializer_list<CellKind> wanted) const {
  int sum = 0;
  for (const CellKind kind : wanted) sum += count(kind);
  return sum > 0 && 10 * sum >= 9 * filled - 5;
}

std::optional<double> ColumnFacts::numberIn(std::size_t row) const {
  return cells[row] == nullptr ? std::nullopt : roughNumber(cells[row]->text);
}

bool ColumnFacts::countsUp() const {
  std::optional<double> last;
  std::set<double> steps;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const std::optional<double> number = numberIn(row);
    if (cells[row] == nullptr || (number && number == last)) continue;
    if (!number || *number != std::floor(*number) || number < last) return false;
    if (last) steps.insert(*number - *last);
    last = number;
  }
  // A row may have been deleted here and there.
  return steps.size() == 1 || (distinct >= 8 && steps.contains(1) && distinct == filled);
}

bool ColumnFacts::isOutline() const {
  std::vector<int> last;
  int dotted = 0;
  for (const Cell* cell : cells) {
    if (cell == nullptr) continue;
    std::vector<int> parts;
    for (const std::string_view part : splitList(cell->text, "."))
      parts.push_back(wholly<int>(part).value_or(-1));
    if (parts <= last || std::ranges::count(parts, -1) > 0) return false;
    dotted += parts.size() > 1 ? 1 : 0;
    last = std::move(parts);
  }
  return dotted >= 4;
}

bool ColumnFacts::liesWithin(const ColumnFacts& other) const {
  return std::ranges::equal(cells, other.cells, [](const Cell* own, const Cell* theirs) {
    return own == nullptr || theirs != nullptr;
  });
}

TableFacts::TableFacts(Section& table) : sheet(*table.sheet) {
  // Beyond these, a sheet holds a chart drawn in cells.
  constexpr std::size_t kMostColumns = 80;
  constexpr std::size_t kMostRows = 20'000;
  std::vector<const Row*> rows;
  std::set<int> used;
  for (const Row* row : table.rows) {
    if (row->cells.size() < 2 || isTotalLabel(row->cells.front().text) || rows.size() == kMostRows)
      continue;
    rows.push_back(row);
    rowNumbers.push_back(row->number);
    for (const Cell& cell : row->cells) used.insert(cell.column);
  }
  std::vector<Column>& all = table.header.columns;
  for (const Column& column : all) used.erase(column.index);
  for (const int index : used) all.push_back({index});
  std::ranges::sort(all, {}, &Column::index);
  for (Column& column : all) {
    if (columns.size() >= kMostColumns && !column.field) continue;
    ColumnFacts& facts = columns.emplace_back(ColumnFacts{&column});
    std::unordered_set<std::string_view> texts;
    for (const Row* row : rows) {
      const Cell* cell = row->at(column.index);
      const CellKind kind = kindOf(cell);
      ++facts.kinds.at(static_cast<std::size_t>(kind));
      facts.cells.push_back(kind == CellKind::Blank ? nullptr : cell);
      if (kind == CellKind::Blank) continue;
      texts.insert(cell->text);
      facts.meanLength +=
          (static_cast<double>(cell->text.size()) - facts.meanLength) / ++facts.filled;
    }
    facts.distinct = static_cast<int>(texts.size());
  }
}

const ColumnFacts* TableFacts::with(Field field) const {
  const auto found =
      std::ranges::find(columns, field, [](const ColumnFacts& one) { return one.column->field; });
  return found == columns.end() ? nullptr : &*found;
}

Doubt doubtAbout(const ColumnFacts& facts, std::string looksLike,
                 std::initializer_list<Field> roles) {
  Doubt doubt{facts.column, std::move(looksLike)};
  for (const Field role : roles) {
    doubt.flags += fmt::format("{}--column {}={}", doubt.flags.empty() ? "" : " or ", roleOf(role),
                               columnLetters(facts.column->index));
  }
  return doubt;
}

}  // namespace crewline::formats::tables
