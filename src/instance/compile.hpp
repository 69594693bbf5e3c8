#pragma once

#include "instance/instance.hpp"

namespace crewline {
struct Project;
}

namespace crewline::engine {

enum class TimeScale : std::uint8_t {
  Keep,     ///< One period of the instance is one of the project.
  Coarsen,  ///< Divides time by the largest unit that loses no optimum.
};

/// The targets of the goal lateness.
std::vector<Target> dueDatesOf(const Project& project);

/// Translates a valid project, with its objective as the only goal. It drops no task, mode or link.
Instance compile(const Project& project, TimeScale scale = TimeScale::Keep);

}  // namespace crewline::engine
