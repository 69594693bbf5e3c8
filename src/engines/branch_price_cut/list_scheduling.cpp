#include "engines/branch_price_cut/list_scheduling.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

Cost handsOf(const Way& way) {
  Cost hands = 0;
  for (const Need need : way.needs) hands += need.units;
  return hands;
}

/// Some tasks placed, with the load that they put on fixed crews.
class PartialSchedule {
 public:
  PartialSchedule(const ShiftModel& model, const Domain& domain, const Crews& crews, Search& search)
      : placements(model.taskCount(), {.mode = -1}),
        model_(model),
        domain_(domain),
        search_(search),
        waiting_(model.taskCount()) {
    free_.reserve(crews.size());
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      for (Amount& free : free_.emplace_back(model.trades[trade].capacities)) {
        free = std::min(free, crews[trade]);
      }
    }
    for (const Arc& arc : model.instance.arcs) waiting_[arc.to] += model.leadsForward(arc) ? 1 : 0;
  }

  /// The first start that suits the domain, the placed tasks and the crews; else kNever.
  Time firstFit(int index) {
    const Way& way = model_.ways[index];
    const StartRange range = linkedStarts(index);
    Time start = model_.nextStart(index, range.first);
    // Each trade in turn puts the start off, until all agree.
    for (std::size_t turn = 0, agreed = 0; agreed < way.needs.size() && start <= range.last;) {
      const Time fit = firstFitOf(index, way.needs[turn], {start, range.last});
      agreed = fit == start ? agreed + 1 : 1;
      start = fit;
      if (++turn == way.needs.size()) turn = 0;
    }
    return start <= range.last ? start : kNever;
  }

  void place(int way, Time start) {
    placements[model_.ways[way].task] = {model_.ways[way].mode, start};
    occupy(model_.ways[way], start, 1);
  }

  void remove(int way) {
    Placement& placement = placements[model_.ways[way].task];
    occupy(model_.ways[way], placement.start, -1);
    placement.mode = -1;
  }

  template <typename Visit>
  void forEachFirstTask(Visit&& visit) const {
    for (int task = 0; task < model_.taskCount(); ++task) {
      if (waiting_[task] == 0) visit(task);
    }
  }

  /// Takes the task's placement as final and visits the successors that it makes ready.
  template <typename Visit>
  void release(int task, Visit&& visit) {
    for (const int index : model_.instance.tasks[task].arcsOut) {
      const Arc& arc = model_.instance.arcs[index];
      if (model_.leadsForward(arc) && --waiting_[arc.to] == 0) visit(arc.to);
    }
  }

  [[nodiscard]] bool over() const { return search_.over(); }

  /// Reports the work done so far, and says whether to go on.
  bool mayGoOn() {
    search_.spend(std::exchange(work_, 0) / 4 + 10);
    return !search_.over();
  }

  /// Links from a task to itself are checked only here.
  std::optional<Schedule> finished() && {
    if (!isFeasible(model_.instance, placements)) return std::nullopt;
    return std::move(placements);
  }

  Schedule placements;

 private:
  StartRange linkedStarts(int index) {
    const Instance& instance = model_.instance;
    const Way& way = model_.ways[index];
    const auto placedEnd = [&](int task, End end) {
      return model_.ways[model_.wayOf(task, placements[task])].at(end, placements[task].start);
    };
    StartRange range = domain_.starts[index];
    if (range.empty()) return {kNever, -1};
    for (const int incoming : instance.tasks[way.task].arcsIn) {
      const Arc& arc = instance.arcs[incoming];
      if (placements[arc.from].mode < 0) continue;
      const Time head = earliestHead(instance, arc, placedEnd(arc.from, arc.fromEnd));
      range.first = std::max(range.first, way.firstStartWith(arc.toEnd, head));
    }
    for (const int outgoing : instance.tasks[way.task].arcsOut) {
      const Arc& arc = instance.arcs[outgoing];
      if (placements[arc.to].mode < 0) continue;
      const Time tail = latestTail(instance, arc, placedEnd(arc.to, arc.toEnd));
      range.last = std::min(range.last, way.lastStartWith(arc.fromEnd, tail));
    }
    work_ += 10;
    return range;
  }

  /// The range begins with an allowed start.
  Time firstFitOf(int index, Need need, StartRange range) {
    const Way& way = model_.ways[index];
    const std::vector<Amount>& free = free_[need.trade];
    for (Time start = range.first; start <= range.last;) {
      const Time finish = way.finish(start);
      Time period = start;
      while (period < finish && (free[period] >= need.units || !way.worksIn(period))) ++period;
      work_ += period - start + 1;
      if (period == finish) return start;
      start = model_.nextStart(index, period + 1);
    }
    return kNever;
  }

  void occupy(const Way& way, Time start, int sign) {
    const Time finish = way.finish(start);
    for (const Need need : way.needs) {
      std::vector<Amount>& free = free_[need.trade];
      for (Time period = start; period < finish; ++period) {
        if (way.worksIn(period)) free[period] -= sign * need.units;
      }
    }
  }

  const ShiftModel& model_;
  const Domain& domain_;
  Search& search_;
  std::vector<std::vector<Amount>> free_;
  std::vector<int> waiting_;
  Work work_ = 0;
};

