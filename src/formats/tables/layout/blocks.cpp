#include "formats/tables/layout/blocks.hpp"

#include <span>

#include "crewline/errors.hpp"
#include "formats/tables/cells/link_parser.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/column_facts.hpp"
#include "formats/tables/layout/roles.hpp"

namespace crewline::formats::tables {
namespace {

using Rows = std::span<const Row* const>;

/// The columns in which the first of these rows hold mostly numbers or dates.
std::set<int> valueColumnsOf(Rows rows) {
  constexpr std::size_t kMostRows = 20;
  std::map<int, std::array<int, 2>> counts;
  for (const Row* row : rows.first(std::min(kMostRows, rows.size()))) {
    for (const Cell& cell : row->cells) {
      if (row->cells.size() == 1 || saysNothing(cell.text)) continue;
      ++counts[cell.column].at(isValue(cell) || likeliestOfThree(cell.text) ? 1 : 0);
    }
  }
  std::set<int> columns;
  for (const auto& [column, count] : counts) {
    if (count[1] > 2 * count[0]) columns.insert(column);
  }
  return columns;
}

/// How many of those columns have a word in this row; none if one has a value.
int wordsOver(const Row& row, const std::set<int>& valueColumns) {
  int words = 0;
  for (const Cell& cell : row.cells) {
    if (!valueColumns.contains(cell.column)) continue;
    if (isValue(cell) || likeliestOfThree(cell.text)) return 0;
    words += saysNothing(cell.text) ? 0 : 1;
  }
  return words;
}

int widthOf(const Row& row) {
  return row.fields > 0 ? row.fields : row.cells.back().column + 1;
}

/// The headings of two rows as one. An upper heading may be merged over several columns.
std::vector<Column> joinedColumns(const Row* upper, const Row& lower) {
  std::map<int, Column> columns;
  for (const Cell& cell : lower.cells) columns[cell.column] = columnOf(cell);
  const auto isKnown = [](const Column& column) {
    return headerFor(Subject::Tasks, {column}).knownColumns() > 0;
  };
  for (const Cell& cell : upper == nullptr ? std::vector<Cell>{} : upper->cells) {
    for (int index = cell.column; index < cell.column + cell.width; ++index) {
      const Cell* below = lower.at(index);
      if (below == nullptr && index > cell.column) continue;
      const Column above = columnOf({.text = cell.text, .column = index});
      if (below == nullptr || below->text == cell.text) {
        columns[index] = above;
        continue;
      }
      Column& column = columns[index];
      const std::string key = keyOf(below->text);
      const bool unit = timeUnit(key) || (key.starts_with("in") && timeUnit(key.substr(2)));
      Column both = columnOf({.text = cell.text + " " + below->text, .column = index});
      if (!isKnown(both))
        both.key = isKnown(column) && !unit                      ? column.key
                   : isKnown(above) && (unit || cell.width == 1) ? above.key
                                                                 : both.key;
      if (unit) both.unit = timeUnit(key) ? key : key.substr(2);
      column = both;
    }
  }
  std::vector<Column> joined;
  joined.reserve(columns.size());
  for (const auto& [index, column] : columns) joined.push_back(column);
  return joined;
}

std::multiset<std::string> keysOf(const Section& table) {
  std::multiset<std::string> keys;
  for (const Column& column : table.header.columns) {
    if (!column.heading.empty() && !column.key.starts_with("crewline")) keys.insert(column.key);
  }
  return keys;
}

/// What the rows of a table hold in the column with that field, folded.
std::map<std::string, int> rowsBy(const Section& table, Field field) {
  std::map<std::string, int> rows;
  const Column* column = table.header.find(field);
  for (const Row* row : table.rows) {
    if (const Cell* cell = column == nullptr ? nullptr : row->at(column->index))
      rows.emplace(folded(cell->text), row->number);
  }
  return rows;
}

[[noreturn]] void refuseSideTable(const Section& table, const std::string& kind,
                                  const std::string& headings) {
  throw InputError(table.place() + ": this table may list " + kind +
                   ", but what its columns hold is not clear; head them " + headings);
}

bool takeAsLinks(Section& table, const TableFacts& facts, const Section& tasks) {
  const std::map<std::string, int> ids =
      rowsBy(tasks, tasks.header.has(Field::Id) ? Field::Id : Field::Name);
  const auto ends = facts.free([&](const ColumnFacts& one) {
    return 2 * one.filled > facts.rows() &&
           one.all([&](const std::string& text) { return ids.contains(folded(text)); });
  });
  if (ends.size() < 2 || tasks.header.has(Field::Predecessors) ||
      tasks.header.has(Field::Successors))
    return false;
  std::array<int, 3> orders{};
  for (int row = 0; row < facts.rows(); ++row) {
    if (ends[0]->cells[row] == nullptr || ends[1]->cells[row] == nullptr) continue;
    const int step =
        ids.at(folded(ends[1]->cells[row]->text)) - ids.at(folded(ends[0]->cells[row]->text));
    ++orders.at(step > 0 ? 0 : step < 0 ? 1 : 2);
  }
  if (orders[2] > 0) return false;
  const bool forwards = orders[0] >= orders[1];
  ends[0]->take(forwards ? Field::Predecessors : Field::Successors);
  ends[1]->take(forwards ? Field::Successors : Field::Predecessors);
  for (const ColumnFacts* one : facts.free([](const ColumnFacts& other) {
         return other.all([](const std::string& text) { return linkTypeNamed(text).has_value(); });
       }))
    one->take(Field::Type);
  const auto lags = facts.free([](const ColumnFacts& one) {
    return one.holds({CellKind::Number, CellKind::Length});
  });
  if (ends.size() > 2 || 4 * std::min(orders[0], orders[1]) > facts.rows() ||
      lags.size() > (facts.with(Field::Type) == nullptr ? 0 : 1)) {
    refuseSideTable(table, "links", R"("Predecessor", "Successor", "Type" and "Lag")");
  }
  for (const ColumnFacts* lag : lags) lag->take(Field::Lag);
  return true;
}

bool takeAsResources(Section& table, const TableFacts& facts, const Section& tasks) {
  std::string used;
  for (const Column& column : tasks.header.columns) {
    if (!column.field || column.field == Field::Demand)
      used += "\n" + folded(column.heading) + "\n";
  }
  for (const auto& [crews, row] : rowsBy(tasks, Field::Resources)) used += crews + "\n";
  const auto names = facts.free([&](const ColumnFacts& one) {
    return one.holds({CellKind::Text}) && !one.all([&](const std::string& text) {
      return used.find(folded(text)) == std::string::npos;
    });
  });
  const auto limits = facts.free([](const ColumnFacts& one) {
    return one.holds({CellKind::Number, CellKind::Percent}) && !hints(*one.column, Hint::Other);
  });
  if (names.empty() || limits.empty()) return false;
  if (names.size() > 1 || limits.size() > 1)
    refuseSideTable(table, "resources", R"("Resource", "Capacity" and "Cost")");
  names[0]->take(Field::Name);
  limits[0]->take(Field::Capacity);
  return true;
}

}  // namespace

std::vector<Block> splitAtGaps(const Block& block, const Row* header) {
  std::vector<Block> parts{{block.sheet}};
  for (std::size_t at = 0; at < block.rows.size(); ++at) {
    const Row& row = *block.rows[at];
    const std::vector<const Row*>& above = parts.back().rows;
    const bool parted = !above.empty() && row.number > above.back()->number + 1 &&
                        row.cells.size() > 1 && at + 1 < block.rows.size() &&
                        std::ranges::none_of(row.cells, isValue);
    if (parted) {
      const Row& model = header != nullptr && parts.size() == 1 ? *header : *above.front();
      const int words =
          wordsOver(row, valueColumnsOf(Rows(above).last(std::min<std::size_t>(above.size(), 20))));
      const bool reshaped =
          widthOf(row) != widthOf(model) && widthOf(row) == widthOf(*block.rows[at + 1]);
      const bool heads = wordsOver(row, valueColumnsOf(Rows(block.rows).subspan(at + 1))) > 0;
      if (heads && (words > 1 || (reshaped && (words > 0 || header == nullptr))))
        parts.push_back({block.sheet});
    }
    parts.back().rows.push_back(&row);
  }
  return parts;
}

Section tableIn(const Block& block) {
  constexpr std::size_t kMostTitles = 30;
  const Rows rows = block.rows;
  std::optional<std::size_t> header;
  for (std::size_t at = 0; at < kMostTitles && at + 1 < rows.size(); ++at) {
    const Row& row = *rows[at];
    if (row.cells.size() < 2 && at > 0 && header) continue;
    if (wordsOver(row, valueColumnsOf(rows.subspan(at + 1))) == 0) {
      // The rows of the table have begun.
      if (row.cells.size() > 2 && std::ranges::any_of(row.cells, isValue) &&
          widthOf(row) >= widthOf(*rows[at + 1]))
        break;
    } else if (row.cells.size() > 1 &&
               (!header || row.cells.size() > rows[*header]->cells.size())) {
      header = at;
    }
  }
  Section table{.sheet = block.sheet, .inferred = true};
  const auto isWide = [](const Row* row) { return row->cells.size() > 1; };
  table.rows = {header ? rows.begin() + *header + 1 : std::ranges::find_if(rows, isWide),
                rows.end()};
  if (!header) return table;
  table.headerRow = rows[*header];
  const Row* above = *header > 0 ? rows[*header - 1] : nullptr;
  const bool twoRows = above != nullptr && isWide(above) &&
                       above->number + 1 == table.headerRow->number &&
                       std::ranges::none_of(above->cells, isValue);
  table.header =
      headerFor(Subject::Tasks, joinedColumns(twoRows ? above : nullptr, *table.headerRow));
  joinSecondHeader(table);
  dropRepeatedHeadings(table);
  return table;
}

void joinSecondHeader(Section& table) {
  if (table.rows.size() < 2 || table.rows.front()->number != table.headerRow->number + 1) return;
  const Row& row = *table.rows.front();
  const auto hasDigit = [](const Cell& cell) { return std::ranges::any_of(cell.text, isDigit); };
  const std::set<int> values = valueColumnsOf(Rows(table.rows).subspan(1));
  const auto isUnit = [](const Cell& cell) {
    const std::string key = keyOf(cell.text);
    return timeUnit(key) || (key.starts_with("in") && timeUnit(key.substr(2)));
  };
  const bool units = std::ranges::any_of(
      row.cells, [&](const Cell& cell) { return values.contains(cell.column) && isUnit(cell); });
  if (std::ranges::any_of(row.cells, hasDigit) || !(units || wordsOver(row, values) > 1)) return;
  table.header = headerFor(Subject::Tasks, joinedColumns(table.headerRow, row));
  table.inferred = table.inferred || !table.header.has(Field::Duration) ||
                   !(table.header.has(Field::Id) || table.header.has(Field::Name));
  table.rows.erase(table.rows.begin());
}

void dropRepeatedHeadings(Section& table) {
  std::erase_if(table.rows, [&table](const Row* row) {
    return std::ranges::count_if(row->cells, [&table](const Cell& cell) {
             const Cell* heading = table.headerRow->at(cell.column);
             return heading != nullptr && heading->text == cell.text && !isValue(cell);
           }) > 2;
  });
}

bool hasSameHeadings(const Section& first, const Section& second) {
  return !keysOf(first).empty() && keysOf(first) == keysOf(second);
}

void adoptRoles(const Section& model, Section& table) {
  if (!hasSameHeadings(model, table)) return;
  const bool aligned = std::ranges::all_of(table.header.columns, [&](const Column& column) {
    return model.columnAt(column.index) != nullptr &&
           model.columnAt(column.index)->key == column.key;
  });
  if (aligned) table.header = model.header;
  for (Column& column : table.header.columns) {
    const auto same = std::ranges::find(model.header.columns, column.key, &Column::key);
    if (!aligned && same != model.header.columns.end()) column.field = same->field;
  }
}

std::set<std::string> labelsOf(const Section& table) {
  std::set<std::string> labels;
  for (const auto& [label, row] :
       rowsBy(table, table.header.has(Field::Name) ? Field::Name : Field::Id))
    labels.insert(label);
  return labels;
}

bool mayListResources(const Block& block) {
  const auto isShort = [](const Row* row) { return row->cells.size() <= 4; };
  return std::ranges::all_of(block.rows, isShort) && block.rows.back()->cells.size() > 1 &&
         std::ranges::any_of(block.rows.back()->cells, isValue);
}

std::optional<Section> sideTableIn(const Block& block, const Section& tasks) {
  constexpr std::size_t kWidest = 6;
  Section table = tableIn(block);
  for (Column& column : table.header.columns) column.field.reset();
  // Letters under letters do not show where a table of links has its headings.
  const std::map<std::string, int> ids =
      rowsBy(tasks, tasks.header.has(Field::Id) ? Field::Id : Field::Name);
  if (table.headerRow == nullptr && !table.rows.empty() &&
      std::ranges::none_of(table.rows.front()->cells, [&](const Cell& cell) {
        return isValue(cell) || ids.contains(folded(cell.text));
      })) {
    table.rows.erase(table.rows.begin());
  }
  const TableFacts facts(table);
  if (facts.rows() == 0 || facts.columns.size() > kWidest) return std::nullopt;
  if (takeAsLinks(table, facts, tasks)) {
    table.header.subject = Subject::Links;
  } else if (tasks.inferred && takeAsResources(table, facts, tasks)) {
    table.header.subject = Subject::Resources;
  } else {
    return std::nullopt;
  }
  return table;
}

}  // namespace crewline::formats::tables
