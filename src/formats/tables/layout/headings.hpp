#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/tables/grid/sheet.hpp"

namespace crewline::formats::tables {

/// What a table has one row for.
enum class Subject { Tasks, Resources, Links, Assignments, Calendars };

/// What a column says.
enum class Field {
  Id,
  Name,
  Duration,
  Predecessors,
  Successors,
  Resources,
  Units,
  Mode,
  Level,
  Outline,
  Parent,
  Start,
  Finish,
  Release,
  Deadline,
  Due,
  LateCost,
  EarlyCost,
  Priority,
  Constraint,
  ConstraintDate,
  Calendar,
  Pausable,
  Milestone,
  Active,
  Capacity,
  Cost,
  Type,
  From,
  Lag,
  MaxLag,
  Days,
  Hours,
  Unit,  ///< Of the duration.
  Remaining,
  Percent,
  ActualStart,
  ActualFinish,
  Demand,   ///< Amounts of the resource that the heading names.
  Ignored,  ///< By the user's word, or since Crewline wrote it.
};

/// What a label with a value beside it says, outside any table.
enum class Setting { Name, Start, Objective, Goals, Horizon, Calendar, HoursPerDay, StatusDate };

struct Column {
  int index = 0;
  std::string heading;
  std::string key;             ///< Of the heading without its unit.
  std::string unit;            ///< "days" for "Duration (days)", "%" for "Units (%)".
  std::optional<Field> field;  ///< Absent if the heading is unknown or another fits better.
  enum Basis { ByHeading, ByCells, ByUser };
  Basis basis = ByHeading;

  /// `"Dauer"`, or `column C` without a heading.
  [[nodiscard]] std::string label() const;
};

struct Header {
  Subject subject = Subject::Tasks;
  std::vector<Column> columns;  ///< By rising index.

  /// The first column with that field, or null.
  [[nodiscard]] const Column* find(Field field) const;
  [[nodiscard]] bool has(Field field) const { return find(field) != nullptr; }
  [[nodiscard]] std::size_t knownColumns() const;
};

/// The keys (see keyOf) of the capacity column in planning tools, which fill it in by themselves.
constexpr std::string_view kMaxUnitsKeys =
    "maxunits maximumunits maxunitstime maxeinheiten maxeinh capacitemax unitesmax capacidadmaxima "
    "unidadesmaximas unidmaximas unitamax maxeenheden maksliczbajednostek maxenheter максединиц "
    "最大单位 最大単位数";

/// Lists may be spread over several columns, as in "Predecessor 1" and "Predecessor 2".
bool isRepeatable(Subject subject, Field field);

/// How far down a sheet its first header is looked for.
constexpr int kMaxTitleRows = 100;

/// The row as a header, if it names all the columns that some kind of table needs.
std::optional<Header> headerOf(const Row& row);

/// A heading with its key and unit.
Column columnOf(const Cell& cell);
/// These columns with the fields that their headings name, however few.
Header headerFor(Subject subject, const std::vector<Column>& columns);
/// The most headings that any kind of table knows in the row.
std::size_t countHeadings(const Row& row);

/// Whether a row with this id or name and nothing but numbers holds the sums of the others.
bool isTotalLabel(std::string_view text);

std::optional<Setting> settingOf(std::string_view label);

}  // namespace crewline::formats::tables
