#pragma once

#include <cstdint>

/// What validation lets through. The engines' integer widths rely on these.
namespace crewline::limits {

/// Any time, duration or lag, and the end of time for a project without a horizon. Twice this
/// fits in 32 bits.
constexpr std::int64_t kTime = 1'000'000'000;
/// A demand or capacity, and the sum over all tasks of the largest demand on one resource.
constexpr std::int64_t kAmount = 1'000'000'000;
/// A resource's cost, and the objective if every task ran at once.
constexpr std::int64_t kUnitCost = 1'000'000'000;
constexpr std::int64_t kTotalCost = 1'000'000'000'000'000;
/// Over the tasks that are due, the sum of the larger of their late and early costs. Times any
/// distance between two times it fits in 62 bits.
constexpr std::int64_t kDateCosts = 2'000'000'000;
constexpr std::int64_t kPriority = 1'000'000'000;
/// The shifts that one calendar, or the overlap of several, lists before it repeats.
constexpr std::int64_t kShifts = 2'000'000;
/// The same, over all calendars and the overlaps that modes work in.
constexpr std::int64_t kAllShifts = 10'000'000;

constexpr std::int64_t kTasks = 1'000'000;
constexpr std::int64_t kLinks = 10'000'000;
constexpr std::int64_t kResources = 100'000;
/// Calendars, and also the different overlaps of them that modes work in.
constexpr std::int64_t kCalendars = 20'000;
/// In one task and in the project. Each step of a duration counts as a mode.
constexpr std::int64_t kModesPerTask = 10'000;
constexpr std::int64_t kModes = 5'000'000;
/// Over all those modes: the values in their demands, and one for every budget.
constexpr std::int64_t kDemands = 50'000'000;
/// The stretches of work that pauses cut the tasks' demands into.
constexpr std::int64_t kStretches = 20'000'000;
/// Levels of groups within groups.
constexpr std::int64_t kGroupDepth = 1'000;

/// The length of a period: a leap year.
constexpr std::int64_t kPeriodSeconds = 31'622'400;
/// A timeline's start, in seconds after 1970: the years 1 to 9999.
constexpr std::int64_t kFirstDate = -62'135'596'800;
constexpr std::int64_t kLastDate = 253'402'300'799;

}  // namespace crewline::limits
