#include "engines/branch_price/reducer.hpp"

#include "instance/amounts.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::branch_price {
namespace {

/// The least amount that the task holds from its start to its finish, whichever its mode.
Amount alwaysHeld(const Task& task, int resource) {
  Amount least = kNever;
  for (const Mode& mode : task.modes) {
    least = std::min(least, mode.flat() && !mode.pausable ? mode.peak(resource) : 0);
  }
  return least;
}

}  // namespace

Reducer::Reducer(const StartTable& table, const Configuration& configuration, Effort& effort)
    : table_(table),
      instance_(table.instance()),
      configuration_(configuration),
      effort_(effort),
      queued_(instance_.taskCount()),
      held_(instance_.taskCount()),
      disjoint_(instance_.taskCount()),
      parts_(instance_.taskCount()),
      leastFree_(instance_.resourceCount()),
      shortages_(instance_.horizon + 1),
      crowded_(table.size()),
      trial_(table) {
  for (const Resource& resource : instance_.resources) {
    std::vector<Amount>& capacity = capacity_.emplace_back(instance_.horizon);
    for (Time time = 0; time < instance_.horizon; ++time) {
      capacity[time] = resource.capacityAt(time);
    }
  }
  if (!configuration.propagation) return;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    for (const Use& use : instance_.tasks[task].modes.front().uses) {
      const Amount amount = alwaysHeld(instance_.tasks[task], use.resource);
      if (amount > 0) held_[task].push_back({use.resource, 0, 0, amount});
    }
  }
  findDisjointPairs();
}

void Reducer::findDisjointPairs() {
  constexpr int kMostTasksPaired = 1000;
  if (instance_.taskCount() > kMostTasksPaired) return;
  const std::vector<Amount> capacities = mostCapacities(instance_);
  for (int task = 0; task < instance_.taskCount(); ++task) {
    std::vector<Amount> room = capacities;
    for (const Part& part : held_[task]) room[part.resource] -= part.amount;
    const auto tooMuch = [&](const Part& part) { return part.amount > room[part.resource]; };
    for (int other = 0; other < instance_.taskCount() && !held_[task].empty(); ++other) {
      if (other != task && std::any_of(held_[other].begin(), held_[other].end(), tooMuch)) {
        disjoint_[task].push_back(other);
      }
    }
  }
}

void Reducer::endBy(Domains& domains, Time end) {
  onlyFixed_ = false;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    domains.removeIf(task, [&](int start) { return table_[start].finish > end; });
    if (configuration_.staticReduction) enqueue(task);
  }
  followLinks(domains);
}

void Reducer::reduce(Domains& domains, const std::vector<int>& changed) {
  onlyFixed_ = !configuration_.dynamicReduction && !configuration_.propagation;
  for (const int task : changed) {
    if (configuration_.propagation || domains.fixed(task)) enqueue(task);
  }
  moved_.clear();
  do {
    followLinks(domains);
    if (!domains.empty()) separatePairs(domains);
    if (!queue_.empty() || domains.empty()) continue;
    keepCapacities(domains);
    if (!domains.empty()) keepBudgets(domains);
  } while (!queue_.empty() && !effort_.over());
}

template <typename Rejects>
void Reducer::narrow(Domains& domains, int task, Rejects&& rejects) {
  if ((onlyFixed_ && !domains.fixed(task)) || effort_.over()) return;
  effort_.add(2 + (domains[task].end - domains[task].first) / 3);
  if (domains.removeIf(task, rejects)) enqueue(task);
}

void Reducer::enqueue(int task) {
  if (std::exchange(queued_[task], 1) == 0) queue_.push_back(task);
}

/// Empties the queue.
void Reducer::followLinks(Domains& domains) {
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int task = queue_[next];
    queued_[task] = 0;
    if (domains.empty() || effort_.over()) continue;
    if (!disjoint_[task].empty()) moved_.push_back(task);
    const Window window = domains[task].window;
    for (const int index : instance_.tasks[task].arcsOut) {
      const Arc& arc = instance_.arcs[index];
      const Time earliest = earliestHead(instance_, arc, window.earliest(arc.fromEnd));
      if (earliest <= domains[arc.to].window.earliest(arc.toEnd)) continue;
      narrow(domains, arc.to, [&](int start) { return table_[start].at(arc.toEnd) < earliest; });
    }
    for (const int index : instance_.tasks[task].arcsIn) {
      const Arc& arc = instance_.arcs[index];
      const Time latest = latestTail(instance_, arc, window.latest(arc.toEnd));
      if (latest >= domains[arc.from].window.latest(arc.fromEnd)) continue;
      narrow(domains, arc.from, [&](int start) { return table_[start].at(arc.fromEnd) > latest; });
    }
  }
  queue_.clear();
}

/// Removes the starts at which a task that cannot overlap another is neither before nor after it.
void Reducer::separatePairs(Domains& domains) {
  for (const int task : moved_) {
    const Window window = domains[task].window;
    effort_.add(std::ssize(disjoint_[task]) / 2);
    for (const int other : disjoint_[task]) {
      const Window& theirs = domains[other].window;
      if (theirs.earliestStart >= window.earliestFinish ||
          theirs.latestFinish <= window.latestStart) {
        continue;
      }
      // With one mode, a task that is too short to span the gap always has a side to go to.
      if (instance_.tasks[other].modes.size() == 1 &&
          window.latestStart - window.earliestFinish >=
              theirs.earliestFinish - theirs.earliestStart) {
        continue;
      }
      narrow(domains, other, [&](int start) {
        return table_[start].start < window.earliestFinish &&
               table_[start].finish > window.latestStart;
      });
    }
  }
  moved_.clear();
}

