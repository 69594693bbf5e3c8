#include "engines/branch_price_cut/propagation.hpp"

#include <algorithm>
#include <set>

#include "engines/branch_price_cut/timetable.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// The periods of the interval in which the way works.
Time overlapWith(Interval interval, const Way& way, Time start) {
  const Time begin = way.reading(start);
  return std::max(0, std::min(way.reading(interval.end), begin + way.duration) -
                         std::max(way.reading(interval.begin), begin));
}

/// Weighs one trade's open periods in each interval from an earliest start to a latest finish
/// against the least work that must fall into it. Edge finding counts the tasks that lie wholly
/// inside; energetic reasoning also counts the parts of others.
class EnergyCheck {
 public:
  EnergyCheck(const ShiftModel& model, Domain& domain, int trade, Propagation strength)
      : model_(model),
        domain_(domain),
        trade_(trade),
        tasks_(model.trades[trade].tasks),
        countParts_(strength == Propagation::Energetic),
        work_(tasks_.size()) {
    demands_.reserve(model.ways.size());
    for (const Way& way : model.ways) demands_.push_back(way.demandFor(trade));
  }

  bool run(Search& search, bool& changed) {
    constexpr Work kMostSteps = 20'000'000;
    std::set<Time> begins;
    std::set<Time> ends;
    Work ways = 0;
    for (const int task : tasks_) {
      const Window& window = windows_.emplace_back(windowOf(model_, domain_, task));
      begins.insert(window.earliestStart);
      ends.insert(window.latestFinish);
      ways += std::ssize(model_.waysOf(task));
    }
    if (ways * std::ssize(begins) * std::ssize(ends) > kMostSteps) {
      begins = {*begins.begin()};
    }
    for (const Time begin : begins) {
      for (auto end = ends.upper_bound(begin); end != ends.end(); ++end) {
        if (search.over() || !check({begin, *end}, changed)) return false;
      }
      search.spend(ways * std::ssize(ends) / 4);
    }
    return true;
  }

 private:
  [[nodiscard]] Cost leastWork(int position, Interval interval) const {
    const Window& window = windows_[position];
    const bool inside =
        window.earliestStart >= interval.begin && window.latestFinish <= interval.end;
    if (!inside && !countParts_) return 0;
    if (window.earliestFinish <= interval.begin || window.latestStart >= interval.end) return 0;
    Cost least = kNoCost;
    for (const int index : model_.waysOf(tasks_[position])) {
      const StartRange starts = domain_.starts[index];
      if (starts.empty()) continue;
      const Way& way = model_.ways[index];
      least = std::min(least,
                       Cost{demands_[index]} * std::min(overlapWith(interval, way, starts.first),
                                                        overlapWith(interval, way, starts.last)));
    }
    return least == kNoCost ? 0 : least;
  }

  bool check(Interval interval, bool& changed) {
    Cost total = 0;
    for (int position = 0; position < std::ssize(tasks_); ++position) {
      total += work_[position] = leastWork(position, interval);
    }
    if (total == 0) return true;
    const PeriodClock& clock = model_.trades[trade_].open;
    const Cost open = clock.reading(interval.end) - clock.reading(interval.begin);
    const Cost spare = open * domain_.most[trade_] - total;
    if (spare < 0) return false;
    if (total > open * domain_.least[trade_]) {
      domain_.least[trade_] = static_cast<Amount>((total + open - 1) / open);
      changed = true;
    }
    for (int position = 0; position < std::ssize(tasks_); ++position) {
      for (const int way : model_.waysOf(tasks_[position])) {
        changed |= keepOut(way, interval, spare + work_[position]);
      }
    }
    return true;
  }

  /// Moves the way's first and last start until at most `room` of its work lies in the interval.
  bool keepOut(int index, Interval interval, Cost room) {
    const Way& way = model_.ways[index];
    StartRange starts = domain_.starts[index];
    if (Cost{demands_[index]} * way.duration <= room || starts.empty()) return false;
    const auto periods = static_cast<Time>(room / demands_[index]);
    if (overlapWith(interval, way, starts.first) > periods) {
      starts.first = way.period(way.reading(interval.end) - periods);
    }
    if (overlapWith(interval, way, starts.last) > periods) {
      starts.last = way.period(way.reading(interval.begin) + periods - way.duration);
    }
    return limitStarts(model_, domain_, index, starts.first, starts.last);
  }

  const ShiftModel& model_;
  Domain& domain_;
  int trade_;
  const std::vector<int>& tasks_;
  bool countParts_;
  std::vector<Window> windows_;
  std::vector<Cost> work_;
  std::vector<Amount> demands_;  // By way.
};

}  // namespace

bool propagate(const ShiftModel& model, Domain& domain, Propagation strength, Search& search) {
  for (bool changed = true; changed;) {
    changed = false;
    if (!narrow(model, domain, search.best(), search)) return false;
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      // Pricing sees only the highest step of a capacity.
      if (strength != Propagation::Energetic && model.instance.resources[trade].steady()) continue;
      if (!keepTimetable(model, domain, trade, search, changed)) return false;
    }
    // Energy costs far more, so it waits until the rest has nothing to add.
    if (changed || strength == Propagation::Links) continue;
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      if (!EnergyCheck(model, domain, trade, strength).run(search, changed)) return false;
    }
  }
  return true;
}

}  // namespace crewline::engine::branch_price_cut
