#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "crewline/result.hpp"

namespace crewline::test {

struct Optimum {
  Amount objective = 0;
  std::vector<ScheduledTask> tasks;  ///< In the project's order.
};

struct TooLongToEnumerate : std::exception {};

/// The optimum of a tiny project, by trying every mode and start of every task; nothing if it has
/// no schedule. It shares no code with the product, and uses no rule of dominance. It throws
/// TooLongToEnumerate once it has tried that many runs of tasks.
std::optional<Optimum> enumerate(const Project& project, double mostTries = 1e18);

}  // namespace crewline::test