void Reducer::keepBudgets(Domains& domains) {
  std::vector<Amount> least;
  for (int budget = 0; budget < instance_.budgetCount() && !effort_.over(); ++budget) {
    const auto spending = [&](int start) { return table_.modeOf(table_[start]).spending[budget]; };
    least.assign(instance_.taskCount(), 0);
    Cost slack = instance_.budgets[budget];
    for (int task = 0; task < instance_.taskCount(); ++task) {
      if (!configuration_.propagation && !domains.fixed(task)) continue;
      least[task] = kNever;
      domains.forEach(task,
                      [&](int start) { least[task] = std::min(least[task], spending(start)); });
      slack -= least[task];
    }
    if (slack < 0) return domains.refute();
    for (int task = 0; task < instance_.taskCount(); ++task) {
      narrow(domains, task, [&](int start) { return spending(start) - least[task] > slack; });
    }
  }
}

/// Removes the starts that do not fit beside what the other tasks are sure to hold.
void Reducer::keepCapacities(Domains& domains) {
  free_ = capacity_;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    findParts(domains, task);
    hold(task, 1);
  }
  effort_.add(2 * instance_.taskCount() + instance_.resourceCount() * instance_.horizon / 8);
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    leastFree_[resource] = kNever;
    for (const Amount free : free_[resource]) {
      leastFree_[resource] = std::min(leastFree_[resource], free);
    }
    if (leastFree_[resource] < 0) return domains.refute();
  }
  for (int task = 0; task < instance_.taskCount() && !onlyFixed_ && !domains.empty(); ++task) {
    if (domains.fixed(task) || effort_.over()) continue;
    hold(task, -1);
    removeCrowded(domains, task);
    hold(task, 1);
  }
}

void Reducer::findParts(const Domains& domains, int task) {
  std::vector<Part>& parts = parts_[task];
  parts.clear();
  if (domains.fixed(task)) {
    const Start& start = table_[domains[task].first];
    const Mode& mode = table_.modeOf(start);
    for (const Use& use : mode.uses) {
      forEachStretch(instance_, mode, use, start.start, [&](Time begin, Time end) {
        parts.push_back({use.resource, begin, end, use.amount});
      });
    }
    return;
  }
  const Window& window = domains[task].window;
  if (window.latestStart >= window.earliestFinish) return;
  for (const Part& part : held_[task]) {
    parts.push_back({part.resource, window.latestStart, window.earliestFinish, part.amount});
  }
}

void Reducer::hold(int task, int sign) {
  for (const Part& part : parts_[task]) {
    Amount* free = free_[part.resource].data();
    for (Time time = part.begin; time < part.end; ++time) free[time] -= sign * part.amount;
  }
}

void Reducer::removeCrowded(Domains& domains, int task) {
  const Domains::Range range = domains[task];
  bool found = false;
  for (int first = range.first, end = first; first < range.end; first = end) {
    const Mode& mode = table_.modeOf(table_[first]);
    while (end < range.end && table_[end].mode == table_[first].mode) crowded_[end++] = 0;
    const Time from = table_[first].start;
    const Time until = table_[end - 1].finish;
    for (const Use& use : mode.uses) {
      if (use.amount <= leastFree_[use.resource]) continue;
      const Amount* free = free_[use.resource].data();
      int count = shortages_[from] = 0;
      for (Time time = from; time < until; ++time) {
        shortages_[time + 1] = count += free[time] < use.amount ? 1 : 0;
      }
      effort_.add(1 + (until - from) / 4);
      for (int start = first; start < end && count > 0; ++start) {
        if (!domains.allows(start)) continue;
        forEachStretch(instance_, mode, use, table_[start].start, [&](Time begin, Time finish) {
          if (shortages_[finish] == shortages_[begin]) return;
          crowded_[start] = 1;
          found = true;
        });
      }
    }
  }
  if (found) narrow(domains, task, [this](int start) { return crowded_[start] != 0; });
}

void Reducer::shave(Domains& domains, Work mostWork) {
  const Work end = effort_.done() + mostWork;
  const auto going = [&] { return !domains.empty() && effort_.done() < end && !effort_.over(); };
  for (bool shaved = true; shaved && going();) {
    shaved = false;
    for (int task = 0; task < instance_.taskCount(); ++task) {
      for (const bool earliest : {true, false}) {
        while (going() && !domains.fixed(task) && shaveEnd(domains, task, earliest)) shaved = true;
      }
    }
  }
}

bool Reducer::shaveEnd(Domains& domains, int task, bool earliest) {
  const Window window = domains[task].window;
  const auto atEnd = [&](int start) {
    return earliest ? table_[start].start == window.earliestStart
                    : table_[start].finish == window.latestFinish;
  };
  trial_ = domains;
  effort_.add(table_.size() / 64 + instance_.taskCount() / 4);
  if (!trial_.removeIf(task, [&](int start) { return !atEnd(start); })) return false;
  reduce(trial_, {task});
  if (!trial_.empty()) return false;
  domains.removeIf(task, atEnd);
  reduce(domains, {task});
  return true;
}

}  // namespace crewline::engine::branch_price
