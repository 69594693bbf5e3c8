#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "crewline/project.hpp"
#include "crewline/result.hpp"
#include "crewline/tradeoff.hpp"

namespace crewline {

/// Receives whatever a reader or writer approximated, assumed or left out.
using WarningHandler = std::function<void(const std::string&)>;

/// What the rows of a task table that share an id are.
enum class RepeatedRows { Modes, Crew };

struct ReadOptions {
  /// Replacements by resource id or name, in the units that the planner sees.
  std::map<std::string, double> capacities;
  std::map<std::string, double> costs;
  bool ignoreCapacities = false;  ///< Drops the file's renewable limits; `capacities` still hold.
  std::optional<std::string> encoding;   ///< An iconv name, in place of detection.
  std::optional<std::string> resources;  ///< The path of a resource table for a task table.
  std::optional<std::string> dateOrder;  ///< "dmy" or "mdy", for a table's ambiguous dates.
  std::optional<std::string> start;      ///< When a project with dates is to start.
  std::optional<Objective> objective;
  std::optional<std::string> horizon;  ///< A number of periods or an ISO date.
  WarningHandler onWarning;
  std::vector<Goal> goals;   ///< If any, they replace the project's.
  bool strictDates = false;  ///< Makes every due date a deadline.
  /// For a task table, pairs of a role, such as "duration", and a column's heading or letter.
  std::vector<std::pair<std::string, std::string>> columns;
  RepeatedRows repeatedRows = RepeatedRows::Modes;
  /// Pairs of a calendar, or "*" for all, and more working time, such as "Sun 07:00-17:00".
  std::vector<std::pair<std::string, std::string>> addedShifts;
  std::map<std::string, double> addedUnits;  ///< By resource, on top of its limits.
  /// By task id, more working time, such as "2d" or "4h"; a plain number counts periods.
  std::map<std::string, std::string> extensions;
};

struct TableColumn {
  std::string letter;
  std::string heading;
  std::string role;                ///< As in `ReadOptions::columns`; empty if it has none.
  std::vector<std::string> cells;  ///< Those of the first rows.
};

/// The top of a task table, with the roles that its columns had when reading went on or gave up.
struct TablePreview {
  std::string sheet;
  std::vector<TableColumn> columns;  ///< None if the file is no table, or holds none.
  std::vector<std::string> roles;    ///< All that a column can have.
};

// Formats are chosen by extension. Readers throw InputError. Writers throw UnsupportedError when
// the format cannot hold the content and OutputError when the file cannot be written.

/// A valid project. A further extension ".gz" means that the file is compressed.
Project read(const std::string& path, const ReadOptions& options = {});
/// A JSON result. If it was made with another start date or period than `timeline`, its times are
/// restated, and those before the timeline's start become 0.
Result readResult(const std::string& path, const std::optional<Timeline>& timeline = {});

void write(const std::string& path, const Project& project, const WarningHandler& onWarning = {});
void write(const std::string& path, const Project& project, const Result& result,
           const WarningHandler& onWarning = {});
void write(const std::string& path, const Project& project, const Tradeoff& curve,
           const WarningHandler& onWarning = {});

/// Writes the task table that the project was read from, with the schedule beside its rows. A
/// workbook keeps all else if `path` has its extension. `requireAnnotatable` throws its refusals.
void writeAnnotated(const std::string& path, const Project& project, const Result& result);
std::string serializeAnnotated(const std::string& name, const Project& project,
                               const Result& result);
void requireAnnotatable(const std::string& path, const Project& project);

/// Writes a workbook for a planner to fill in.
void writeTemplate(const std::string& path);

enum class Content { Project, Result, Tradeoff };

/// Throws now what `write` would throw, after a long search, for this path or format.
void requireWritable(const std::string& path, const Project& project, Content content);
/// A generous estimate of the time that `write` takes, to keep back from a time limit.
double secondsToWrite(const std::string& path, const Project& project, Content content);

// The same in memory. `name` chooses the format and begins messages; it may be just ".json".

Project parse(const std::string& name, std::string bytes, const ReadOptions& options = {});
Result parseResult(const std::string& name, std::string bytes,
                   const std::optional<Timeline>& timeline = {});
Tradeoff parseTradeoff(const std::string& name, std::string bytes);
/// Throws only if the file cannot be opened as a table, and not if `parse` refuses its cells.
TablePreview previewTable(const std::string& name, std::string bytes,
                          const ReadOptions& options = {});

std::string serialize(const std::string& name, const Project& project,
                      const WarningHandler& onWarning = {});
std::string serialize(const std::string& name, const Project& project, const Result& result,
                      const WarningHandler& onWarning = {});
std::string serialize(const std::string& name, const Project& project, const Tradeoff& curve,
                      const WarningHandler& onWarning = {});

}  // namespace crewline
