#include "instance/presolve.hpp"

#include <algorithm>

#include "instance/amounts.hpp"
#include "instance/targets.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {
namespace {

template <typename Test>
bool dropModes(Task& task, Test isUseless) {
  const auto before = task.modes.size();
  for (int mode = static_cast<int>(before) - 1; mode >= 0 && task.modes.size() > 1; --mode) {
    if (isUseless(task.modes[mode])) task.modes.erase(task.modes.begin() + mode);
  }
  return task.modes.size() < before;
}

bool dropUnfitModes(Instance& instance) {
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows) return false;
  const std::vector<Amount> capacities = mostCapacities(instance);
  bool dropped = false;
  for (int task = 0; task < instance.taskCount(); ++task) {
    dropped |= dropModes(instance.tasks[task], [&](const Mode& mode) {
      return !fitsUnder(mode, capacities) || startsWithin(instance, mode, (*windows)[task]).empty();
    });
  }
  return dropped;
}

std::pair<Amount, Amount> spendingRange(const Task& task, int budget) {
  std::pair<Amount, Amount> range(kNever, 0);
  for (const Mode& mode : task.modes) {
    range = {std::min(range.first, mode.spending[budget]),
             std::max(range.second, mode.spending[budget])};
  }
  return range;
}

/// Drops the modes that a budget cannot afford, and the budgets that nothing can exceed.
bool simplifyBudgets(Instance& instance) {
  bool dropped = false;
  for (int budget = instance.budgetCount() - 1; budget >= 0; --budget) {
    Cost spare = instance.budgets[budget];
    Cost most = 0;
    for (const Task& task : instance.tasks) {
      const auto [cheapest, dearest] = spendingRange(task, budget);
      spare -= cheapest;
      most += dearest;
    }
    const bool idle = most <= instance.budgets[budget];
    for (Task& task : instance.tasks) {
      if (idle) {
        for (Mode& mode : task.modes) mode.spending.erase(mode.spending.begin() + budget);
      } else {
        const Cost limit = spare + spendingRange(task, budget).first;
        dropped |= dropModes(task, [&](const Mode& mode) { return mode.spending[budget] > limit; });
      }
    }
    if (idle) instance.budgets.erase(instance.budgets.begin() + budget);
    dropped |= idle;
  }
  return dropped;
}

/// Whether `better` can take the place of `worse` at any start.
bool replaces(const Mode& better, const Mode& worse, bool finishMayComeEarlier) {
  if (better.duration > worse.duration || !worse.flat()) return false;
  if (better.duration < worse.duration && !finishMayComeEarlier) return false;
  if (better.calendar != worse.calendar || better.pausable != worse.pausable) return false;
  if (better.firstStart > worse.firstStart || better.lastStart < worse.lastStart) return false;
  const auto fits = [&](const Use& use) { return use.amount <= worse.peak(use.resource); };
  return std::all_of(better.uses.begin(), better.uses.end(), fits) &&
         std::equal(better.spending.begin(), better.spending.end(), worse.spending.begin(),
                    std::less_equal());
}

bool dropBeatenModes(Instance& instance) {
  constexpr std::size_t kMostModes = 64;  // The comparison is of all pairs.
  bool dropped = false;
  for (Task& task : instance.tasks) {
    if (task.modes.size() > kMostModes) continue;
    const bool finishMayComeEarlier =
        std::none_of(task.arcsIn.begin(), task.arcsIn.end(),
                     [&](int arc) { return instance.arcs[arc].toEnd == End::Finish; });
    dropped |= dropModes(task, [&](const Mode& mode) {
      return std::any_of(task.modes.begin(), task.modes.end(), [&](const Mode& other) {
        return &other != &mode && replaces(other, mode, finishMayComeEarlier);
      });
    });
  }
  return dropped;
}

/// Drops each plain arc that a chain of other plain arcs implies.
void dropImpliedArcs(Instance& instance) {
  constexpr int kMostTasks = 5000;  // The sets of followers grow with the square of the tasks.
  if (instance.taskCount() > kMostTasks || instance.arcs.size() < 2 * instance.tasks.size()) return;
  const TaskOrder order = topologicalOrder(instance);
  if (!order.acyclic) return;
  const int words = (instance.taskCount() + 63) / 64;
  std::vector<std::uint64_t> followers(instance.tasks.size() * words);
  std::vector<Arc> kept;
  for (auto task = order.tasks.rbegin(); task != order.tasks.rend(); ++task) {
    std::uint64_t* const own = &followers[*task * words];
    for (const int index : instance.tasks[*task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      for (int word = 0; word < words && arc.plain(); ++word) {
        own[word] |= followers[arc.to * words + word];
      }
    }
    for (const int index : instance.tasks[*task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      const std::uint64_t bit = arc.plain() ? 1ULL << (arc.to % 64) : 0;
      if ((own[arc.to / 64] & bit) == 0) kept.push_back(arc);
      own[arc.to / 64] |= bit;
    }
  }
  instance.arcs.assign(kept.rbegin(), kept.rend());
  instance.indexArcs();
}

}  // namespace

void presolve(Instance& instance, Presolve aim) {
  constexpr int kMostRounds = 5;
  dropImpliedArcs(instance);
  const auto chooses = [](const Task& task) { return task.modes.size() > 1; };
  for (int round = 0; round < kMostRounds; ++round) {
    const bool anyChoice = std::any_of(instance.tasks.begin(), instance.tasks.end(), chooses);
    bool dropped = anyChoice && dropUnfitModes(instance);
    dropped |= simplifyBudgets(instance);
    if (aim == Presolve::KeepAnOptimum && isRegular(instance) && instance.hammocks.empty())
      dropped |= dropBeatenModes(instance);
    if (!dropped) return;
  }
}

}  // namespace crewline::engine
