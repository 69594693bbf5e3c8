#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// `Optimal` and `Infeasible` are proven.
enum class Status { Optimal, Feasible, Infeasible, Unknown };

struct ScheduledTask {
  std::string id;
  int mode = 1;  ///< Counts from 1.
  Time start = 0;
  Time finish = 0;
  bool operator==(const ScheduledTask&) const = default;
};

/// One rule of a project, as part of a conflict or as broken by a schedule.
struct Rule {
  std::string kind;              ///< "deadline", "link", "capacity" and so on.
  std::vector<std::string> ids;  ///< The tasks or resources that it concerns.
  std::string text;              ///< A sentence in the planner's own names.
  bool operator==(const Rule&) const = default;
};

/// Rules that no schedule can keep together.
struct Conflict {
  std::vector<Rule> rules;
  bool irreducible = false;  ///< Dropping any one of them is known to end the conflict.
  bool operator==(const Conflict&) const = default;
};

struct Result {
  Status status = Status::Unknown;
  std::optional<Amount> objective;  ///< Absent without a schedule.
  std::optional<Amount> bound;      ///< A proven lower bound; absent when infeasible.
  std::optional<Time> makespan;
  std::string engine;
  double seconds = 0;
  std::map<std::string, Amount> peaks;  ///< By renewable resource.
  std::vector<ScheduledTask> tasks;     ///< In the project's order; empty without a schedule.
  std::map<std::string, double> stats;
  std::optional<Conflict> conflict;
  /// The makespan of levelling by one priority rule, as a planning tool does, if that keeps every
  /// rule.
  std::optional<Time> ruleMakespan;
  /// What sets a bound on the makespan. Its kind is "resource", "chain" or "phases".
  std::optional<Rule> boundCause;
  bool operator==(const Result&) const = default;
};

}  // namespace crewline
