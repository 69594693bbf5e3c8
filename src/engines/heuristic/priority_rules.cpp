#include "engines/heuristic/priority_rules.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace crewline::engine::heuristic {
namespace {

std::vector<double> negatedWorkAhead(const ModeTable& modes) {
  const std::vector<int>& order = modes.precedence().order();
  std::vector<double> keys(order.size());
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    for (const int successor : modes.precedence().successors(*task)) {
      keys[*task] = std::min(keys[*task], keys[successor]);
    }
    keys[*task] -= modes.load(modes.index(*task, modes.usable(*task)[0]));
  }
  return keys;
}

/// The least rank of the last tasks that each leads to. They rank by their earliest finish.
std::vector<double> firstChainServed(const Precedence& precedence) {
  const std::vector<int>& order = precedence.order();
  std::vector<int> lasts;
  std::ranges::copy_if(order, std::back_inserter(lasts),
                       [&](int task) { return precedence.successors(task).empty(); });
  std::ranges::stable_sort(lasts, {},
                           [&](int task) { return precedence.windows()[task].earliestFinish; });
  std::vector<double> keys(order.size(), static_cast<double>(lasts.size()));
  for (int rank = 0; rank < std::ssize(lasts); ++rank) keys[lasts[rank]] = rank;
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    for (const int successor : precedence.successors(*task))
      keys[*task] = std::min(keys[*task], keys[successor]);
  }
  return keys;
}

std::vector<double> keysOf(const ModeTable& modes, Rule rule) {
  if (rule == Rule::MostWorkAhead) return negatedWorkAhead(modes);
  if (rule == Rule::ChainByChain) return firstChainServed(modes.precedence());
  std::vector<double> keys;
  keys.reserve(modes.precedence().windows().size());
  for (const Window& window : modes.precedence().windows()) {
    const double earliest = rule == Rule::WindowMiddle ? window.earliestStart : 0;
    keys.push_back(earliest +
                   (rule == Rule::LatestFinish ? window.latestFinish : window.latestStart));
  }
  return keys;
}

/// Sorts the list by each structure's least key, raised to that of any structure before it.
void gatherStructures(const ModeTable& modes, std::vector<int>& list) {
  const Instance& instance = modes.instance();
  const Precedence& precedence = modes.precedence();
  std::vector<int> firstRank(list.size());
  for (auto rank = static_cast<int>(list.size()) - 1; rank >= 0; --rank) {
    firstRank[precedence.structure(list[rank])] = rank;
  }
  std::stable_sort(list.begin(), list.end(),
                   [&](int a, int b) { return precedence.structure(a) > precedence.structure(b); });
  for (const int task : list) {
    int& rank = firstRank[precedence.structure(task)];
    for (const int arc : instance.tasks[task].arcsIn) {
      rank = std::max(rank, firstRank[precedence.structure(instance.arcs[arc].from)]);
    }
  }
  std::stable_sort(list.begin(), list.end(), [&](int a, int b) {
    return firstRank[precedence.structure(a)] < firstRank[precedence.structure(b)];
  });
}

}  // namespace

std::vector<int> priorityList(const ModeTable& modes, Rule rule, double noise, Random& random) {
  std::vector<double> keys = keysOf(modes, rule);
  if (noise > 0 && !keys.empty()) {
    const auto [least, most] = std::minmax_element(keys.begin(), keys.end());
    const double reach = noise * (*most - *least + 1);
    for (double& key : keys) key += reach * random.fraction();
  }
  std::vector<int> list = listByKeys(modes.precedence(), std::move(keys));
  if (rule == Rule::CycleByCycle && !modes.precedence().acyclic()) gatherStructures(modes, list);
  return list;
}

std::vector<int> listByKeys(const Precedence& precedence, std::vector<double> keys) {
  std::vector<int> list = precedence.order();
  for (const int task : list) {
    for (const int predecessor : precedence.predecessors(task)) {
      keys[task] = std::max(keys[task], keys[predecessor]);
    }
  }
  std::stable_sort(list.begin(), list.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return list;
}

std::vector<int> listByStart(const Precedence& precedence, const Schedule& schedule) {
  std::vector<double> keys;
  keys.reserve(schedule.size());
  for (const Placement placement : schedule) {
    keys.push_back(placement.mode < 0 ? 0 : placement.start);
  }
  return listByKeys(precedence, std::move(keys));
}

}  // namespace crewline::engine::heuristic