/// Finds the ways in which a group of ready tasks ends soonest, and with the least work on a tie.
class GroupPlacer {
 public:
  GroupPlacer(const ShiftModel& model, PartialSchedule& partial, const std::vector<int>& tasks)
      : model_(model), partial_(partial), tasks_(tasks) {}

  bool place() {
    extend({0, 0});
    for (const auto& [way, start] : best_) partial_.place(way, start);
    return !best_.empty();
  }

 private:
  using Score = std::pair<Time, Cost>;

  void extend(Score score) {
    if (score >= bestScore_) return;
    if (chosen_.size() == tasks_.size()) {
      bestScore_ = score;
      best_ = chosen_;
      return;
    }
    for (const int index : model_.waysOf(tasks_[chosen_.size()])) {
      if (--triesLeft_ < 0 || partial_.over()) return;
      const Way& way = model_.ways[index];
      const Time start = partial_.firstFit(index);
      if (start == kNever) continue;
      partial_.place(index, start);
      chosen_.emplace_back(index, start);
      extend(
          {std::max(score.first, way.finish(start)), score.second + handsOf(way) * way.duration});
      chosen_.pop_back();
      partial_.remove(index);
    }
  }

  const ShiftModel& model_;
  PartialSchedule& partial_;
  const std::vector<int>& tasks_;
  std::vector<std::pair<int, Time>> chosen_;
  std::vector<std::pair<int, Time>> best_;
  Score bestScore_{kNever, 0};
  int triesLeft_ = 2000;  // Enough for all combinations of six tasks with three ways.
};

/// List scheduling by latest start, from the slowest ways to the fastest; then ready scheduling.
std::optional<Schedule> scheduleWith(const ShiftModel& model, Domain domain, const Crews& crews,
                                     int groupSize, Search& search) {
  domain.most = crews;
  if (!narrow(model, domain, kNoCost, search)) return std::nullopt;
  std::vector<Aim> aims(model.taskCount());
  for (const double pace : {0.0, 0.5, 1.0}) {
    for (int task = 0; task < model.taskCount(); ++task) {
      const Task& source = model.instance.tasks[task];
      aims[task] = {static_cast<double>(windowOf(model, domain, task).latestStart),
                    pace * source.shortestDuration() + (1 - pace) * source.longestDuration()};
    }
    if (auto schedule = listSchedule(model, domain, crews, aims, search)) return schedule;
  }
  return readySchedule(model, domain, crews, groupSize, search);
}

}  // namespace

