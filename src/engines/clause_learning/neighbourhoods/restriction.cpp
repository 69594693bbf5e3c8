#include "engines/clause_learning/neighbourhoods/restriction.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace crewline::engine::clause_learning {
namespace {

template <typename Key>
std::vector<int> tasksBy(const Instance& instance, Random& random, Key key) {
  std::vector<int> tasks(instance.taskCount());
  std::iota(tasks.begin(), tasks.end(), 0);
  random.shuffle(tasks);
  std::stable_sort(tasks.begin(), tasks.end(), [&](int a, int b) { return key(a) < key(b); });
  return tasks;
}

/// A run may hang over either end, or the first and last tasks would seldom be free.
void freeRun(const std::vector<int>& tasks, int count, Random& random, std::vector<char>& free) {
  const int size = static_cast<int>(tasks.size());
  count = std::min(count, size);
  const int first = std::clamp(random.between(-count / 3, size - 2 * count / 3), 0, size - count);
  for (int position = first; position < first + count; ++position) free[tasks[position]] = 1;
}

/// Units of a resource that a task has finished with.
struct Handover {
  int task;
  Time from;
  Amount amount;
};

}  // namespace

std::vector<char> chooseFreeTasks(const Instance& instance, const Schedule& schedule,
                                  Neighbourhood kind, double share, Random& random) {
  std::vector<char> free(instance.taskCount());
  if (kind == Neighbourhood::Scattered) {
    for (char& isFree : free) isFree = random.chance(share) ? 1 : 0;
    return free;
  }
  const int count = static_cast<int>(std::ceil(share * instance.taskCount()));
  std::vector<int> tasks = tasksBy(instance, random, [&](int task) {
    return schedule[task].start + finishOf(instance, task, schedule[task]);
  });
  if (kind == Neighbourhood::Resource && instance.resourceCount() > 0) {
    const int resource = random.below(instance.resourceCount());
    std::erase_if(tasks, [&](int task) {
      const Amount amount = instance.tasks[task].modes[schedule[task].mode].peak(resource);
      return amount == 0 || random.chance(0.3);
    });
  }
  const int runs = kind == Neighbourhood::Windows ? 2 : 1;
  for (int run = 0; run < runs; ++run) freeRun(tasks, (count + runs - 1) / runs, random, free);
  return free;
}

Restriction::Restriction(const Instance& whole, const Schedule& schedule, std::vector<char> free,
                         Random& random)
    : instance_(whole), origin_(schedule), free_(std::move(free)) {
  for (int task = 0; task < instance_.taskCount(); ++task) {
    std::vector<Mode>& modes = instance_.tasks[task].modes;
    if (free_[task] != 0 || modes.size() == 1) continue;
    std::swap(modes[0], modes[schedule[task].mode]);
    modes.resize(1);
  }
  chain(random);
  instance_.indexArcs();
}

// Each kept task takes its units from those that finished last before it. Where profiles or pauses
// let tasks interleave there may be too few; the timetable still guards the capacity.
void Restriction::chain(Random& random) {
  const Schedule schedule = narrow(origin_);
  std::vector<std::vector<Handover>> handovers(instance_.resourceCount());
  std::vector<int> linkedTo(instance_.taskCount(), -1);
  for (const int task : tasksBy(instance_, random, [&](int key) { return schedule[key].start; })) {
    if (free_[task] != 0) continue;
    const Mode& mode = instance_.tasks[task].modes[0];
    for (const int arc : instance_.tasks[task].arcsIn) {
      if (instance_.arcs[arc].plain()) linkedTo[instance_.arcs[arc].from] = task;
    }
    int previous = -1;
    for (const Use& use : mode.uses) {
      if (std::exchange(previous, use.resource) == use.resource) continue;
      std::vector<Handover>& pool = handovers[use.resource];
      Amount missing = mode.peak(use.resource);
      const Handover own{task, finishOf(instance_, task, schedule[task]), missing};
      for (auto giver = pool.rbegin(); giver != pool.rend() && missing > 0; ++giver) {
        if (giver->from > schedule[task].start) continue;
        const Amount taken = std::min(missing, giver->amount);
        missing -= taken;
        giver->amount -= taken;
        if (std::exchange(linkedTo[giver->task], task) != task) {
          instance_.arcs.push_back({.from = giver->task, .to = task});
        }
      }
      std::erase_if(pool, [](const Handover& giver) { return giver.amount == 0; });
      const auto sooner = [](const Handover& a, const Handover& b) { return a.from < b.from; };
      pool.insert(std::upper_bound(pool.begin(), pool.end(), own, sooner), own);
    }
  }
}

Schedule Restriction::narrow(Schedule schedule) const {
  for (std::size_t task = 0; task < schedule.size(); ++task) {
    if (free_[task] == 0) schedule[task].mode = 0;
  }
  return schedule;
}

Schedule Restriction::widen(Schedule schedule) const {
  for (std::size_t task = 0; task < schedule.size(); ++task) {
    if (free_[task] == 0) schedule[task].mode = origin_[task].mode;
  }
  return schedule;
}

}  // namespace crewline::engine::clause_learning
