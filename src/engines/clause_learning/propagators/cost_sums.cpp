#include "engines/clause_learning/propagators/cost_sums.hpp"

namespace crewline::engine::clause_learning {

Cost CostSum::leastCost(const Trail& trail) const {
  Cost cost = 0;
  for (const Charge& charge : charges) cost += charge.price * charge.leastUnits(trail);
  return cost;
}

std::vector<Propagator::Trigger> CostSums::triggers() const {
  std::vector<Trigger> triggers;
  for (int item = 0; item < std::ssize(sums); ++item) {
    // A sum without charges must still be looked at once.
    triggers.push_back({kZero, item});
    for (const Charge& charge : sums[item].charges) triggers.push_back({charge.term.var, item});
  }
  return triggers;
}

bool CostSums::propagate(Trail& trail, std::span<const int> woken) {
  for (const int item : woken) {
    const CostSum& sum = sums[item];
    trail.work += 2 + std::ssize(sum.charges) / 2;
    const Cost slack = sum.limit - sum.leastCost(trail);
    if (slack < 0) return trail.set(kFalse, reason(item, -1));
    for (int index = 0; index < std::ssize(sum.charges); ++index) {
      const Charge& charge = sum.charges[index];
      const Value least = charge.leastUnits(trail);
      if (charge.price * (Cost{trail.upper(charge.term)} - least) <= slack) continue;
      trail.set(charge.term <= least + static_cast<Value>(slack / charge.price),
                reason(item, index));
    }
  }
  return true;
}

// What the bounds of the time cost beyond the limit is spent on dropping them, then on weakening.
void CostSums::explain(const Trail& trail, Lit lit, Reason reason, int before,
                       std::vector<Lit>& because) {
  const CostSum& sum = sums[reason.subject];
  const auto rootUnits = [&](Term term) { return std::max(0, trail.rootLower(term)); };
  Cost excess = -sum.limit - 1;
  raised_.clear();
  for (int index = 0; index < std::ssize(sum.charges); ++index) {
    const auto [term, price] = sum.charges[index];
    if (index == reason.detail) {
      excess += price * (Cost{term.offset} - lit.bound + 1);
      continue;
    }
    const Value units = std::max(0, trail.lowerBefore(term, before));
    excess += price * units;
    if (units > rootUnits(term)) raised_.push_back({term, price});
  }
  trail.work += std::ssize(sum.charges) / 2;
  const std::size_t first = because.size();
  std::size_t kept = 0;
  for (const Charge& charge : raised_) {
    const Value units = trail.lowerBefore(charge.term, before);
    if (const Cost cost = charge.price * (units - rootUnits(charge.term)); cost <= excess) {
      excess -= cost;
    } else {
      because.push_back(charge.term >= units);
      raised_[kept++] = charge;
    }
  }
  for (std::size_t index = 0; index < kept && excess > 0; ++index) {
    because[first + index].bound -= static_cast<Value>(excess / raised_[index].price);
    excess %= raised_[index].price;
  }
}

}  // namespace crewline::engine::clause_learning
