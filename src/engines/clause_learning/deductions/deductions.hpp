#pragma once

#include <vector>

#include "bounds/workload.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// A weighted sum of the budgets and of the resources' work, which sees what none sees alone.
struct Surrogate {
  std::vector<Cost> resourceWeights;
  std::vector<Cost> budgetWeights;

  [[nodiscard]] Cost weigh(const Mode& mode) const;
};

/// Proven facts about an instance that are too dear to derive again for each encoding. They also
/// hold once arcs or time limits are added to it.
struct Deductions {
  std::vector<Amount> leastCapacities;  ///< By resource, for resource cost.
  std::vector<Surrogate> surrogates;
  /// Only for a search close to the bound, where they leave little room.
  std::vector<Workload> bottlenecks;
};

Deductions deduce(const Instance& instance);

/// For makespan, the weights under which the cheapest modes need the most time.
std::vector<Surrogate> findSurrogates(const Instance& instance);

}  // namespace crewline::engine::clause_learning
