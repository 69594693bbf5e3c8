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
/// The shifts that one calendar, or the overlap of several, lists before it repeats.
constexpr std::int64_t kShifts = 2'000'000;

}  // namespace crewline::limits
