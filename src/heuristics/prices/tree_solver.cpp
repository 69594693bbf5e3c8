#include "heuristics/prices/tree_solver.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "instance/timing.hpp"

namespace crewline::engine::heuristics::prices {
namespace {

constexpr double kImpossible = std::numeric_limits<double>::infinity();

}  // namespace

TreeSolver::TreeSolver(const ModeTable& modes, const PeriodGrid& grid, Effort& effort)
    : instance_(modes.instance()), modes_(modes), grid_(grid), effort_(effort) {
  calendars_.reserve(instance_.tasks.size());
  for (const Task& task : instance_.tasks) {
    const int calendar = task.modes[0].calendar;
    const bool shared = std::all_of(task.modes.begin(), task.modes.end(),
                                    [&](const Mode& mode) { return mode.calendar == calendar; });
    calendars_.push_back(shared ? calendar : kNoCalendar);
  }
}

void TreeSolver::layOut(std::span<const TreeNode> tree) {
  tables_.clear();
  std::size_t offset = 0;
  for (const TreeNode& node : tree) {
    const int calendar = calendars_[node.task];
    const int first = grid_.slotsBefore(calendar, node.window.earliestStart);
    Table table{calendar, first, grid_.slotsBefore(calendar, node.window.latestFinish) - first + 1,
                offset};
    if (node.parent >= 0) {
      table.nextSibling =
          std::exchange(tables_[node.parent].firstChild, static_cast<int>(tables_.size()));
    }
    tables_.push_back(table);
    offset += table.length;
  }
  if (costs_.size() < offset) {
    costs_.resize(offset);
    choices_.resize(offset);
  }
}

std::optional<double> TreeSolver::solve(std::span<const TreeNode> tree, const Tariff& tariff,
                                        Schedule& schedule) {
  layOut(tree);
  for (auto index = std::ssize(tree) - 1; index >= 0; --index) {
    if (effort_.over()) return std::nullopt;
    const TreeNode& node = tree[index];
    const Table& table = tables_[index];
    atStart_.clear();
    atStart_.resize(table.length);
    atFinish_.clear();
    atFinish_.resize(table.length);
    std::fill_n(&costs_[table.offset], table.length, kImpossible);
    for (int child = table.firstChild; child >= 0; child = tables_[child].nextSibling) {
      addChild(node, table, tree[child], tables_[child]);
    }
    const Arc arc = index == 0 ? Arc{.to = node.task} : instance_.arcs[node.arc];
    const bool head = arc.to == node.task;
    for (const int mode : modes_.usable(node.task)) {
      if (node.onlyMode >= 0 && mode != node.onlyMode) continue;
      tryMode(node, table, mode, head ? arc.toEnd : arc.fromEnd, tariff);
    }
    spread(table, head);
    effort_.add(20 + table.length / 2);
  }
  if (costs_[0] == kImpossible) return std::nullopt;

  schedule[tree[0].task] = choices_[0];
  for (std::size_t index = 1; index < tree.size(); ++index) {
    const TreeNode& node = tree[index];
    const Arc& arc = instance_.arcs[node.arc];
    const int parent = tree[node.parent].task;
    const Time end =
        endOf(instance_, parent, schedule[parent], arc.to == parent ? arc.toEnd : arc.fromEnd);
    schedule[node.task] = choices_[tables_[index].offset + entryFor(node, tables_[index], end)];
  }
  return costs_[0];
}

/// The entry of the child's table that the parent's end allows; negative if there is none. A start
/// lies at the beginning of its slot, and a finish at the end of the slot before its own.
int TreeSolver::entryFor(const TreeNode& child, const Table& table, Time parentEnd) const {
  const Arc& arc = instance_.arcs[child.arc];
  const Window& window = child.window;
  if (arc.to == child.task) {
    const Time earliest = earliestHead(instance_, arc, parentEnd);
    if (earliest <= window.earliestStart) return 0;
    if (earliest > window.latest(arc.toEnd)) return -1;
    const int slot = arc.toEnd == End::Start ? grid_.slotsBefore(table.calendar, earliest)
                                             : grid_.slotsBefore(table.calendar, earliest - 1) + 1;
    return slot - table.firstSlot < table.length ? slot - table.firstSlot : -1;
  }
  const Time latest = std::min(latestTail(instance_, arc, parentEnd), window.latestFinish);
  if (latest < window.earliestStart) return -1;
  const int slot = arc.fromEnd == End::Start ? grid_.slotsBefore(table.calendar, latest + 1) - 1
                                             : grid_.slotsBefore(table.calendar, latest);
  return slot - table.firstSlot;
}

void TreeSolver::addChild(const TreeNode& node, const Table& table, const TreeNode& child,
                          const Table& childTable) {
  const Arc& arc = instance_.arcs[child.arc];
  const End end = arc.to == node.task ? arc.toEnd : arc.fromEnd;
  double* added = end == End::Start ? atStart_.data() : atFinish_.data();
  const double* costs = &costs_[childTable.offset];
  const int length = table.length;
  if (arc.plain() && table.calendar == childTable.calendar) {
    const int shift = table.firstSlot - childTable.firstSlot;
    const int last = childTable.length - 1;
    const int firstPossible = end == End::Start ? -shift : 0;
    const int lastPossible = end == End::Start ? length : last - shift;
    for (int entry = 0; entry < length; ++entry) {
      const bool possible = entry >= firstPossible && entry <= lastPossible;
      added[entry] += possible ? costs[std::clamp(entry + shift, 0, last)] : kImpossible;
    }
    return;
  }
  const Time* periods = grid_.periods(table.calendar) + table.firstSlot;
  const bool afterSlot = end == End::Finish && table.calendar != kNoCalendar;
  const int starts = table.calendar == kNoCalendar ? length : length - 1;
  for (int slot = 0; slot < starts; ++slot) {
    const int entry = entryFor(child, childTable, periods[slot] + (afterSlot ? 1 : 0));
    added[slot + (afterSlot ? 1 : 0)] += entry < 0 ? kImpossible : costs[entry];
  }
  effort_.add(arc.calendar == kNoCalendar ? length / 2 : 4 * length);
}

void TreeSolver::tryMode(const TreeNode& node, const Table& table, int index, End facing,
                         const Tariff& tariff) {
  const Mode& mode = instance_.tasks[node.task].modes[index];
  const Window& window = node.window;
  const int calendar = mode.calendar;
  const Time duration = mode.duration;
  const Time earliestStart = std::max(window.earliestStart, mode.firstStart);
  const Time latestStart = std::min(window.latestStart, mode.lastStart);
  if (earliestStart > latestStart) return;
  const int finishSlot =
      window.earliestFinish == 0 ? 0 : grid_.slotsBefore(calendar, window.earliestFinish - 1) + 1;
  const int firstSlot = std::max(grid_.slotsBefore(calendar, earliestStart), finishSlot - duration);
  const int lastSlot = std::min(grid_.slotsBefore(calendar, latestStart + 1) - 1,
                                grid_.slotsBefore(calendar, window.latestFinish) - duration);
  const int starts = lastSlot - firstSlot + 1;
  if (starts <= 0) return;
  const Time* periods = grid_.periods(calendar) + firstSlot;

  bySlot_.clear();
  bySlot_.resize(starts);
  for (const Use& use : mode.uses) {
    const int length = use.end - use.begin;
    const std::size_t reach = starts - 1 + length;
    if (sums_.size() <= reach) sums_.resize(reach + 1);
    tariff.accumulate(use, {periods + use.begin, reach}, sums_.data());
    for (int slot = 0; slot < starts; ++slot) bySlot_[slot] += sums_[slot + length] - sums_[slot];
  }

  const bool ownSlots = calendar == table.calendar;
  const bool unbroken = calendar != kNoCalendar && !mode.pausable;
  const int origin = table.firstSlot;
  double* costs = &costs_[table.offset];
  Placement* choices = &choices_[table.offset];
  for (int slot = 0; slot < starts; ++slot) {
    const Time start = periods[slot];
    if (unbroken && periods[slot + duration - 1] != start + duration - 1) continue;
    const int startEntry = (ownSlots ? firstSlot + slot : start) - origin;
    const int finishEntry =
        ownSlots ? startEntry + duration : periods[slot + duration - 1] + 1 - origin;
    const double cost = bySlot_[slot] + atStart_[startEntry] + atFinish_[finishEntry];
    const int entry = facing == End::Start ? startEntry : finishEntry;
    if (cost >= costs[entry]) continue;
    costs[entry] = cost;
    choices[entry] = {index, start};
  }
  effort_.add(12 + starts * (1 + std::ssize(mode.uses)) / 3);
}

void TreeSolver::spread(const Table& table, bool towardsEarlier) {
  double* costs = &costs_[table.offset];
  Placement* choices = &choices_[table.offset];
  const int step = towardsEarlier ? -1 : 1;
  double least = kImpossible;
  int best = towardsEarlier ? table.length - 1 : 0;
  for (int entry = best, left = table.length; left > 0; entry += step, --left) {
    best = costs[entry] < least ? entry : best;
    least = std::min(least, costs[entry]);
    costs[entry] = least;
    choices[entry] = choices[best];
  }
}

}  // namespace crewline::engine::heuristics::prices