std::optional<Schedule> listSchedule(const ShiftModel& model, const Domain& domain,
                                     const Crews& crews, const std::vector<Aim>& aims,
                                     Search& search) {
  PartialSchedule partial(model, domain, crews, search);
  std::set<std::pair<double, int>> ready;
  const auto makeReady = [&](int task) { ready.emplace(aims[task].priority, task); };
  partial.forEachFirstTask(makeReady);
  while (!ready.empty()) {
    const int task = ready.extract(ready.begin()).value().second;
    const auto distance = [&](int way) {
      const double excess = model.ways[way].duration - aims[task].duration;
      return std::tuple(excess > 0, std::abs(excess), handsOf(model.ways[way]));
    };
    int chosen = -1;
    Time chosenStart = 0;
    for (const int way : model.waysOf(task)) {
      if (chosen >= 0 && distance(way) >= distance(chosen)) continue;
      const Time start = partial.firstFit(way);
      if (start == kNever) continue;
      chosen = way;
      chosenStart = start;
    }
    if (!partial.mayGoOn() || chosen < 0) return std::nullopt;
    partial.place(chosen, chosenStart);
    partial.release(task, makeReady);
  }
  return std::move(partial).finished();
}

std::optional<Schedule> readySchedule(const ShiftModel& model, const Domain& domain,
                                      const Crews& crews, int groupSize, Search& search) {
  PartialSchedule partial(model, domain, crews, search);
  // By first possible start, then by latest start. Placing tasks only puts first starts off, so an
  // entry needs refreshing only when its turn has come.
  using Entry = std::tuple<Time, Time, int>;
  std::set<Entry> ready;
  const auto entryOf = [&](int task) {
    Time first = kNever;
    for (const int way : model.waysOf(task)) first = std::min(first, partial.firstFit(way));
    return Entry(first, windowOf(model, domain, task).latestStart, task);
  };
  const auto makeReady = [&](int task) { ready.insert(entryOf(task)); };
  partial.forEachFirstTask(makeReady);
  while (!ready.empty()) {
    std::vector<int> group;
    for (auto entry = ready.begin(); entry != ready.end() && std::ssize(group) < groupSize;) {
      const Entry known = *entry;
      const int task = std::get<2>(known);
      if (!group.empty() && model.tradeOf[task] != model.tradeOf[group[0]]) {
        ++entry;
        continue;
      }
      ready.erase(entry);
      if (const Entry fresh = entryOf(task); fresh == known) {
        group.push_back(task);
      } else {
        ready.insert(fresh);
      }
      entry = ready.upper_bound(known);
    }
    const bool placed = GroupPlacer(model, partial, group).place();
    if (!partial.mayGoOn() || !placed) return std::nullopt;
    for (const int task : group) partial.release(task, makeReady);
  }
  return std::move(partial).finished();
}

void levelByBinarySearch(const ShiftModel& model, const Domain& domain, int groupSize,
                         Search& search) {
  Crews tooFew = domain.least;
  for (Amount& crew : tooFew) --crew;
  Crews enough = domain.most;
  const auto suffices = [&](const Crews& crews) {
    const std::optional<Schedule> schedule = scheduleWith(model, domain, crews, groupSize, search);
    if (!schedule) return false;
    search.offer(*schedule);
    enough = model.crewsOf(*schedule);
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      enough[trade] = std::max(enough[trade], domain.least[trade]);
    }
    return true;
  };
  if (!suffices(domain.most)) return;
  while (!search.over()) {
    int worst = kNoTrade;
    Cost mostExcess = 0;
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      const Cost excess = model.trades[trade].cost * (enough[trade] - tooFew[trade] - 1);
      if (excess <= mostExcess) continue;
      worst = trade;
      mostExcess = excess;
    }
    if (worst == kNoTrade) return;
    Crews trial = enough;
    trial[worst] = (tooFew[worst] + enough[worst] + 1) / 2;
    if (!suffices(trial)) tooFew[worst] = trial[worst];
  }
}

}  // namespace crewline::engine::branch_price_cut
