#pragma once

#include <deque>
#include <initializer_list>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/format.hpp"
#include "formats/tables/grid/sheet.hpp"
#include "formats/tables/layout/blocks.hpp"
#include "formats/tables/layout/headings.hpp"
#include "formats/tables/layout/recognise.hpp"
#include "formats/tables/layout/section.hpp"

namespace crewline::formats::tables {

/// The tables and settings found on some sheets. A sheet may hold several tables, one below the
/// other; of the sheets with tables on one subject, the one that fits best is used, with any
/// that list further tasks under the same headings.
class Book {
 public:
  /// Sees each table that is tried as the tasks, and whether its columns were settled.
  using Observer = std::function<void(const Section& table, bool settled)>;

  /// Throws InputError if there is no task table. The sheets of a resource file come last.
  Book(std::vector<Sheet> sheets, const Input& input, Observer observer = {});
  Book(const Book&) = delete;
  Book& operator=(const Book&) = delete;

  [[nodiscard]] const std::vector<Record>& records(Subject subject) const {
    return records_.at(subject);
  }
  /// The given entries of these fields, in all tables.
  [[nodiscard]] std::vector<Entry> entries(std::initializer_list<Field> fields) const;
  [[nodiscard]] Entry setting(Setting which) const;

  /// The tables of tasks that were read.
  [[nodiscard]] const std::vector<const Section*>& taskTables() const { return taskTables_; }
  /// Names the sheets and columns that hold something and were not read, bar `alsoRead`.
  void warnOfUnread(const std::set<const Column*>& alsoRead) const;

 private:
  void scan(const Sheet& sheet);
  bool takeSetting(const Sheet& sheet, const Row& row);
  void choose(Subject subject);
  void checkShape(const Section& section) const;
  [[nodiscard]] Section* bestFor(Subject subject);
  [[nodiscard]] Surroundings surroundingsOf(const std::vector<const Row*>& tasks) const;
  /// Makes a task table of one of the blocks, or throws InputError.
  Section& inferTasks(Surroundings& around);
  std::vector<std::string> recognise(Section& table, Surroundings& around) const;
  void chooseTasks();
  void addSideTables(const Section& tasks);
  void use(Section& section);
  void warnAt(const Section& section, const std::string& message) const;

  const Input& input_;
  Observer observer_;
  std::vector<Sheet> sheets_;
  std::deque<Section> sections_;
  std::vector<Block> blocks_;  // What no known headings make a table of.
  std::vector<const Section*> taskTables_;
  std::set<const Section*> used_;
  std::map<Subject, std::vector<Record>> records_;
  std::deque<Column> labels_;
  std::map<Setting, Entry> settings_;
};

}  // namespace crewline::formats::tables
