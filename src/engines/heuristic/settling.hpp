#pragma once

#include <span>
#include <vector>

#include "instance/effort.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine::heuristic {

/// What settling keeps besides the instance's rules.
struct Settlement {
  std::span<const Target> targets;  ///< None comes to cost more.
  std::vector<Amount> capacities;   ///< By resource, a limit besides its own.
  Time lastFinish = 0;
  std::vector<int> late;        ///< The tasks that go as late as they can.
  Work thoroughWork = kNoCost;  ///< After that much, gaps far from a task are passed over.
};

/// Moves the tasks of a feasible schedule, one at a time and in their modes, until each is as early
/// as it can be without leaving a target. One that is before a target moves towards it.
void settle(const Instance& instance, const Settlement& terms, Schedule& schedule, Effort& effort);

}  // namespace crewline::engine::heuristic
