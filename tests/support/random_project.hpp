#pragma once

#include <cstdint>

#include "crewline/project.hpp"

namespace crewline::test {

/// What a random project may hold. With every switch off it is a plain one: one mode a task,
/// constant capacities, finish-to-start links without lags, and a horizon.
struct Features {
  int tasks = 6;  ///< At most; enumeration slows sharply past 7.
  int resources = 2;
  bool resourceCost = false;
  bool noHorizon = false;  ///< Only under the makespan objective.
  bool modes = false;
  bool budgets = false;
  bool calendars = false;           ///< Periodic ones, on resources and tasks.
  bool irregularCalendars = false;  ///< Also finite ones, and closed and opened spans.
  bool pausable = false;
  bool profiles = false;
  bool capacitySteps = false;
  bool varyingDurations = false;  ///< They depend on the start.
  bool overtaking = false;        ///< With those: a later start may finish earlier.
  bool linkTypes = false;
  bool lags = false;
  bool negativeLags = false;
  bool maxLags = false;
  bool lagCalendars = false;
  bool cycles = false;  ///< Links backwards and from a task to itself.
  bool releases = false;
  bool deadlines = false;
  bool zeroDurations = false;
  bool zeroAmounts = false;  ///< Costs, capacities and listed demands of 0; no capacity at all.
  /// Each task has one mode and one resource, and each resource its own periodic calendar if there
  /// are calendars; no task has one.
  bool turnaround = false;
  /// As planners' files have it: every task pauses on a calendar of its own, lags count working
  /// time, and some milestones wait for it behind a gate. Without `calendars` there is one
  /// calendar.
  bool workingWeek = false;
  bool phases = false;  ///< Every path passes the middle task.
  /// Multiplies every time. Deadlines and the horizon may fall between its multiples.
  int timeFactor = 1;

  /// A selection that differs from seed to seed, under either objective.
  static Features mixed(std::uint64_t seed);
};

/// A tiny valid project, the same on every platform. Its deadlines, horizon and maximum lags lie
/// close around one schedule, so that most are feasible and their rules matter.
Project randomProject(std::uint64_t seed, const Features& features = {});

/// Gives some tasks due dates, priorities and stored dates, which need not keep any rule. Only
/// with `earliness` do some cost when they are early.
void addWishes(Project& project, std::uint64_t seed, bool earliness);

/// Multiplies every capacity and demand.
void multiplyAmounts(Project& project, Amount factor);

}  // namespace crewline::test
