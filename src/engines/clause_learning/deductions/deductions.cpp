#include "engines/clause_learning/deductions/deductions.hpp"

#include "bounds/quick_bound.hpp"

namespace crewline::engine::clause_learning {

Deductions deduce(const Instance& instance) {
  if (instance.goal == Goal::ResourceCost) return {.leastCapacities = leastCapacities(instance)};
  return {.surrogates = findSurrogates(instance)};
}

}  // namespace crewline::engine::clause_learning
