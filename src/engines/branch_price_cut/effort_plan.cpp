#include "engines/branch_price_cut/effort_plan.hpp"

#include <algorithm>

namespace crewline::engine::branch_price_cut {

Relaxation::Plan EffortPlan::planFor(const Domain& domain, bool isRoot, bool swept) const {
  constexpr int kMostCutRounds = 5;
  using Target = ColumnGeneration::Target;
  return {.effort = effortFor(isRoot, swept),
          .target = isRoot ? Target::Optimum : Target::WholeBound,
          .cutRounds = method_.cutsFromRoot || domain.crewsFixed() ? kMostCutRounds : 0,
          .threads = search_.setup().threads};
}

ByGrain<Work> EffortPlan::effortFor(bool isRoot, bool swept) const {
  constexpr Work kLittle = 30 * kWorkPerMillisecond;
  constexpr Work kAmple = kWorkPerSecond;
  if (method_.nodeEffort > 0) return {method_.nodeEffort, method_.nodeEffort};
  if (swept) return isRoot ? ByGrain<Work>{4 * kLittle, 2 * kLittle} : ByGrain<Work>{0, kLittle};
  const Work credit =
      static_cast<Work>(gains_ / tries_ * static_cast<double>(search_.spent())) - spent_;
  if (isRoot) return {4 * kAmple, std::clamp(credit, 4 * kLittle, 4 * kAmple)};
  return {kAmple, credit > 0 ? std::clamp(credit, kLittle, kAmple) : 0};
}

void EffortPlan::learnFrom(const Relaxation& relaxation, Cost before) {
  if (relaxation.spent().shifts == 0) return;
  const NodeBound proven = relaxation.bound();
  spent_ += relaxation.spent().shifts;
  tries_ += 1;
  gains_ += proven.by == Means::Lp && proven.value > before ? 1 : 0;
}

}  // namespace crewline::engine::branch_price_cut
