#include "engines/branch_bound/useful_modes.hpp"

#include <algorithm>

#include "instance/amounts.hpp"

namespace crewline::engine::branch_bound {
namespace {

/// What the modes leave of a budget if every task takes its cheapest, and if each takes its
/// dearest.
struct Slack {
  Cost most = 0;
  Cost least = 0;
};

std::pair<Amount, Amount> spendingRange(const Task& task, const std::vector<int>& modes,
                                        int budget) {
  std::pair<Amount, Amount> range{kNever, 0};
  for (const int mode : modes) {
    range.first = std::min(range.first, task.modes[mode].spending[budget]);
    range.second = std::max(range.second, task.modes[mode].spending[budget]);
  }
  return range;
}

std::vector<Slack> slacksOf(const Instance& instance, const ModeLists& modes) {
  std::vector<Slack> slacks(instance.budgetCount());
  for (int budget = 0; budget < instance.budgetCount(); ++budget) {
    slacks[budget] = {instance.budgets[budget], instance.budgets[budget]};
    for (int task = 0; task < instance.taskCount(); ++task) {
      const auto [cheapest, dearest] = spendingRange(instance.tasks[task], modes[task], budget);
      slacks[budget].most -= cheapest;
      slacks[budget].least -= dearest;
    }
  }
  return slacks;
}

/// Whether `better` can take the place of `worse` in any schedule.
bool replaces(const Mode& better, const Mode& worse, const std::vector<Slack>& slacks) {
  if (better.duration > worse.duration || better.firstStart > worse.firstStart ||
      better.lastStart < worse.lastStart || !worse.flat()) {
    return false;
  }
  for (std::size_t budget = 0; budget < slacks.size(); ++budget) {
    if (slacks[budget].least < 0 && better.spending[budget] > worse.spending[budget]) return false;
  }
  return std::all_of(better.uses.begin(), better.uses.end(),
                     [&](const Use& use) { return use.amount <= worse.peak(use.resource); });
}

void dropNeedless(const Task& task, const std::vector<Slack>& slacks, std::vector<int>& modes) {
  constexpr std::size_t kMostCompared = 64;
  for (int budget = 0; budget < std::ssize(slacks); ++budget) {
    const Cost affordable = spendingRange(task, modes, budget).first + slacks[budget].most;
    std::erase_if(modes, [&](int mode) { return task.modes[mode].spending[budget] > affordable; });
  }
  if (modes.size() > kMostCompared) return;
  for (std::size_t index = modes.size(); index-- > 0;) {
    const int worse = modes[index];
    const auto beats = [&](int other) {
      return other != worse && replaces(task.modes[other], task.modes[worse], slacks);
    };
    if (std::any_of(modes.begin(), modes.end(), beats)) std::erase(modes, worse);
  }
}

}  // namespace

std::optional<ModeLists> usefulModes(const Instance& instance, const std::vector<Window>& windows) {
  const std::vector<Amount> capacities = mostCapacities(instance);
  ModeLists modes(instance.taskCount());
  for (int task = 0; task < instance.taskCount(); ++task) {
    const std::vector<Mode>& all = instance.tasks[task].modes;
    for (int mode = 0; mode < std::ssize(all); ++mode) {
      if (startsWithin(instance, all[mode], windows[task]).empty()) continue;
      if (fitsUnder(all[mode], capacities)) modes[task].push_back(mode);
    }
    if (modes[task].empty()) return std::nullopt;
    std::stable_sort(modes[task].begin(), modes[task].end(),
                     [&](int a, int b) { return all[a].duration < all[b].duration; });
  }
  for (bool dropped = true; dropped;) {
    dropped = false;
    const std::vector<Slack> slacks = slacksOf(instance, modes);
    for (int task = 0; task < instance.taskCount(); ++task) {
      const std::size_t before = modes[task].size();
      dropNeedless(instance.tasks[task], slacks, modes[task]);
      if (modes[task].empty()) return std::nullopt;
      dropped = dropped || modes[task].size() < before;
    }
  }
  return modes;
}

}  // namespace crewline::engine::branch_bound
