#pragma once

#include <array>
#include <map>
#include <vector>

#include "formats/tables/layout/headings.hpp"

namespace crewline::formats::tables {

/// A cell with what a message about it needs.
struct Entry {
  const Sheet* sheet = nullptr;
  int row = 0;
  const Column* column = nullptr;  ///< Null if the table has no such column.
  const Cell* cell = nullptr;      ///< Null if it is empty.

  /// Throws InputError for a formula without a value.
  [[nodiscard]] const std::string& text() const;
  /// False for an empty cell, and for one that says "NA", "none" or "-".
  [[nodiscard]] bool given() const;
  /// Yes or no; `fallback` if it is not given.
  [[nodiscard]] bool flag(bool fallback) const;
  /// Throws InputError that names the file, the row and the column.
  [[noreturn]] void fail(const std::string& cause) const;
};

/// A header and the rows below it.
struct Section {
  const Sheet* sheet = nullptr;
  const Row* headerRow = nullptr;  ///< The last of them; null if the table has no headings.
  Header header;
  std::vector<const Row*> rows;
  std::map<Field, std::vector<const Column*>> columnsByField;
  bool inferred = false;  ///< Its headings alone did not make it a table.
  /// By row, the events between which its task runs, in a network with the tasks on its arrows.
  std::map<int, std::array<std::string, 2>> arrows;

  /// The start of a message about it.
  [[nodiscard]] std::string place() const;
  /// Fills `columnsByField`.
  void indexColumns();
  [[nodiscard]] const Column* columnAt(int index) const;
};

/// A row of a table.
struct Record {
  const Section* section = nullptr;
  const Row* row = nullptr;

  Entry operator[](Field field) const;
  /// One entry for each column with that field.
  [[nodiscard]] std::vector<Entry> all(Field field) const;
  [[nodiscard]] Entry at(const Column& column) const;
  /// How many of its cells lie in known columns.
  [[nodiscard]] int knownCells() const;
};

}  // namespace crewline::formats::tables
