#pragma once

#include <optional>
#include <string>
#include <vector>

namespace crewline::app {

/// The command line as it was typed. Pairs are still KEY=VALUE.
struct Arguments {
  std::string command;
  std::string project;
  std::optional<std::string> result;
  std::vector<std::string> outputs;
  bool json = false;
  bool quiet = false;

  // Reading
  std::optional<std::string> objective;
  std::optional<std::string> goals;
  bool strictDates = false;
  std::optional<std::string> horizon;
  std::vector<std::string> capacities;
  std::vector<std::string> costs;
  bool ignoreCapacities = false;
  std::optional<std::string> encoding;
  std::optional<std::string> resources;
  std::vector<std::string> columns;
  std::optional<std::string> repeatedRows;
  std::optional<std::string> annotated;
  std::optional<std::string> dateOrder;
  std::optional<std::string> start;
  std::vector<std::string> addedShifts;
  std::vector<std::string> addedUnits;
  std::vector<std::string> extensions;

  // Searching; numbers are read later, all by one rule.
  std::optional<std::string> engine;
  std::optional<std::string> timeLimit;
  std::optional<std::string> workLimit;
  std::optional<std::string> threads;
  std::optional<std::string> seed;
  std::vector<std::string> settings;
  bool noExplain = false;
  std::optional<std::string> proof;

  // Replanning
  std::optional<std::string> startFrom;
  std::vector<std::string> pinned;
  std::optional<std::string> pinBefore;

  // tradeoff
  std::optional<std::string> from;
  std::optional<std::string> to;
  std::optional<std::string> downtimeCost;

  // app
  bool noBrowser = false;

  // generate
  std::string kind;

  // bench
  std::vector<std::string> files;
  std::optional<std::string> bounds;
  bool csv = false;

  /// What to print in place of running a command: the help or the version.
  std::string reply;
};

/// The line begins with the program's name. Throws InputError for bad usage.
Arguments parseArguments(const std::vector<std::string>& line);

}  // namespace crewline::app
