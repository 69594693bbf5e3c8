#include "engines/branch_price_cut/domain.hpp"

#include <algorithm>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// Returns false if no crews are left; sets `changed` if it removes anything.
bool narrowCrews(const ShiftModel& model, Domain& domain, Cost cutoff, bool& changed) {
  const Cost spare = cutoff - 1 - model.costOf(domain.least);
  if (spare < 0) return false;
  for (int index = 0; index < model.tradeCount(); ++index) {
    const Trade& trade = model.trades[index];
    Amount& least = domain.least[index];
    Amount& most = domain.most[index];
    if (trade.cost > 0) {
      most = static_cast<Amount>(std::min<Cost>(most, least + spare / trade.cost));
    }
    if (least > most) return false;
    // Hiring all that there is of a trade that costs nothing loses no optimum.
    if (trade.cost == 0) least = most;
    for (const int task : trade.tasks) {
      Amount needed = kNever;
      for (const int way : model.waysOf(task)) {
        const Amount demand = model.ways[way].demandFor(index);
        if (demand > most) changed |= limitStarts(model, domain, way, 0, -1);
        if (!domain.starts[way].empty()) needed = std::min(needed, demand);
      }
      if (needed > most) return false;
      changed |= needed > least;
      least = std::max(least, needed);
    }
  }
  return true;
}

/// One pass forwards and one back; it reports as narrowCrews does.
bool narrowWindows(const ShiftModel& model, Domain& domain, bool& changed) {
  const Instance& instance = model.instance;
  for (const int task : model.order) {
    const Window window = windowOf(model, domain, task);
    if (window.latestStart < 0) return false;
    for (const int index : instance.tasks[task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      changed |= limitEnd(model, domain, arc.to, arc.toEnd,
                          earliestHead(instance, arc, window.earliest(arc.fromEnd)), model.horizon);
    }
  }
  for (const int task : model.order | std::views::reverse) {
    const Window window = windowOf(model, domain, task);
    if (window.latestStart < 0) return false;
    for (const int index : instance.tasks[task].arcsIn) {
      const Arc& arc = instance.arcs[index];
      changed |= limitEnd(model, domain, arc.from, arc.fromEnd, 0,
                          latestTail(instance, arc, window.latest(arc.toEnd)));
    }
  }
  return true;
}

}  // namespace

Domain wholeDomain(const ShiftModel& model) {
  Domain domain;
  for (int way = 0; way < std::ssize(model.ways); ++way) {
    const Task& task = model.instance.tasks[model.ways[way].task];
    const Time last =
        model.ways[way].lastStartWith(End::Finish, std::min(task.deadline, model.horizon));
    domain.starts.push_back({model.nextStart(way, task.release), model.previousStart(way, last)});
  }
  domain.least.resize(model.trades.size());
  for (const Trade& trade : model.trades) domain.most.push_back(trade.capacity);
  return domain;
}

bool contains(const ShiftModel& model, const Domain& domain, const Schedule& schedule) {
  const Crews peaks = model.crewsOf(schedule);
  for (int trade = 0; trade < model.tradeCount(); ++trade) {
    if (peaks[trade] > domain.most[trade]) return false;
    if (peaks[trade] < domain.least[trade] && model.trades[trade].cost > 0) return false;
  }
  for (int task = 0; task < model.taskCount(); ++task) {
    const StartRange starts = domain.starts[model.wayOf(task, schedule[task])];
    if (schedule[task].start < starts.first || schedule[task].start > starts.last) return false;
  }
  return true;
}

Window windowOf(const ShiftModel& model, const Domain& domain, int task) {
  Window window{kNever, kNever, -1, -1};
  for (const int way : model.waysOf(task)) {
    const StartRange starts = domain.starts[way];
    if (starts.empty()) continue;
    window.earliestStart = std::min(window.earliestStart, starts.first);
    window.earliestFinish = std::min(window.earliestFinish, model.ways[way].finish(starts.first));
    window.latestStart = std::max(window.latestStart, starts.last);
    window.latestFinish = std::max(window.latestFinish, model.ways[way].finish(starts.last));
  }
  return window;
}

bool limitStarts(const ShiftModel& model, Domain& domain, int way, Time first, Time last) {
  StartRange& starts = domain.starts[way];
  if (starts.empty() || (first <= starts.first && last >= starts.last)) return false;
  starts = {model.nextStart(way, std::max(first, starts.first)),
            model.previousStart(way, std::min(last, starts.last))};
  return true;
}

bool limitEnd(const ShiftModel& model, Domain& domain, int task, End end, Time first, Time last) {
  bool changed = false;
  for (const int way : model.waysOf(task)) {
    changed |= limitStarts(model, domain, way, model.ways[way].firstStartWith(end, first),
                           model.ways[way].lastStartWith(end, last));
  }
  return changed;
}

bool narrow(const ShiftModel& model, Domain& domain, Cost cutoff, Search& search) {
  for (bool changed = true; changed;) {
    changed = false;
    search.spend(std::ssize(model.ways) + 2 * std::ssize(model.instance.arcs));
    if (search.over() || !narrowCrews(model, domain, cutoff, changed)) return false;
    if (!narrowWindows(model, domain, changed)) return false;
  }
  return true;
}

}  // namespace crewline::engine::branch_price_cut
