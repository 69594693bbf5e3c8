#include "engines/branch_price_cut/shift_model.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

std::set<int> resourcesOf(const Task& task) {
  std::set<int> resources;
  for (const Mode& mode : task.modes) {
    for (const Use& use : mode.uses) resources.insert(use.resource);
  }
  return resources;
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
    if (!std::ranges::all_of(task.modes, &Mode::flat)) return "demand profiles";
    tables += std::max(std::ssize(task.modes), std::ssize(resourcesOf(task)));
  }
  for (int budget = 0; budget < instance.budgetCount(); ++budget) {
    if (mayOverspend(instance, budget)) return "nonrenewable resources";
  }
  if (tables * (instance.horizon + 1) > kMostTableEntries) {
    return "a horizon this long (periods times modes, links and resources above " +
           std::to_string(kMostTableEntries) + ")";
  }
  return std::nullopt;
}

bool isTurnaround(const Instance& instance) {
  const auto simple = [](const Task& task) {
    return std::ranges::none_of(task.modes, &Mode::pausable) && resourcesOf(task).size() <= 1;
  };
  return std::ranges::all_of(instance.tasks, simple) &&
         std::ranges::all_of(instance.resources, &Resource::steady);
}

ShiftModel::ShiftModel(const Instance& source)
    : instance(source),
      horizon(source.horizon),
      turnaround(isTurnaround(source)),
      trades(source.resources.size()),
      tradeOf(source.tasks.size(), kNoTrade),
      order(topologicalOrder(source).tasks),
      rank_(source.tasks.size()) {
  for (int position = 0; position < taskCount(); ++position) rank_[order[position]] = position;
  addWays();
  for (int trade = 0; trade < tradeCount(); ++trade) measureTrade(trade);
  tabulateStarts();
  measureGaps();
}

void ShiftModel::addWays() {
  for (int task = 0; task < taskCount(); ++task) {
    firstWay_.push_back(static_cast<int>(ways.size()));
    for (const Mode& mode : instance.tasks[task].modes) {
      const auto isOpen = [&](Time period) {
        return shiftFrom(instance, mode.calendar, period).begin <= period;
      };
      const PeriodClock& clock = clocks_.try_emplace(mode.calendar, horizon, isOpen).first->second;
      Way way{task, static_cast<int>(ways.size()) - firstWay_[task], mode.duration};
      if (mode.pausable) way.clock = &clock;
      for (const Use& use : mode.uses) {
        way.needs.push_back({use.resource, use.amount});
        trades[use.resource].unit = std::gcd(trades[use.resource].unit, use.amount);
      }
      ways.push_back(std::move(way));
    }
    for (const int trade : resourcesOf(instance.tasks[task])) {
      trades[trade].tasks.push_back(task);
      if (tradeOf[task] == kNoTrade) tradeOf[task] = trade;
    }
  }
  firstWay_.push_back(static_cast<int>(ways.size()));
  for (Way& way : ways) {
    for (Need& need : way.needs) need.units /= trades[need.trade].unit;
  }
}

void ShiftModel::measureTrade(int index) {
  const Resource& resource = instance.resources[index];
  Trade& trade = trades[index];
  trade.unit = std::max(trade.unit, 1);
  trade.cost = resource.cost * trade.unit;
  trade.capacity = resource.mostCapacity() / trade.unit;
  trade.capacities.resize(horizon);
  for (Time period = 0; period < horizon; ++period) {
    trade.capacities[period] = resource.capacityAt(period) / trade.unit;
  }
  std::set<const PeriodClock*> clocks;
  for (const int task : trade.tasks) {
    for (const Mode& mode : instance.tasks[task].modes) {
      if (mode.peak(index) > 0) clocks.insert(&clocks_.at(mode.calendar));
    }
  }
  trade.open = PeriodClock(horizon, [&](Time period) {
    return std::ranges::any_of(clocks, [=](const PeriodClock* own) { return own->counts(period); });
  });
}

std::optional<PeriodClock> ShiftModel::shortagesOf(const Way& way) const {
  const auto steady = [this](Need need) { return instance.resources[need.trade].steady(); };
  if (std::ranges::all_of(way.needs, steady)) return std::nullopt;
  return PeriodClock(horizon, [&](Time period) {
    const auto lacks = [&](Need need) {
      return need.units > trades[need.trade].capacities[period];
    };
    return way.worksIn(period) && std::ranges::any_of(way.needs, lacks);
  });
}

void ShiftModel::tabulateStarts() {
  nextStart_.reserve(ways.size() * (horizon + 1));
  previousStart_.reserve(ways.size() * (horizon + 1));
  for (const Way& way : ways) {
    const Mode& mode = instance.tasks[way.task].modes[way.mode];
    const std::optional<PeriodClock> shortages = shortagesOf(way);
    const auto barred = [&](Time start) {
      return shortages && shortages->reading(start) < shortages->reading(way.finish(start));
    };
    for (Time time = 0, next = -1, previous = -1; time <= horizon; ++time) {
      if (next < time) {
        next = engine::nextStart(instance, mode, time);
        while (next <= horizon && barred(next)) next = engine::nextStart(instance, mode, next + 1);
      }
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
      // A lag of 0 on a calendar lets the head lie earlier within a pause.
      if (arc.lag < (arc.calendar == kNoCalendar ? 0 : 1) || !leadsForward(arc)) continue;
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
