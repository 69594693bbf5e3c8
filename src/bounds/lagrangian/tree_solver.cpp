#include "bounds/lagrangian/tree_solver.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <limits>
#include <utility>

#include "instance/timing.hpp"

namespace crewline::engine {
namespace {

constexpr double kImpossible = std::numeric_limits<double>::infinity();

/// Choosing between whole vectors takes no branch, and this one could not be predicted.
using TwoCosts = double __attribute__((vector_size(2 * sizeof(double))));

template <typename Costs>
void keepCheaper(const double* offered, double choice, double* costs, double* choices) {
  const auto load = [](const double* from) {
    Costs values;
    std::memcpy(&values, from, sizeof values);
    return values;
  };
  const auto cheaper = load(offered) < load(costs);
  const Costs cost = cheaper ? load(offered) : load(costs);
  const Costs chosen = cheaper ? Costs{} + choice : load(choices);
  std::memcpy(costs, &cost, sizeof cost);
  std::memcpy(choices, &chosen, sizeof chosen);
}

}  // namespace

TreeSolver::TreeSolver(const ModeTable& modes, const PeriodGrid& grid, Effort& effort)
    : instance_(modes.instance()), modes_(modes), grid_(grid), effort_(effort) {
  calendars_.reserve(instance_.tasks.size());
  for (const Task& task : instance_.tasks) {
    calendars_.push_back(task.commonCalendar());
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
      const Arc& arc = instance_.arcs[node.arc];
      table.bestLater = arc.to == node.task;
      table.facing = table.bestLater ? arc.toEnd : arc.fromEnd;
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
    atStart_.assign(table.length, 0);
    atFinish_.assign(table.length, 0);
    std::fill_n(&costs_[table.offset], table.length, kImpossible);
    for (int child = table.firstChild; child >= 0; child = tables_[child].nextSibling) {
      addChild(node, table, tree[child], tables_[child]);
    }
    for (const int mode : modes_.usable(node.task)) {
      if (node.onlyMode >= 0 && mode != node.onlyMode) continue;
      tryMode(node, table, mode, tariff);
    }
    spread(table);
    effort_.add(20 + table.length / 2);
  }
  if (costs_[0] == kImpossible) return std::nullopt;

  schedule[tree[0].task] = placementAt(tree[0].task, tables_[0], 0);
  for (std::size_t index = 1; index < tree.size(); ++index) {
    const TreeNode& node = tree[index];
    const Arc& arc = instance_.arcs[node.arc];
    const int parent = tree[node.parent].task;
    const Time end =
        endOf(instance_, parent, schedule[parent], arc.to == parent ? arc.toEnd : arc.fromEnd);
    schedule[node.task] =
        placementAt(node.task, tables_[index], entryFor(node, tables_[index], end));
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
    const int begin = std::clamp(-shift, 0, length);
    const int stop = std::clamp(last - shift + 1, begin, length);
    // Past the child's window, it has its pick on one side and no place on the other.
    const double before = end == End::Start ? kImpossible : costs[0];
    const double after = end == End::Start ? costs[last] : kImpossible;
    for (int entry = 0; entry < begin; ++entry) added[entry] += before;
    for (int entry = begin; entry < stop; ++entry) added[entry] += costs[entry + shift];
    for (int entry = stop; entry < length; ++entry) added[entry] += after;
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

void TreeSolver::tryMode(const TreeNode& node, const Table& table, int index,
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

  const bool ownSlots = calendar == table.calendar;
  const int origin = table.firstSlot;
  const int firstEntry = firstSlot - origin;
  const auto entryOf = [&](int slot, End end) {
    return (end == End::Start ? periods[slot] : periods[slot + duration - 1] + 1) - origin;
  };
  if (std::ssize(bySlot_) < starts) bySlot_.resize(starts);
  double* const bySlot = bySlot_.data();
  if (ownSlots) {
    const double* const atStart = &atStart_[firstEntry];
    std::transform(atStart, atStart + starts, &atFinish_[firstEntry + duration], bySlot,
                   std::plus());
  } else {
    for (int slot = 0; slot < starts; ++slot) {
      bySlot[slot] = atStart_[entryOf(slot, End::Start)] + atFinish_[entryOf(slot, End::Finish)];
    }
  }
  addOwnCosts(mode, {periods, static_cast<std::size_t>(starts)}, tariff);

  double* const costs = &costs_[table.offset];
  double* const choices = &choices_[table.offset];
  const auto keep = [&](auto width, int slot, int entry) {
    keepCheaper<decltype(width)>(bySlot + slot, index, costs + entry, choices + entry);
  };
  if (ownSlots) {
    const int shift = firstEntry + (table.facing == End::Start ? 0 : duration);
    for (int slot = 0; slot + 1 < starts; slot += 2) keep(TwoCosts{}, slot, slot + shift);
    keep(double{}, starts - 1, starts - 1 + shift);
  } else {
    for (int slot = 0; slot < starts; ++slot) keep(double{}, slot, entryOf(slot, table.facing));
  }
  effort_.add(12 + starts * (1 + std::ssize(mode.uses)) / 3);
}

/// `starts` lies within the calendar's periods, which go on beyond it.
void TreeSolver::addOwnCosts(const Mode& mode, std::span<const Time> starts, const Tariff& tariff) {
  const auto count = static_cast<int>(starts.size());
  const Time* const periods = starts.data();
  double* const bySlot = bySlot_.data();
  for (const Use& use : mode.uses) {
    const int length = use.end - use.begin;
    const std::size_t reach = count - 1 + length;
    if (sums_.size() <= reach) sums_.resize(reach + 1);
    double* const sums = sums_.data();
    tariff.accumulate(use, {periods + use.begin, reach}, sums);
    for (int slot = 0; slot < count; ++slot) bySlot[slot] += sums[slot + length] - sums[slot];
  }
  if (mode.calendar == kNoCalendar || mode.pausable) return;
  const Time last = mode.duration - 1;
  for (int slot = 0; slot < count; ++slot) {
    bySlot[slot] += periods[slot + last] - periods[slot] == last ? 0 : kImpossible;
  }
}

void TreeSolver::spread(const Table& table) {
  double* const costs = &costs_[table.offset];
  const int step = table.bestLater ? -1 : 1;
  double least = kImpossible;
  for (int entry = table.bestLater ? table.length - 1 : 0, left = table.length; left > 0;
       entry += step, --left) {
    costs[entry] = least = std::min(least, costs[entry]);
  }
}

Placement TreeSolver::placementAt(int task, const Table& table, int entry) const {
  const double* const costs = &costs_[table.offset];
  const int step = table.bestLater ? 1 : -1;
  const int end = table.bestLater ? table.length : -1;
  while (entry + step != end && costs[entry + step] == costs[entry]) entry += step;

  const auto index = static_cast<int>(choices_[table.offset + entry]);
  const Mode& mode = instance_.tasks[task].modes[index];
  int slot = table.firstSlot + entry;
  if (mode.calendar != table.calendar) slot = grid_.slotsBefore(mode.calendar, slot);
  if (table.facing == End::Finish) slot -= mode.duration;
  return {index, grid_.periods(mode.calendar)[slot]};
}

}  // namespace crewline::engine
