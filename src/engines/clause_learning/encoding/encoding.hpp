#pragma once

#include <vector>

#include "engines/clause_learning/core/solver.hpp"
#include "engines/clause_learning/deductions/deductions.hpp"
#include "engines/clause_learning/encoding/mode_choice.hpp"
#include "engines/clause_learning/propagators/calendar_links.hpp"
#include "engines/clause_learning/propagators/cost_sums.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine::clause_learning {

struct TaskVariables {
  Term start;
  Term finish;  ///< The start plus a constant, where the task has one length.
  ModeChoice modes;
  /// Both ends are readings of this clock, on which the task never pauses; null for plain time.
  const WorkingTime* clock = nullptr;

  [[nodiscard]] Term at(End end) const { return end == End::Start ? start : finish; }
};

/// Two tasks that cannot overlap: `inOrder` says that `first` comes first, its negation `second`.
struct Ordering {
  int first;
  int second;
  Lit inOrder;
};

/// The schedules of an instance whose objective is at most a limit, as a solver's constraints.
/// Encodings of one instance and limit number their variables alike, so they can share clauses.
class Encoding {
 public:
  /// The instance must outlive it.
  Encoding(const Instance& encoded, const Deductions& deductions, Cost limit, int slotsPerVariable);

  /// At the root.
  void lowerLimit(Cost limit);
  /// At the root, after propagation.
  [[nodiscard]] Cost rootBound() const;

  /// Once all starts and modes are fixed.
  [[nodiscard]] Schedule schedule() const;
  /// Literals that describe the schedule, which need not fit the limit.
  [[nodiscard]] std::vector<Lit> describe(const Schedule& schedule) const;

  const Instance& instance;
  Time horizon;
  Solver solver;
  std::vector<TaskVariables> tasks;  ///< Empty if the limit was refuted at once.
  Term makespan;                     ///< Unless the goal is the resource cost.
  std::vector<Term> peaks;           ///< By resource, if they are paid for.
  std::vector<Ordering> orderings;
  /// By resource, the clock that all its users are on, if any.
  std::vector<const WorkingTime*> resourceClocks;
  /// Null, or what limits the costs. Unless the goal is the makespan, the first sum is the goal.
  CostSums* costs = nullptr;

 private:
  void addMakespan(std::vector<CalendarLink>& links);
};

// The parts of an encoding, each in its own file.

/// Adds the tasks and arcs; false if they cannot fit the horizon.
bool encodeTiming(Encoding& encoding, std::vector<CalendarLink>& links);
/// The sums of the goal, if it is one, and of the limits. It adds the peaks if they are paid for.
std::vector<CostSum> encodeCosts(Encoding& encoding, const Deductions& deductions, Cost limit,
                                 std::vector<CalendarLink>& links);
void encodeSums(Encoding& encoding, const Deductions& deductions);
void encodeOrderings(Encoding& encoding);
void encodeEnergy(Encoding& encoding);
void encodeIdleLimits(Encoding& encoding, const std::vector<Workload>& workloads);
/// May add links, and returns the propagators, so that they can run after the cheaper ones.
std::vector<std::unique_ptr<Propagator>> encodeResources(Encoding& encoding,
                                                         std::vector<CalendarLink>& links);

/// Keeps a term in plain time from coming before one end of the task.
void keepAfter(Solver& solver, const TaskVariables& task, End end, Term later,
               std::vector<CalendarLink>& links);

/// Makes `end` the time at which `worked` open periods have passed since `start`.
void linkAfterWork(Term start, Term end, int calendar, Time worked, Lit condition,
                   std::vector<CalendarLink>& links);

}  // namespace crewline::engine::clause_learning
