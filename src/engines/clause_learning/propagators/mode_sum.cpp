#include "engines/clause_learning/propagators/mode_sum.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

ModeSum::ModeSum(std::vector<Quantity> quantities, Cost allowance, Cost rate, Term supply)
    : quantities_(std::move(quantities)), allowance_(allowance), rate_(rate), supply_(supply) {
  for (Quantity& quantity : quantities_) {
    const Cost least = quantity.levels[0].value;
    allowance_ -= least;
    for (Quantity::Level& level : quantity.levels) level.value -= least;
  }
  std::erase_if(quantities_, [](const Quantity& quantity) { return quantity.isConstant(); });
  std::stable_sort(quantities_.begin(), quantities_.end(),
                   [](const Quantity& a, const Quantity& b) { return a.largest() > b.largest(); });
  counted_.resize(quantities_.size());
}

std::vector<Propagator::Trigger> ModeSum::triggers() const {
  const int count = static_cast<int>(quantities_.size());
  std::vector<Trigger> triggers{{(-supply_).var, count}};
  for (int item = 0; item < count; ++item) quantities_[item].addTriggers(item, triggers);
  return triggers;
}

bool ModeSum::propagate(Trail& trail, std::span<const int> woken) {
  trail.work += 3 + 2 * std::ssize(woken);
  for (const int item : woken) {
    if (item == std::ssize(quantities_)) continue;
    const Cost least = quantities_[item].least(trail);
    if (least == counted_[item]) continue;
    changes_.push_back({trail.level(), item, counted_[item]});
    sum_ += least - counted_[item];
    counted_[item] = least;
  }
  const Cost slack = allowance_ + rate_ * trail.upper(supply_) - sum_;
  if (slack < 0) return trail.set(supply_ >= trail.upper(supply_) + 1, reason(kSupply));
  if (slack >= rate_ && !trail.isFixed(supply_)) {
    const Cost least = std::max<Cost>(trail.upper(supply_) - slack / rate_, trail.lower(supply_));
    trail.set(supply_ >= static_cast<Value>(least), reason(kSupply));
  }
  for (int item = 0; item < std::ssize(quantities_); ++item) {
    const Quantity& quantity = quantities_[item];
    if (quantity.largest() <= slack) break;
    ++trail.work;
    if (!trail.set(quantity.atMost(counted_[item] + slack), reason(item))) return false;
  }
  return true;
}

void ModeSum::explain(const Trail& trail, Lit lit, Reason reason, int before,
                      std::vector<Lit>& because) {
  contributions_.clear();
  trail.work += 2 * std::ssize(quantities_);
  for (int item = 0; item < std::ssize(quantities_); ++item) {
    if (item == reason.subject || counted_[item] == 0) continue;
    contributions_.add(trail, quantities_[item], before, -1, item);
  }
  Value supply = lit.bound + supply_.offset - 1;
  Cost own = 0;
  if (reason.subject != kSupply) {
    supply = trail.upperBefore(supply_, before);
    own = quantities_[reason.subject].excludedBy(lit).value;
  }
  contributions_.settle(allowance_ + rate_ * supply + 1 - own, because);
  if (reason.subject != kSupply) {
    const Cost weakest = std::min<Cost>(supply + contributions_.surplus() / rate_, kNever);
    because.push_back(supply_ <= static_cast<Value>(weakest));
  }
}

void ModeSum::backtrack(int level) {
  for (; !changes_.empty() && changes_.back().level > level; changes_.pop_back()) {
    const Change& change = changes_.back();
    sum_ += change.oldValue - counted_[change.item];
    counted_[change.item] = change.oldValue;
  }
}

}  // namespace crewline::engine::clause_learning
