#include "engines/clause_learning/core/differences.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace crewline::engine::clause_learning {

void Differences::add(Var from, Var to, Value lag, Lit condition) {
  edges_.push_back({from, to, lag, condition});
  edges_.push_back({to ^ 1, from ^ 1, lag, condition});
}

bool Differences::start(Trail& trail) {
  firstEdge_.assign(trail.varCount() + 1, 0);
  for (const Edge& edge : edges_) {
    ++firstEdge_[edge.from];
    if (edge.condition != kTrue) ++firstEdge_[edge.condition.var];
  }
  std::partial_sum(firstEdge_.begin(), firstEdge_.end(), firstEdge_.begin());
  std::vector<Edge> byVariable(firstEdge_.back());
  for (const Edge& edge : edges_) {
    byVariable[--firstEdge_[edge.from]] = edge;
    if (edge.condition != kTrue) byVariable[--firstEdge_[edge.condition.var]] = edge;
  }
  edges_ = std::move(byVariable);
  for (Var var = 0; var < trail.varCount(); ++var) {
    if (!propagate(trail, var)) return false;
  }
  return true;
}

bool Differences::propagate(Trail& trail, Var var) const {
  const int end = firstEdge_[var + 1];
  trail.work += (end - firstEdge_[var]) / 2;
  const Value* const lower = trail.lowerBounds();
  for (int index = firstEdge_[var]; index < end; ++index) {
    // Few edges have anything to say. One branch for that, not three, saves a fifth of a proof.
    const auto& [from, to, lag, condition] = edges_[index];
    const Value reach = lower[from] + lag;
    const bool holds = lower[condition.var] >= condition.bound;
    const bool possible = -lower[condition.var ^ 1] >= condition.bound;
    const int acts = (static_cast<int>(holds) & static_cast<int>(reach > lower[to])) |
                     (static_cast<int>(possible) & static_cast<int>(reach > -lower[to ^ 1]));
    if (acts == 0) continue;
    // A denial shares its excess between the two bounds of the explanation, to weaken both.
    const Value excess = reach - trail.upper(to) - 1;
    const bool consistent =
        holds ? trail.set({to, reach}, {Reason::kDifference, index})
              : trail.set(~condition, {Reason::kDifference, index, lower[from] - excess / 2});
    if (!consistent) return false;
  }
  return true;
}

void Differences::explain(Lit lit, Reason reason, std::vector<Lit>& because) const {
  if (reason.subject == kCycle) {
    because.insert(because.end(), cycleConditions_.begin(), cycleConditions_.end());
    return;
  }
  const Edge& edge = edges_[reason.subject];
  if (lit.var == edge.to) {
    because.push_back({edge.from, lit.bound - edge.lag});
    if (edge.condition != kTrue) because.push_back(edge.condition);
  } else {
    because.push_back({edge.from, reason.detail});
    because.push_back(~Lit{edge.to, reason.detail + edge.lag});
  }
}

bool Differences::findCycle(const Trail& trail, int event) {
  std::unordered_map<Var, std::size_t> reachedAfter;
  cycleConditions_.clear();
  while (event >= 0 && trail[event].reason.source == Reason::kDifference) {
    const Edge& edge = edges_[trail[event].reason.subject];
    if (edge.to != trail[event].var) return false;
    // Each step back is exact, so meeting a variable again, at a lower value, closes a cycle whose
    // length is the rise between the two.
    const auto [first, fresh] = reachedAfter.emplace(edge.to, cycleConditions_.size());
    if (!fresh) {
      cycleConditions_.erase(cycleConditions_.begin(),
                             cycleConditions_.begin() + static_cast<int>(first->second));
      return true;
    }
    cycleConditions_.push_back(edge.condition);
    const Value source = trail[event].value - edge.lag;
    event = trail.latestEvent(edge.from);
    while (event >= 0 && trail[event].value > source) event = trail[event].previous;
  }
  return false;
}

bool Differences::rejectCycle(Trail& trail) {
  constexpr int kTries = 8;
  for (int event = std::max(0, trail.size() - kTries); event < trail.size(); ++event) {
    if (findCycle(trail, event)) return trail.set(kFalse, {Reason::kDifference, kCycle});
  }
  return true;
}

}  // namespace crewline::engine::clause_learning
