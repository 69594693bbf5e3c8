#include "engines/clause_learning/propagators/cost_limit.hpp"

namespace crewline::engine::clause_learning {

void CostLimit::lowerTo(Trail& trail, Cost limit) {
  limit_ = limit;
  trail.set(revision_ >= trail.lower(revision_) + 1, {});
}

Cost CostLimit::leastCost(const Trail& trail) const {
  Cost cost = 0;
  for (const auto& [capacity, price] : capacities_) cost += price * trail.lower(capacity);
  return cost;
}

std::vector<Propagator::Trigger> CostLimit::triggers() const {
  std::vector<Trigger> triggers{{revision_.var, 0}};
  for (const PricedCapacity& priced : capacities_) triggers.push_back({priced.capacity.var, 0});
  return triggers;
}

bool CostLimit::propagate(Trail& trail, std::span<const int> /*woken*/) {
  trail.work += 2 + std::ssize(capacities_);
  const Cost slack = limit_ - leastCost(trail);
  if (slack < 0) return trail.set(kFalse, reason(-1));
  for (int item = 0; item < std::ssize(capacities_); ++item) {
    const auto& [capacity, price] = capacities_[item];
    const Cost most = trail.lower(capacity) + slack / price;
    if (most < trail.upper(capacity)) trail.set(capacity <= static_cast<Value>(most), reason(item));
  }
  return true;
}

void CostLimit::explain(const Trail& trail, Lit /*lit*/, Reason reason, int before,
                        std::vector<Lit>& because) {
  for (int item = 0; item < std::ssize(capacities_); ++item) {
    const Term capacity = capacities_[item].capacity;
    if (item != reason.subject) because.push_back(capacity >= trail.lowerBefore(capacity, before));
  }
}

}  // namespace crewline::engine::clause_learning
