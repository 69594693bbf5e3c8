#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace crewline {

/// Whole periods, counted from 0.
using Time = std::int64_t;
/// Units of a resource, or of cost.
using Amount = std::int64_t;

/// The periods [begin, end).
struct Span {
  Time begin = 0;
  Time end = 0;
  bool operator==(const Span&) const = default;
};

struct Step {
  Time from = 0;
  std::int64_t value = 0;
  bool operator==(const Step&) const = default;
};

/// A value over time: ascending steps, the first from 0; the last holds for ever.
using Steps = std::vector<Step>;

inline Steps constant(std::int64_t value) {
  return {Step{0, value}};
}

/// Working time: the shifts, less `closed`, plus `opened`.
struct Calendar {
  std::string id;
  std::vector<Span> shifts;
  std::optional<Time> period;  ///< The shifts repeat with it; `closed` and `opened` do not.
  std::vector<Span> closed;
  std::vector<Span> opened;
  std::string name;
  bool operator==(const Calendar&) const = default;
};

enum class ResourceType { Renewable, Nonrenewable };

struct Resource {
  std::string id;
  Steps capacity;  ///< Empty: no limit.
  Amount cost = 1;
  std::optional<std::string> calendar;
  ResourceType type = ResourceType::Renewable;
  std::string name;
  Amount scale = 1;  ///< The amount shown as one unit: 100 when amounts are percentages.
  /// A demand above the highest capacity counts as that capacity, so its task has the resource to
  /// itself. Otherwise such a mode cannot be chosen.
  bool admitsOversized = false;
  /// The load of work that cannot move. Where it is above the capacity, it is the limit.
  Steps forcedLoad;
  bool operator==(const Resource&) const = default;
};

/// One way to do a task.
struct Mode {
  Steps duration;  ///< Working periods, looked up at the task's start.
  /// By resource id, the amount in each working period; the last holds on.
  std::map<std::string, std::vector<Amount>> demands;
  /// For a resource listed here, the working period from which each of its amounts holds instead.
  std::map<std::string, std::vector<Time>> demandFrom;
  std::optional<Time> onlyStart;  ///< The mode can be chosen for no other start.
  /// A calendar without a period, such as someone's leave. The task works in none of its shifts.
  std::optional<std::string> avoids;
  bool operator==(const Mode&) const = default;
};

struct Task {
  std::string id;
  std::vector<Mode> modes;
  std::string name;
  bool pausable = false;
  Time release = 0;
  std::optional<Time> deadline;
  std::optional<std::string> calendar;

  // These five describe the task to people and are no rules. Their times may be negative: before
  // the project's start.
  std::optional<std::string> group;
  std::optional<Span> stored;  ///< The dates that the planner's file gave it.
  std::optional<Time> actualStart;
  std::optional<Time> actualFinish;
  bool hidden = false;  ///< Added by a reader to express a rule, such as a link to a summary.

  std::optional<Time> due;    ///< A finish that is wanted, not enforced.
  Amount lateCost = 1;        ///< For each period after `due`.
  Amount earlyCost = 0;       ///< For each period before it.
  std::int64_t priority = 0;  ///< Under that goal, a higher one starts sooner.
  /// It goes as late as its successors, the resources and the goals allow.
  bool asLateAsPossible = false;
  bool operator==(const Task&) const = default;
};

/// The first word names the end of `from`, the second the end of `to`.
enum class LinkType { FinishStart, StartStart, FinishFinish, StartFinish };

/// lag <= (end of `to`) - (end of `from`) <= maxLag.
struct Link {
  std::string from;
  std::string to;
  LinkType type = LinkType::FinishStart;
  Time lag = 0;
  std::optional<Time> maxLag;
  /// Counts the distance in this calendar's working periods. A `lag` of 0 still means "not before".
  std::optional<std::string> lagCalendar;
  bool operator==(const Link&) const = default;
};

/// Resources that are held for as long as other tasks go on, as by a level-of-effort activity. It
/// lasts from the first of the ends that start it, or from period 0 without any, to the last of
/// those that finish it.
struct Hammock {
  std::string id;
  std::map<std::string, Amount> demands;    ///< By renewable resource, in each working period.
  std::vector<std::string> startsWith;      ///< The starts of these tasks,
  std::vector<std::string> startsAfter;     ///< and the finishes of these.
  std::vector<std::string> finishesWith;    ///< The finishes of these tasks,
  std::vector<std::string> finishesBefore;  ///< and the starts of these.
  std::optional<std::string> calendar;
  std::string name;
  bool levelled = true;  ///< False: it counts in loads and peaks, but against no limit.
  bool operator==(const Hammock&) const = default;
};

/// A heading in the work breakdown.
struct Group {
  std::string id;
  std::string name;
  std::optional<std::string> parent;
  bool operator==(const Group&) const = default;
};

/// Ties periods to wall-clock time, which has no zone.
struct Timeline {
  std::int64_t start = 0;  ///< Period 0 begins this many seconds after 1970-01-01 00:00.
  std::int64_t periodSeconds = 3600;
  bool operator==(const Timeline&) const = default;
};

/// The file that a project came from, kept where writing back changes only its scheduling.
struct Source {
  std::string path;
  std::string extension;  ///< In lower case, with its dot.
  std::string bytes;
};

/// Where a sheet of a task table has its rows, so that a schedule can be written beside them.
struct TablePlace {
  std::string sheet;  ///< Empty in a text file.
  int headerRow = 0;  ///< Counts from 1; 0 without headings.
  int freeColumn =
      0;  ///< Counts from 0: the first after the table, or where Crewline wrote before.
  std::map<int, std::string> tasks;   ///< Ids by row,
  std::map<int, std::string> groups;  ///< and the same for headings.
};

/// How a project was read. It is no part of the plan, so projects compare equal whatever it holds.
struct ReadRecord {
  std::vector<std::string> warnings;  ///< Without the file's name.
  std::string columns;                ///< For a task table, what each column was taken for.
  std::shared_ptr<const Source> table;
  std::string encoding;  ///< That of `table`, if the reader was told one.
  std::vector<TablePlace> places;
  bool operator==(const ReadRecord& /*other*/) const { return true; }
};

enum class Objective { Makespan, ResourceCost, Lateness };

/// What makes one schedule better than another. The first three can be the objective.
enum class Goal {
  Makespan,
  ResourceCost,
  Lateness,
  Priority,  ///< The sum of the starts of each level of priority, the highest first.
  Change,    ///< The total movement of starts from the earlier schedule, else the stored dates.
};

constexpr Goal goalOf(Objective objective) {
  return static_cast<Goal>(objective);
}

struct Project {
  std::string name;
  Objective objective = Objective::Makespan;
  std::optional<Time> horizon;
  std::vector<Calendar> calendars;
  std::vector<Resource> resources;
  std::vector<Task> tasks;
  std::vector<Link> links;
  std::vector<Group> groups;
  std::optional<Timeline> timeline;
  std::shared_ptr<const Source> source;
  /// In order, with the objective among them. Empty: the objective alone. See `goalsOf`.
  std::vector<Goal> goals;
  std::vector<Hammock> hammocks;
  ReadRecord reading;
  bool operator==(const Project&) const = default;
};

/// The goals of a planner's file or task table: lateness, the objective, priority and change.
std::vector<Goal> plannerGoals(Objective objective);
/// The goals in force. A planner's goals follow a change of the project's objective.
std::vector<Goal> goalsOf(const Project& project);

}  // namespace crewline
