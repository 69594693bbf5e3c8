#include "engines/branch_price/branching.hpp"

#include <cmath>
#include <optional>

namespace crewline::engine::branch_price {
namespace {

using Branches = std::array<Decision, 2>;

Branches onColumn(const StartTable& table, int start) {
  const int task = table[start].task;
  return {{{Decision::Kind::Take, task, start}, {Decision::Kind::Avoid, task, start}}};
}

/// Less is better.
double rankOf(Branching rule, const Start& start, double value) {
  switch (rule) {
    case Branching::NearestOne:
      return -value;
    case Branching::EarliestStart:
      return start.start;
    case Branching::LatestFinish:
      return -start.finish;
    default:
      return std::abs(value - 0.5);
  }
}

/// The periods for which the mode's work would fill the resources.
double loadOf(const Instance& instance, const Mode& mode) {
  double load = 0;
  for (const Use& use : mode.uses) {
    load += static_cast<double>(use.amount) * (use.end - use.begin) /
            std::max(1, instance.resources[use.resource].mostCapacity());
  }
  return load;
}

/// Splits a task at its mean start: a heavy one that the solution smears over much of its window.
std::optional<Branches> onTime(const StartTable& table, const Domains& domains,
                               const std::vector<Share>& fractional) {
  std::optional<Branches> best;
  double highest = 0;
  for (auto first = fractional.begin(), end = first; first != fractional.end(); first = end) {
    const int task = table[first->start].task;
    double mass = 0;
    double mean = 0;
    for (; end != fractional.end() && table[end->start].task == task; ++end) {
      mass += end->value;
      mean += end->value * table[end->start].start;
    }
    mean /= mass;
    double smear = 0;
    double massBefore = 0;
    int last = -1;
    bool later = false;
    for (const Share share : std::span(first, end)) {
      const Start& start = table[share.start];
      const double load = kLpTolerance + loadOf(table.instance(), table.modeOf(start));
      smear += share.value * std::abs(start.start - mean) * load * load / domains[task].count;
      later = later || start.start > mean;
      if (start.start > mean) continue;
      massBefore += share.value;
      if (last < 0 || start.start > table[last].start) last = share.start;
    }
    if (last < 0 || !later || smear <= highest) continue;
    highest = smear;
    domains.forEach(task, [&](int start) {
      if (table[start].start <= mean && table[start].start > table[last].start) last = start;
    });
    best = {{{Decision::Kind::StartBy, task, last}, {Decision::Kind::StartAfter, task, last}}};
    if (massBefore < mass / 2) std::swap(best->front(), best->back());
  }
  return best;
}

}  // namespace

void Decision::applyTo(Domains& domains, const StartTable& table) const {
  domains.removeIf(task, [&](int other) {
    switch (kind) {
      case Kind::Take:
        return other != start;
      case Kind::Avoid:
        return other == start;
      case Kind::StartBy:
        return table[other].start > table[start].start;
      default:
        return table[other].start <= table[start].start;
    }
  });
}

std::vector<Share> fractionalShares(const std::vector<Share>& solution) {
  std::vector<Share> fractional = solution;
  std::erase_if(fractional, [](Share share) { return share.value > 1 - kLpTolerance; });
  return fractional;
}

Branches branch(Branching rule, const StartTable& table, const Domains& domains,
                const std::vector<Share>& solution) {
  std::vector<Share> fractional = fractionalShares(solution);
  if (rule == Branching::Switch) {
    const bool many = static_cast<double>(fractional.size()) > kFewFractional * table.sink();
    rule = many ? Branching::LatestFinish : Branching::NearestHalf;
  }
  std::erase_if(fractional, [&](Share share) {
    return !domains.allows(share.start) || domains.fixed(table[share.start].task);
  });
  if (rule == Branching::Split) {
    if (const std::optional<Branches> split = onTime(table, domains, fractional)) return *split;
  }
  if (!fractional.empty()) {
    const auto ahead = [&](Share a, Share b) {
      return rankOf(rule, table[a.start], a.value) < rankOf(rule, table[b.start], b.value);
    };
    return onColumn(table, std::min_element(fractional.begin(), fractional.end(), ahead)->start);
  }
  // The master has not settled the node, yet offers nothing to branch on.
  int task = 0;
  while (domains.fixed(task)) ++task;
  return onColumn(table, domains[task].first);
}

}  // namespace crewline::engine::branch_price
