#include "solve/frontier.hpp"

#include <algorithm>

namespace crewline::engine {

Frontier::Frontier(crewline::Time first, crewline::Time last, crewline::Amount floor)
    : first_(first), last_(last), bounds_{{last, floor}} {}

void Frontier::addSchedule(Result result) {
  const crewline::Time horizon = std::max(first_, *result.makespan);
  const auto later = schedules_.upper_bound(horizon);
  if (later != schedules_.begin() && std::prev(later)->second.objective <= result.objective) return;
  std::erase_if(schedules_, [&](const auto& known) {
    return known.first >= horizon && known.second.objective >= result.objective;
  });
  schedules_.emplace(horizon, std::move(result));
}

void Frontier::addBound(crewline::Time horizon, crewline::Amount bound) {
  horizon = std::min(horizon, last_);
  if (bound <= boundAt(horizon)) return;
  std::erase_if(bounds_,
                [&](const auto& known) { return known.first <= horizon && known.second <= bound; });
  bounds_.emplace(horizon, bound);
}

crewline::Amount Frontier::boundAt(crewline::Time horizon) const {
  return bounds_.lower_bound(horizon)->second;
}

std::vector<Frontier::Stretch> Frontier::stretches() const {
  std::vector<Stretch> all{{first_, last_}};
  for (const auto& [horizon, result] : schedules_) {
    all.back().last = horizon - 1;
    if (horizon == first_) all.pop_back();
    all.push_back({horizon, last_, *result.objective, &result});
  }
  return all;
}

crewline::Time Frontier::firstUnproven(const Stretch& stretch) const {
  crewline::Time first = stretch.first;
  for (auto known = bounds_.lower_bound(first); known->second >= stretch.cost; ++known) {
    first = known->first + 1;
  }
  return first;
}

}  // namespace crewline::engine
