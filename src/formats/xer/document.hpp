#pragma once

#include <deque>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"

namespace crewline::formats::planner::xer {

struct Line {
  std::vector<std::string> fields;  ///< The first is the tag, such as "%R".
  std::string ending;
  std::size_t number = 0;
};

struct Table {
  std::string name;
  std::deque<Line> lines;  ///< From its "%T" line on.
  std::size_t header = 0;  ///< Its "%F" line.
  std::map<std::string, std::size_t, std::less<>> columns;
  char decimalSymbol = '.';
  Notes* notes = nullptr;
  /// What messages call a column, if the rows came from another format.
  std::map<std::string, std::string, std::less<>> labels;
};

/// A view of one row. A column that the table lacks reads as empty; so does a value that cannot be
/// read, with a note of its line and column.
class Row {
 public:
  Row(Table& table, Line& line) : table_(&table), line_(&line) {}

  /// As written, less the white space around it: for keys and codes.
  [[nodiscard]] std::string_view operator[](std::string_view column) const;
  [[nodiscard]] bool hasColumn(std::string_view column) const {
    return table_->columns.contains(column);
  }
  /// With the escapes for quotes and line breaks undone.
  [[nodiscard]] std::string text(std::string_view column) const;
  [[nodiscard]] std::optional<double> number(std::string_view column) const;
  /// Hours, rounded to the minutes that Primavera counts in.
  [[nodiscard]] std::optional<Seconds> hours(std::string_view column) const;
  [[nodiscard]] std::optional<Moment> date(std::string_view column) const;
  /// Notes that the value is ignored because it `problem`.
  void skip(std::string_view column, std::string_view problem) const;
  /// "column holds value, which `problem`".
  [[noreturn]] void fail(std::string_view column, std::string_view problem) const;

  /// Adds the column if the table lacks it.
  void set(std::string_view column, std::string_view value) const;
  /// Does nothing if the table lacks the column.
  void update(std::string_view column, Moment date) const;
  void clear(std::string_view column) const;
  /// Leaves the row out from now on.
  void remove() const { *line_ = {{""}}; }
  [[nodiscard]] bool removed() const { return line_->fields.front().empty(); }
  /// Says where a row of another format came from, and what that calls a column.
  void placeAt(std::size_t line) const { line_->number = line; }
  void label(std::string_view column, const std::string& name) const {
    table_->labels.try_emplace(std::string(column), name);
  }

 private:
  [[nodiscard]] std::string complaint(std::string_view column, std::string_view problem) const;

  Table* table_;
  Line* line_;
};

/// The tables of an XER file. What is not changed is written back byte for byte.
class Document {
 public:
  /// `text` is in UTF-8 or another encoding that agrees with ASCII. Throws InputError.
  Document(std::string_view text, Notes& notes);

  /// None if the table is absent. Throws InputError if it lacks a `required` column.
  std::vector<Row> rows(std::string_view table, const std::vector<std::string_view>& required = {});
  /// An empty row at the end of the table, which if absent is added before another, or last.
  Row append(std::string_view table, std::string_view before = "%E");

  /// Also in the tables that are added later.
  void useDecimalComma();

  [[nodiscard]] bool hasEndMark() const { return tables_.back().name == "%E"; }
  [[nodiscard]] std::string text() const;

 private:
  void add(Line line);
  void findDecimalSymbol();

  Notes& notes_;
  std::list<Table> tables_;  // The first holds the file's header line, the last its end mark.
};

/// As "2027-03-01 07:30".
std::string formatDate(Moment date);

}  // namespace crewline::formats::planner::xer
