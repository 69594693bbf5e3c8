#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "crewline/project.hpp"

namespace crewline::formats::tables {

/// A cell that is not empty. Text files hold only text; a workbook says what else a cell is.
struct Cell {
  enum class Kind {
    Text,
    Number,
    Percent,  ///< `number` is 2 for 200%.
    Date,     ///< `number` counts seconds from 1970-01-01 00:00.
    Broken,   ///< A formula that failed or was never calculated; `text` says which.
  };

  Kind kind = Kind::Text;
  std::string text;  ///< What the cell shows, whatever its kind.
  double number = 0;
  int column = 0;  ///< Counts from 0.
  int indent = 0;  ///< The leading spaces that a reader took off, plus the cell's own indent.
  int width = 1;   ///< The columns that it is merged over.
};

struct Row {
  int number = 0;           ///< As the user's program shows it.
  std::vector<Cell> cells;  ///< By rising column.
  int fields = 0;           ///< In a text file, how many the line has, the empty ones too.

  /// Null if that cell is empty.
  [[nodiscard]] const Cell* at(int column) const;
  /// Adds a cell as a reader found it: trims its text, and drops it if nothing is left.
  void add(Cell cell);
};

/// A worksheet or a text file, without its empty rows.
struct Sheet {
  std::string path;
  std::string name;  ///< Empty for a text file.
  std::vector<Row> rows;
  bool hidden = false;
  bool from1904 = false;  ///< Its workbook counts days from then, not from 1900.

  /// The start of a message: `plan.xlsx: sheet "Tasks", row 4` or `plan.csv: line 4`.
  [[nodiscard]] std::string place(int rowNumber) const;
};

/// The most that one file may hold.
constexpr std::int64_t kMaxCells = 5'000'000;
/// Throws InputError past kMaxCells.
void requireFewCells(const std::string& path, std::int64_t cells);

/// Workbooks store a date as a count of days, which is wrong before March 1900 and ends with 9999.
constexpr double kSerialOf1970 = 25'569;
constexpr double kSerialOf1970From1904 = 24'107;
constexpr double kFirstTrueSerial = 61;
constexpr double kEndOfSerials = 2'958'466;

/// Cells that show as one.
struct MergedCells {
  int firstRow = 0;
  int lastRow = 0;
  int firstColumn = 0;
  int lastColumn = 0;
};

/// Repeats each merged value in the rows that it covers and that hold anything else, and notes its
/// width. `cells` counts the file's cells.
void spreadMerged(Sheet& sheet, const std::vector<MergedCells>& merges, std::int64_t& cells);

/// "A" for 0, "AA" for 26.
std::string columnLetters(int column);

/// A table to write. A cell without text is left empty.
struct Table {
  std::string name;
  std::vector<std::string> headings;  ///< May be empty.
  std::vector<std::vector<Cell>> rows;
};

Cell textCell(std::string text);
Cell numberCell(double number);
Cell dateCell(std::int64_t seconds);
/// In the units that the planner sees.
Cell amountCell(const Resource& resource, Amount amount);

/// "08:30", or "36:00" for a day and a half.
std::string clockText(std::int64_t seconds);

}  // namespace crewline::formats::tables
