#include "engines/heuristic/priority_rules.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "instance/targets.hpp"
#include "instance/timing.hpp"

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

/// The windows, ending where a task would make a target later than it has to be.
std::vector<Window> wantedWindows(const ModeTable& modes) {
  const Instance& instance = modes.instance();
  const Wishes wishes(instance, instance.targets);
  std::vector<Window> windows = modes.precedence().windows();
  Cost reach = 1;
  for (const Window& window : windows) reach = std::max<Cost>(reach, window.earliestFinish);
  for (const Target& target : instance.targets)
    reach = std::max<Cost>(reach, lastTimeBy(instance, target.end, target.time));
  const std::vector<int>& order = modes.precedence().order();
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    Window& window = windows[*task];
    const Window& wish = wishes.of(*task);
    Window room{
        0, 0, std::min(window.latestStart, wish.latestStart),
        static_cast<Time>(std::min<Cost>({window.latestFinish, wish.latestFinish, 2 * reach}))};
    for (const int index : instance.tasks[*task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      Time& latest = arc.fromEnd == End::Start ? room.latestStart : room.latestFinish;
      latest = std::min(latest, latestTail(instance, arc, windows[arc.to].latest(arc.toEnd)));
    }
    const Mode& mode = instance.tasks[*task].modes[modes.usable(*task)[0]];
    window.latestStart = std::max(window.earliestStart, startsWithin(instance, mode, room).last);
    window.latestFinish = finishOf(instance, mode, window.latestStart);
  }
  return windows;
}

/// Target by target, each with all that it waits for. They rank by their dates or by the work that
/// they need for each unit of cost.
std::vector<double> firstTargetServed(const ModeTable& modes, bool byDate, double noise,
                                      Random& random) {
  const Instance& instance = modes.instance();
  const Precedence& precedence = modes.precedence();
  const std::vector<Window> windows = wantedWindows(modes);
  std::vector<double> work(instance.tasks.size());
  for (const int task : precedence.order()) {
    for (const int before : precedence.predecessors(task))
      work[task] = std::max(work[task], work[before]);
    work[task] += modes.load(modes.index(task, modes.usable(task)[0]));
  }
  std::vector<std::pair<double, int>> ranked;
  for (const Target& target : instance.targets) {
    if (target.lateCost == 0) continue;
    ranked.emplace_back(byDate ? windows[target.task].latestFinish
                               : work[target.task] / static_cast<double>(target.lateCost),
                        target.task);
  }
  std::ranges::sort(ranked);
  const auto count = static_cast<double>(ranked.size());
  std::vector<double> keys(work.size(), 2 * count);
  for (int rank = 0; rank < std::ssize(ranked); ++rank) {
    keys[ranked[rank].second] = rank + noise * count * random.fraction();
  }
  for (auto task = precedence.order().rbegin(); task != precedence.order().rend(); ++task) {
    for (const int after : precedence.successors(*task))
      keys[*task] = std::min(keys[*task], keys[after]);
  }
  for (int task = 0; task < instance.taskCount(); ++task)
    keys[task] += windows[task].latestStart / double{kNever};
  return keys;
}

std::vector<double> keysOf(const ModeTable& modes, Rule rule) {
  if (rule == Rule::MostWorkAhead) return negatedWorkAhead(modes);
  if (rule == Rule::ChainByChain) return firstChainServed(modes.precedence());
  std::vector<Window> wanted;
  if (modes.instance().goal == Goal::Deviation) wanted = wantedWindows(modes);
  std::vector<double> keys;
  keys.reserve(modes.precedence().windows().size());
  for (const Window& window : wanted.empty() ? modes.precedence().windows() : wanted) {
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
  if (modes.instance().goal == Goal::Deviation &&
      (rule == Rule::MostWorkAhead || rule == Rule::ChainByChain)) {
    return listByKeys(modes.precedence(),
                      firstTargetServed(modes, rule == Rule::ChainByChain, noise * noise, random));
  }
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
