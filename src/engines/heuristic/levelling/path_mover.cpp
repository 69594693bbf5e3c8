#include "engines/heuristic/levelling/path_mover.hpp"

#include <algorithm>
#include <numeric>

#include "instance/timing.hpp"

namespace crewline::engine::heuristic::levelling {

PathMover::PathMover(const ModeTable& modes, const PeriodGrid& grid, Effort& effort, Random& random)
    : instance_(modes.instance()),
      modes_(modes),
      grid_(grid),
      effort_(effort),
      random_(random),
      solver_(modes, grid, effort),
      ledger_(modes),
      seeds_(instance_.taskCount()),
      nextSeed_(seeds_.size()),
      taken_(seeds_.size()),
      placeOnPath_(seeds_.size(), -1) {
  std::iota(seeds_.begin(), seeds_.end(), 0);
}

void PathMover::start(const Schedule& schedule) {
  schedule_ = schedule;
  ledger_.open(schedule_);
  loads_.assign(grid_.cellCount(), 0);
  for (int task = 0; task < instance_.taskCount(); ++task) addLoad(task, 1);
}

void PathMover::addLoad(int task, int sign) {
  grid_.forEachCell(task, schedule_[task],
                    [&](int cell, Amount amount) { loads_[cell] += sign * amount; });
}

/// Takes a random free neighbour and sets `arc` to the one that leads there; -1 if there is none.
int PathMover::extend(int task, bool forwards, int& arc) {
  const Task& rules = instance_.tasks[task];
  int chosen = -1;
  int candidates = 0;
  for (const int index : forwards ? rules.arcsOut : rules.arcsIn) {
    const int other = forwards ? instance_.arcs[index].to : instance_.arcs[index].from;
    if (taken_[other] || random_.below(++candidates) != 0) continue;
    chosen = other;
    arc = index;
  }
  if (chosen >= 0) taken_[chosen] = 1;
  return chosen;
}

const std::vector<TreeNode>& PathMover::nextPath() {
  constexpr std::size_t kLongestPath = 24;
  while (nextSeed_ < seeds_.size() && taken_[seeds_[nextSeed_]]) ++nextSeed_;
  if (nextSeed_ == seeds_.size()) {
    random_.shuffle(seeds_);
    std::fill(taken_.begin(), taken_.end(), 0);
    nextSeed_ = 0;
  }
  for (const TreeNode& node : path_) placeOnPath_[node.task] = -1;
  path_.assign(1, {.task = seeds_[nextSeed_]});
  taken_[path_[0].task] = 1;
  while (path_.size() < kLongestPath / 2) {
    const int earlier = extend(path_.back().task, false, path_.back().arc);
    if (earlier < 0) break;
    path_.push_back({.task = earlier});
  }
  std::reverse(path_.begin(), path_.end());
  for (int arc = -1; path_.size() < kLongestPath;) {
    const int later = extend(path_.back().task, true, arc);
    if (later < 0) break;
    path_.push_back({.task = later, .arc = arc});
  }

  plainSince_.clear();
  for (int place = 0; place < std::ssize(path_); ++place) {
    path_[place].parent = place - 1;
    placeOnPath_[path_[place].task] = place;
    const bool plain = place > 0 && instance_.arcs[path_[place].arc].plain();
    plainSince_.push_back(plain ? plainSince_.back() : place);
  }
  effort_.add(10 * std::ssize(path_));
  return path_;
}

// An arc that joins two tasks of the path, and that the path does not imply, is kept by cutting its
// slack in two: the tail may not move later, and the head keeps clear of where the tail is now.
Window PathMover::windowOf(int place, Time reach) const {
  const int task = path_[place].task;
  const auto keptByPath = [this](int index) {
    const Arc& arc = instance_.arcs[index];
    const int tail = placeOnPath_[arc.from];
    const int head = placeOnPath_[arc.to];
    return tail >= 0 && head > tail &&
           (path_[head].arc == index || (arc.plain() && plainSince_[head] <= tail));
  };
  const auto tailOf = [this](const Arc& arc) {
    return endOf(instance_, arc.from, schedule_[arc.from], arc.fromEnd);
  };
  Window window = modes_.precedence().windows()[task];
  window.earliestStart = std::max(window.earliestStart, schedule_[task].start - reach);
  window.latestFinish =
      std::min(window.latestFinish, finishOf(instance_, task, schedule_[task]) + reach);
  for (const int index : instance_.tasks[task].arcsIn) {
    const Arc& arc = instance_.arcs[index];
    if (keptByPath(index)) continue;
    Time& earliest = arc.toEnd == End::Start ? window.earliestStart : window.earliestFinish;
    earliest = std::max(earliest, earliestHead(instance_, arc, tailOf(arc)));
  }
  for (const int index : instance_.tasks[task].arcsOut) {
    const Arc& arc = instance_.arcs[index];
    if (keptByPath(index)) continue;
    Time& latest = arc.fromEnd == End::Start ? window.latestStart : window.latestFinish;
    const Time head = endOf(instance_, arc.to, schedule_[arc.to], arc.toEnd);
    latest = std::min(latest,
                      placeOnPath_[arc.to] >= 0 ? tailOf(arc) : latestTail(instance_, arc, head));
  }
  window.earliestFinish = std::max(window.earliestFinish, window.earliestStart);
  window.latestStart = std::min(window.latestStart, window.latestFinish);
  return window;
}

void PathMover::movePath(const Tariff& tariff, Time reach) {
  for (int place = 0; place < std::ssize(path_); ++place) {
    path_[place].window = windowOf(place, reach);
  }
  effort_.add(50 * std::ssize(path_));
  for (const TreeNode& node : path_) addLoad(node.task, -1);
  solveWithinBudgets(tariff);
  for (const TreeNode& node : path_) addLoad(node.task, 1);
}

/// If the cheapest modes overspend, the path moves in the modes that it has.
void PathMover::solveWithinBudgets(const Tariff& tariff) {
  before_.clear();
  for (const TreeNode& node : path_) before_.push_back(schedule_[node.task]);
  const auto forEachChange = [this](auto visit) {
    for (std::size_t place = 0; place < path_.size(); ++place) {
      const int task = path_[place].task;
      visit(modes_.index(task, before_[place].mode), modes_.index(task, schedule_[task].mode));
    }
  };
  solver_.solve(path_, tariff, schedule_);
  forEachChange([this](int from, int to) { ledger_.change(from, to); });
  if (ledger_.excess() == 0) return;

  forEachChange([this](int from, int to) { ledger_.change(to, from); });
  for (std::size_t place = 0; place < path_.size(); ++place) {
    schedule_[path_[place].task] = before_[place];
    path_[place].onlyMode = before_[place].mode;
  }
  solver_.solve(path_, tariff, schedule_);
}

}  // namespace crewline::engine::heuristic::levelling
