#pragma once

#include <deque>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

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
};

/// A view of one row. A column that the table lacks reads as empty; a value that cannot be read
/// throws InputError with its line and column.
class Row {
 public:
  Row(Table& table, Line& line) : table_(&table), line_(&line) {}

  /// As written, less the white space around it: for keys and codes.
  [[nodiscard]] std::string_view operator[](std::string_view column) const;
  /// With the escapes for quotes and line breaks undone.
  [[nodiscard]] std::string text(std::string_view column) const;
  [[nodiscard]] std::optional<double> number(std::string_view column) const;
  /// Hours, rounded to the minutes that Primavera counts in.
  [[nodiscard]] std::optional<Seconds> hours(std::string_view column) const;
  [[nodiscard]] std::optional<Moment> date(std::string_view column) const;
  /// "column holds value, which `problem`".
  [[noreturn]] void fail(std::string_view column, std::string_view problem) const;

  /// Adds the column if the table lacks it.
  void set(std::string_view column, std::string_view value) const;
  /// Does nothing if the table lacks the column.
  void update(std::string_view column, Moment date) const;
  void setHours(std::string_view column, Seconds time) const;

 private:
  Table* table_;
  Line* line_;
};

/// The tables of an XER file. What is not changed is written back byte for byte.
class Document {
 public:
  /// `text` is in UTF-8 or another encoding that agrees with ASCII. Throws InputError.
  explicit Document(std::string_view text);

  /// None if the table is absent. Throws InputError if it lacks a `required` column.
  std::vector<Row> rows(std::string_view table, const std::vector<std::string_view>& required = {});
  /// An empty row at the end of the table, which is added if absent.
  Row append(std::string_view table);

  [[nodiscard]] bool hasEndMark() const { return tables_.back().name == "%E"; }
  [[nodiscard]] std::string text() const;

 private:
  void add(Line line);
  void findDecimalSymbol();

  std::list<Table> tables_;  // The first holds the file's header line, the last its end mark.
};

/// As "2027-03-01 07:30".
std::string formatDate(Moment date);

}  // namespace crewline::formats::planner::xer
