#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "crewline/result.hpp"

namespace crewline::test {

struct Optimum {
  Amount objective = 0;
  std::vector<ScheduledTask> tasks;  ///< In the project's order.
  /// By goal, with one for each level of priority. Change is counted from the stored dates.
  std::vector<Amount> values;
};

/// Those values for any valid schedule.
std::vector<Amount> measure(const Project& project, const std::vector<ScheduledTask>& tasks);

struct TooLongToEnumerate : std::exception {};

/// The best schedule of a tiny project under its goals, by trying every mode and start of every
/// task; nothing if it has no schedule. It shares no code with the product, and uses no rule of
/// dominance. It throws TooLongToEnumerate once it has tried that many runs of tasks.
std::optional<Optimum> enumerate(const Project& project, double mostTries = 1e18);

}  // namespace crewline::test
