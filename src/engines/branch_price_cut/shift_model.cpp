#include "engines/branch_price_cut/shift_model.hpp"

#include <algorithm>
#include <numeric>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

std::optional<std::string> featureOfTask(const Task& task) {
  std::optional<int> resource;
  for (const Mode& mode : task.modes) {
    for (const Use& use : mode.uses) {
      if (resource.value_or(use.resource) != use.resource) return "a task with two resources";
      resource = use.resource;
    }
    if (!mode.flat()) return "demand profiles";
    if (mode.pausable) return "pausable tasks";
  }
  return std::nullopt;
}

bool mayOverspend(const Instance& instance, int budget) {
  Cost most = 0;
  for (const Task& task : instance.tasks) {
    const auto spending = [budget](const Mode& mode) { return mode.spending[budget]; };
    most += std::ranges::max(task.modes | std::views::transform(spending));
  }
  return most > instance.budgets[budget];
}

}  // namespace

std::optional<std::string> featureOutsideModel(const Instance& instance) {
  constexpr Cost kMostTableEntries = 4'000'000;
  if (instance.goal != Goal::ResourceCost) return "the makespan objective";
  Cost tables = std::ssize(instance.arcs) + instance.resourceCount();
  for (const Task& task : instance.tasks) {
    if (auto feature = featureOfTask(task)) return feature;
    tables += std::ssize(task.modes);
  }
  if (!std::ranges::all_of(instance.resources, &Resource::steady)) {
    return "capacities that change over time";
  }
  for (int budget = 0; budget < instance.budgetCount(); ++budget) {
    if (mayOverspend(instance, budget)) return "nonrenewable resources";
  }
  for (const Arc& arc : instance.arcs) {
    if (arc.calendar != kNoCalendar) return "lags counted on a calendar";
  }
  if (tables * (instance.horizon + 1) > kMostTableEntries) {
    return "a horizon this long (periods times modes, links and resources above " +
           std::to_string(kMostTableEntries) + ")";
  }
  return std::nullopt;
}

ShiftModel::ShiftModel(const Instance& source)
    : instance(source),
      horizon(source.horizon),
      trades(source.resources.size()),
      tradeOf(source.tasks.size(), kNoTrade),
      order(topologicalOrder(source).tasks),
      rank_(source.tasks.size()) {
  for (int position = 0; position < taskCount(); ++position) rank_[order[position]] = position;
  addWays();
  tabulateStarts();
  measureGaps();
}

void ShiftModel::addWays() {
  for (int task = 0; task < taskCount(); ++task) {
    firstWay_.push_back(static_cast<int>(ways.size()));
    for (const Mode& mode : instance.tasks[task].modes) {
      const Amount amount = mode.uses.empty() ? 0 : mode.uses[0].amount;
      ways.push_back(
          {task, static_cast<int>(ways.size()) - firstWay_[task], mode.duration, amount});
      if (amount == 0) continue;
      tradeOf[task] = mode.uses[0].resource;
      trades[tradeOf[task]].unit = std::gcd(trades[tradeOf[task]].unit, amount);
    }
    if (tradeOf[task] != kNoTrade) trades[tradeOf[task]].tasks.push_back(task);
  }
  firstWay_.push_back(static_cast<int>(ways.size()));
  for (int index = 0; index < tradeCount(); ++index) {
    Trade& trade = trades[index];
    trade.unit = std::max(trade.unit, 1);
    trade.cost = instance.resources[index].cost * trade.unit;
    trade.capacity = instance.resources[index].mostCapacity() / trade.unit;
  }
  for (Way& way : ways) {
    if (way.demand > 0) way.demand /= trades[tradeOf[way.task]].unit;
  }
}

void ShiftModel::tabulateStarts() {
  nextStart_.reserve(ways.size() * (horizon + 1));
  previousStart_.reserve(ways.size() * (horizon + 1));
  for (const Way& way : ways) {
    const Mode& mode = instance.tasks[way.task].modes[way.mode];
    for (Time time = 0, next = -1, previous = -1; time <= horizon; ++time) {
      if (next < time) next = engine::nextStart(instance, mode, time);
      if (next == time) previous = time;
      nextStart_.push_back(next <= horizon ? next : kNever);
      previousStart_.push_back(previous);
    }
  }
}

void ShiftModel::measureGaps() {
  constexpr Cost kMostSteps = 10'000'000;
  const int count = taskCount();
  if (Cost{count} * (4 * count + std::ssize(instance.arcs)) > kMostSteps) return;
  gaps_.assign(static_cast<std::size_t>(count) * count, -1);
  for (const int from : order | std::views::reverse) {
    Time* row = &gaps_[from * count];
    for (const int index : instance.tasks[from].arcsOut) {
      const Arc& arc = instance.arcs[index];
      if (arc.fromEnd != End::Finish || arc.toEnd != End::Start) continue;
      if (arc.lag < 0 || !leadsForward(arc)) continue;
      row[arc.to] = std::max(row[arc.to], std::min(arc.lag, horizon));
      const Time through = std::min(arc.lag + instance.tasks[arc.to].shortestDuration(), horizon);
      for (int to = 0; to < count; ++to) {
        if (gap(arc.to, to) < 0) continue;
        row[to] = std::max(row[to], std::min(through + gap(arc.to, to), horizon));
      }
    }
  }
}

Cost ShiftModel::costOf(const Crews& crews) const {
  Cost cost = 0;
  for (int trade = 0; trade < tradeCount(); ++trade) cost += trades[trade].cost * crews[trade];
  return cost;
}

Crews ShiftModel::crewsOf(const Schedule& schedule) const {
  Crews crews = peaksOf(instance, schedule);
  for (int trade = 0; trade < tradeCount(); ++trade) crews[trade] /= trades[trade].unit;
  return crews;
}

}  // namespace crewline::engine::branch_price_cut
