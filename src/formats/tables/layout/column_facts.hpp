#pragma once

#include <algorithm>
#include <array>

#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/layout/section.hpp"

namespace crewline::formats::tables {

/// What the cells of one column look like.
struct ColumnFacts {
  Column* column = nullptr;
  std::vector<const Cell*> cells;  ///< By row; null where there is nothing.
  int filled = 0;
  int distinct = 0;
  std::array<int, 6> kinds{};  ///< By CellKind.
  double meanLength = 0;

  [[nodiscard]] int count(CellKind kind) const { return kinds.at(static_cast<std::size_t>(kind)); }
  /// Nearly all that it holds is of these kinds.
  [[nodiscard]] bool holds(std::initializer_list<CellKind> wanted) const;
  [[nodiscard]] bool isFree() const { return !column->field && filled > 0; }
  [[nodiscard]] std::optional<double> numberIn(std::size_t row) const;
  /// Whole numbers that rise from row to row by one step, as ids and row numbers do.
  [[nodiscard]] bool countsUp() const;
  /// Numbers such as 1.1, 1.2 and 2.1, in the order of an outline.
  [[nodiscard]] bool isOutline() const;
  /// It holds something in no row where the other holds nothing.
  [[nodiscard]] bool liesWithin(const ColumnFacts& other) const;

  template <typename Test>
  [[nodiscard]] bool all(Test test) const {
    return std::ranges::all_of(
        cells, [&](const Cell* cell) -> bool { return cell == nullptr || test(cell->text); });
  }
  void take(Field field) const {
    column->field = field;
    column->basis = Column::ByCells;
  }
};

/// A table's columns, over those of its rows that are more than a label.
struct TableFacts {
  /// Adds a column to the header for each that has cells but no heading.
  explicit TableFacts(Section& table);

  [[nodiscard]] int rows() const { return static_cast<int>(rowNumbers.size()); }
  [[nodiscard]] const ColumnFacts* with(Field field) const;
  /// Those without a role that pass the test.
  template <typename Test>
  [[nodiscard]] std::vector<const ColumnFacts*> free(Test test) const {
    std::vector<const ColumnFacts*> found;
    for (const ColumnFacts& one : columns) {
      if (one.isFree() && test(one)) found.push_back(&one);
    }
    return found;
  }

  const Sheet& sheet;
  std::vector<int> rowNumbers;
  std::vector<ColumnFacts> columns;
};

/// A column that may have a role, which neither its cells nor its heading settle.
struct Doubt {
  const Column* column = nullptr;
  std::string looksLike;
  std::string flags;  ///< The roles that it might have, as the user would give them.
};
Doubt doubtAbout(const ColumnFacts& facts, std::string looksLike,
                 std::initializer_list<Field> roles);

}  // namespace crewline::formats::tables
