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

/// One change that gives an infeasible project a schedule.
struct Remedy {
  Rule rule;            ///< The "horizon", "deadline", "capacity" or "budget" to loosen.
  Amount extra = 0;     ///< The periods or the amount to add; for deadlines, their sum.
  bool proven = false;  ///< No less would do.
  bool operator==(const Remedy&) const = default;
};

/// Rules that no schedule can keep together.
struct Conflict {
  std::vector<Rule> rules;
  bool irreducible = false;         ///< Dropping any one of them is known to end the conflict.
  std::vector<Remedy> remedies;     ///< Each is enough by itself.
  std::vector<std::string> digest;  ///< The rules for people to read: one sentence for each kind.
  bool operator==(const Conflict&) const = default;
};

struct GoalValue {
  Goal goal = Goal::Makespan;
  Amount value = 0;     ///< For priority, that of the highest level.
  bool proven = false;  ///< No schedule is better on this goal and those before it.
  bool operator==(const GoalValue&) const = default;
};

/// A task that finishes after it is due.
struct Miss {
  std::string id;
  Time by = 0;           ///< Elapsed periods.
  Time unavoidable = 0;  ///< Those of them that unlimited resources would not save.
  Rule cause;            ///< Its kind is "resource", "chain" or "dates".
  bool operator==(const Miss&) const = default;
};

struct Result {
  Status status = Status::Unknown;
  std::optional<Amount> objective;  ///< Absent without a schedule.
  /// A proven lower bound for every schedule that is no worse on the goals before the objective;
  /// absent when infeasible.
  std::optional<Amount> bound;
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
  std::vector<GoalValue> goals;  ///< In the project's order; empty without a schedule.
  std::vector<Miss> late;        ///< The largest miss first.
  /// Those that the project lets stand: of oversized tasks, forced loads and unlevelled hammocks.
  std::vector<Rule> overloads;
  bool operator==(const Result&) const = default;
};

}  // namespace crewline
