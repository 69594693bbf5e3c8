#include "learning/insights/insights.hpp"

#include "instance/bounds.hpp"

namespace crewline::engine::learning {

Insights insightsInto(const Instance& instance) {
  if (instance.goal == Goal::ResourceCost) return {.leastCapacities = leastCapacities(instance)};
  return {.surrogates = findSurrogates(instance)};
}

}  // namespace crewline::engine::learning
