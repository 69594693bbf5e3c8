#pragma once

#include <algorithm>

#include "crewline/project.hpp"
#include "model/limits.hpp"

namespace crewline {

/// Raises the limit wherever the resource is there at all, or everywhere if it never is.
inline void addToCapacity(Resource& resource, Amount amount) {
  const bool absent =
      std::ranges::count(resource.capacity, 0, &Step::value) == std::ssize(resource.capacity);
  for (Step& step : resource.capacity) {
    if (absent || step.value > 0) step.value = std::min(limits::kAmount, step.value + amount);
  }
}

}  // namespace crewline
