#pragma once

#include <algorithm>

#include "support/random_project.hpp"

namespace crewline::test {

/// A tiny project whose tasks need several resources and may pause, with any other rule but those
/// that the engine refuses.
inline Project tinyPlan(std::uint64_t seed) {
  Features features = Features::mixed(seed);
  features.resourceCost = features.pausable = true;
  features.profiles = features.budgets = features.turnaround = false;
  features.calendars |= seed % 3 != 0;
  features.resources = 2 + static_cast<int>(seed % 2);
  features.tasks = std::min(features.tasks, 5);
  return randomProject(seed, features);
}

}  // namespace crewline::test
