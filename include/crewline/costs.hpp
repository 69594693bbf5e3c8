#pragma once

#include "crewline/project.hpp"

namespace crewline {

/// Divide a resource cost by this to get the cost that a planner expects. Costs are charged on
/// amounts, so this is the `scale` that all renewable resources share, or 1 if they share none.
inline Amount costScale(const Project& project) {
  Amount shared = 0;
  for (const Resource& resource : project.resources) {
    if (resource.type != ResourceType::Renewable) continue;
    if (shared != 0 && resource.scale != shared) return 1;
    shared = resource.scale;
  }
  return shared == 0 ? 1 : shared;
}

}  // namespace crewline
