#include "engines/branch_price_cut/timetable.hpp"

#include <algorithm>

namespace crewline::engine::branch_price_cut {
namespace {

/// Adds to `load`, or with a sign of -1 takes from it, what the task holds wherever it starts.
void addSureLoad(const ShiftModel& model, const Domain& domain, int trade, int task, int sign,
                 std::vector<Cost>& load) {
  const Window window = windowOf(model, domain, task);
  if (window.latestStart < 0) return;
  for (Time period = window.latestStart; period < window.earliestFinish; ++period) {
    Amount least = kNever;
    for (const int index : model.waysOf(task)) {
      if (domain.starts[index].empty()) continue;
      const Way& way = model.ways[index];
      least = std::min(least, way.worksIn(period) ? way.demandFor(trade) : 0);
    }
    load[period] += Cost{sign} * least;
  }
}

/// Narrows the way's starts until the first and the last work in no period that `isFull`.
template <typename IsFull>
bool avoidFullPeriods(const ShiftModel& model, Domain& domain, int index, IsFull&& isFull) {
  const Way& way = model.ways[index];
  const StartRange& starts = domain.starts[index];
  bool changed = false;
  for (Time period = starts.first; !starts.empty() && period < way.finish(starts.first);) {
    if (way.worksIn(period) && isFull(period)) {
      changed |= limitStarts(model, domain, index, period + 1, starts.last);
    }
    period = std::max(period + 1, starts.first);
  }
  for (Time period = model.horizon; !starts.empty() && period > starts.last;) {
    period = std::min(period, way.finish(starts.last)) - 1;
    if (way.worksIn(period) && isFull(period)) {
      changed |= limitStarts(model, domain, index, 0, way.lastStartWith(End::Finish, period));
    }
  }
  return changed;
}

}  // namespace

bool keepTimetable(const ShiftModel& model, Domain& domain, int trade, Search& search,
                   bool& changed) {
  const Trade& crew = model.trades[trade];
  const auto room = [&](Time period) {
    return std::min(domain.most[trade], crew.capacities[period]);
  };
  std::vector<Cost> load(model.horizon);
  for (const int task : crew.tasks) addSureLoad(model, domain, trade, task, 1, load);
  for (Time period = 0; period < model.horizon; ++period) {
    if (load[period] > room(period)) return false;
    if (load[period] <= domain.least[trade]) continue;
    domain.least[trade] = static_cast<Amount>(load[period]);
    changed = true;
  }
  Work work = model.horizon / 4;
  for (const int task : crew.tasks) {
    addSureLoad(model, domain, trade, task, -1, load);
    for (const int way : model.waysOf(task)) {
      const Amount demand = model.ways[way].demandFor(trade);
      if (demand == 0) continue;
      work += 4 + model.ways[way].duration / 2;
      changed |= avoidFullPeriods(
          model, domain, way, [&](Time period) { return load[period] + demand > room(period); });
    }
    addSureLoad(model, domain, trade, task, 1, load);
  }
  search.spend(work);
  return true;
}

}  // namespace crewline::engine::branch_price_cut
