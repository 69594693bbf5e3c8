#pragma once

#include <optional>
#include <vector>

#include "crewline/result.hpp"

namespace crewline::test {

struct Optimum {
  Amount objective = 0;
  std::vector<ScheduledTask> tasks;  ///< In the project's order.
};

/// The optimum of a tiny project, by trying every mode and start of every task; nothing if it has
/// no schedule. It shares no code with the product, and uses no rule of dominance.
std::optional<Optimum> enumerate(const Project& project);

}  // namespace crewline::test
