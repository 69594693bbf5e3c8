#pragma once

#include <deque>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"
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
  const Row* headerRow = nullptr;
  Header header;
  std::vector<const Row*> rows;
  std::map<Field, std::vector<const Column*>> columnsByField;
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

/// The tables and settings found on some sheets. A sheet may hold several tables, one below the
/// other; of the sheets with tables on one subject, the one that fits best is used.
class Book {
 public:
  /// Throws InputError if there is no task table. The sheets of a resource file come last.
  Book(std::vector<Sheet> sheets, const Input& input);
  Book(const Book&) = delete;
  Book& operator=(const Book&) = delete;

  [[nodiscard]] const std::vector<Record>& records(Subject subject) const {
    return records_.at(subject);
  }
  /// The given entries of these fields, in all tables.
  [[nodiscard]] std::vector<Entry> entries(std::initializer_list<Field> fields) const;
  [[nodiscard]] Entry setting(Setting which) const;

  /// Names the sheets and columns that hold something and were not read, bar `alsoRead`.
  void warnOfUnread(const std::set<const Column*>& alsoRead) const;

 private:
  void scan(const Sheet& sheet);
  void takeSetting(const Sheet& sheet, const Row& row);
  void choose(Subject subject);
  void checkShape(const Section& section) const;
  [[noreturn]] void failWithoutTasks() const;

  const Input& input_;
  std::vector<Sheet> sheets_;
  std::deque<Section> sections_;
  std::set<const Section*> used_;
  std::map<Subject, std::vector<Record>> records_;
  std::deque<Column> labels_;
  std::map<Setting, Entry> settings_;
};

}  // namespace crewline::formats::tables
