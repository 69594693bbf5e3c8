#include "engines/clause_learning/deductions/deductions.hpp"

#include "bounds/quick_bound.hpp"

namespace crewline::engine::clause_learning {

Deductions deduce(const Instance& instance) {
  Deductions deductions;
  if (instance.paysForPeaks()) deductions.leastCapacities = leastCapacities(instance);
  if (instance.goal != Goal::ResourceCost) deductions.surrogates = findSurrogates(instance);
  return deductions;
}

}  // namespace crewline::engine::clause_learning
