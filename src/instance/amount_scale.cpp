#include "instance/amount_scale.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "instance/amounts.hpp"
#include "instance/clocks.hpp"

namespace crewline::engine {
namespace {

/// By old amount, the new one.
using Rescaling = std::map<Amount, Amount>;

/// Goes through the sums of new amounts, each with the least and the most that it can stand for.
bool allowsTheSameSets(const Rescaling& amounts, Amount capacity, Amount smaller) {
  std::vector<Cost> least(2 * smaller + 1, kNoCost);
  std::vector<Cost> most(least.size(), 0);
  least[0] = 0;
  for (Amount sum = 0; sum <= smaller; ++sum) {
    if (least[sum] == kNoCost) continue;
    if (most[sum] > capacity) return false;
    for (const auto& [old, now] : amounts) {
      least[sum + now] = std::min(least[sum + now], least[sum] + old);
      most[sum + now] = std::max(most[sum + now], most[sum] + old);
    }
  }
  return *std::min_element(least.begin() + smaller + 1, least.end()) > capacity;
}

/// Tries each capacity that fits a byte, with the amounts in proportion. False if none will do.
bool roundToByte(Rescaling& amounts, Amount& capacity) {
  constexpr Amount kByte = std::numeric_limits<std::int8_t>::max();
  constexpr std::size_t kMostAmounts = 32;
  if (capacity <= kByte || amounts.empty() || amounts.size() > kMostAmounts ||
      amounts.rbegin()->first > capacity) {
    return false;
  }
  for (Amount smaller = 1; smaller <= kByte; ++smaller) {
    for (auto& [old, now] : amounts) {
      now = static_cast<Amount>((Cost{old} * smaller + capacity / 2) / capacity);
    }
    if (amounts.begin()->second > 0 && allowsTheSameSets(amounts, capacity, smaller)) {
      capacity = smaller;
      return true;
    }
  }
  return false;
}

template <typename Visit>
void forEachUse(Instance& instance, Visit visit) {
  for (Task& task : instance.tasks) {
    for (Mode& mode : task.modes) std::ranges::for_each(mode.uses, visit);
  }
  for (Hammock& hammock : instance.hammocks) std::ranges::for_each(hammock.uses, visit);
}

}  // namespace

void shrinkAmounts(Instance& instance) {
  // Rounding only speeds up the vector code, which takes few resources.
  constexpr int kMostRounded = 64;
  const std::vector<Amount> units = amountUnits(instance);
  std::vector<Rescaling> rescalings(instance.resourceCount());
  forEachUse(instance, [&](Use& use) {
    use.amount /= units[use.resource];
    if (instance.resourceCount() <= kMostRounded) rescalings[use.resource].try_emplace(use.amount);
  });
  for (int index = 0; index < instance.resourceCount(); ++index) {
    std::vector<CapacityStep>& steps = instance.resources[index].capacity;
    for (CapacityStep& step : steps) step.amount /= units[index];
    steps = onClock(nullptr, steps);
    if (steps.size() > 1 || !roundToByte(rescalings[index], steps[0].amount)) {
      rescalings[index].clear();
    }
  }
  forEachUse(instance, [&](Use& use) {
    if (!rescalings[use.resource].empty()) use.amount = rescalings[use.resource].at(use.amount);
  });
}

}  // namespace crewline::engine
