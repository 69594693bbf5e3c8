#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/tables/layout/book.hpp"
#include "formats/tables/layout/name_index.hpp"

namespace crewline::formats::tables {

/// The rows of the task table that describe one task or heading.
struct TaskRows {
  std::string id;
  std::string name;
  std::vector<Record> modes;  ///< At least one.
  bool isLabel = false;       ///< A line of text that nothing can refer to.

  /// Its rows are one crew, not a choice: the first has the duration.
  bool isCrew = false;
  bool onlyLinksRepeat = false;  ///< Its further rows add nothing but links.

  /// The field, from whichever row gives it. Throws InputError if two rows disagree.
  Entry operator[](Field field) const;
};

struct TaskList {
  std::vector<TaskRows> tasks;
  NameIndex names;
  /// Where sheets repeat each other's ids, a task's id begins with its sheet, which knows it
  /// without.
  std::map<const Sheet*, NameIndex> bySheet;

  [[nodiscard]] const NameIndex& namesOn(const Sheet& sheet) const {
    return bySheet.contains(&sheet) ? bySheet.at(&sheet) : names;
  }
};

/// Gathers each task's rows, and leaves out totals and notes.
TaskList listTasks(const Book& book, RepeatedRows repeated, planner::Notes& notes);

}  // namespace crewline::formats::tables
