#pragma once

#include "instance/instance.hpp"

namespace crewline::engine {

enum class Presolve : std::uint8_t {
  KeepSchedules,  ///< Drops only what no schedule uses.
  KeepAnOptimum,  ///< Also drops modes that another one beats in every respect.
};

/// Drops modes, budgets and arcs that do not matter. Tasks and resources
/// keep their numbers. It leaves a task's last mode, so proving infeasibility is the engines' job.
void presolve(Instance& instance, Presolve aim);

}  // namespace crewline::engine
