#include <algorithm>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "engines/clause_learning/propagators/mode_sum.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {
namespace {

template <typename ValueOf>
void limitSum(Encoding& encoding, ValueOf valueOf, Cost allowance, Cost rate = 1,
              Term supply = {}) {
  std::vector<Quantity> quantities;
  quantities.reserve(encoding.tasks.size());
  Cost most = 0;
  for (TaskVariables& task : encoding.tasks) {
    most += quantities.emplace_back(task.modes.quantity(valueOf)).largest();
  }
  if (most <= allowance + rate * encoding.solver.trail.lower(supply)) return;
  encoding.solver.addPropagator(
      std::make_unique<ModeSum>(std::move(quantities), allowance, rate, supply));
}

void limitWork(Encoding& encoding, int index) {
  const Instance& instance = encoding.instance;
  const Resource& resource = instance.resources[index];
  const auto energy = [index](const Mode& mode) { return mode.energy(index); };
  const bool byPeak = instance.goal == Goal::ResourceCost;
  const Cost rate = byPeak ? openPeriods(instance, resource.calendar, 0, encoding.horizon)
                           : resource.mostCapacity();
  if (rate > 0) {
    limitSum(encoding, energy, 0, rate, byPeak ? encoding.peaks[index] : encoding.makespan);
  }
}

void limitSurrogate(Encoding& encoding, const Surrogate& surrogate) {
  const Instance& instance = encoding.instance;
  Cost allowance = 0;
  Cost rate = 0;
  for (int budget = 0; budget < instance.budgetCount(); ++budget) {
    allowance += surrogate.budgetWeights[budget] * instance.budgets[budget];
  }
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    rate += surrogate.resourceWeights[resource] * instance.resources[resource].mostCapacity();
  }
  const auto weight = [&](const Mode& mode) { return surrogate.weigh(mode); };
  if (rate == 0) {
    limitSum(encoding, weight, allowance);
  } else {
    limitSum(encoding, weight, allowance, rate, encoding.makespan);
  }
}

}  // namespace

void encodeSums(Encoding& encoding, const Deductions& deductions) {
  const Instance& instance = encoding.instance;
  for (int budget = 0; budget < instance.budgetCount(); ++budget) {
    limitSum(
        encoding, [budget](const Mode& mode) { return mode.spending[budget]; },
        instance.budgets[budget]);
  }
  const auto chooses = [](const TaskVariables& task) { return task.modes.options().size() > 1; };
  if (std::none_of(encoding.tasks.begin(), encoding.tasks.end(), chooses)) return;
  for (const Surrogate& surrogate : deductions.surrogates) limitSurrogate(encoding, surrogate);
  constexpr Cost kMostPairs = 2'000'000;
  if (Cost{instance.resourceCount()} * instance.taskCount() > kMostPairs) return;
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    limitWork(encoding, resource);
  }
}

}  // namespace crewline::engine::clause_learning
