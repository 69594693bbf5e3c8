#pragma once

#include <map>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "engines/branch_price_cut/period_clock.hpp"
#include "instance/schedule.hpp"

/// The cheapest crews for a fixed horizon, by the method of Coughlan, Lübbecke and Schulz.
namespace crewline::engine::branch_price_cut {

/// What keeps the instance outside this model, such as "demand profiles"; nothing if it fits.
std::optional<std::string> featureOutsideModel(const Instance& instance);

/// Whether it is the papers' own case: each task needs one resource and stays within one of its
/// shifts, and no capacity changes.
bool isTurnaround(const Instance& instance);

constexpr int kNoTrade = -1;

/// By trade, a size in that trade's units.
using Crews = std::vector<Amount>;

/// A renewable resource, counted in the greatest common divisor of its demands.
struct Trade {
  Amount unit = 0;
  Cost cost = 0;                   ///< Of one such unit.
  Amount capacity = 0;             ///< The most in any period.
  std::vector<Amount> capacities;  ///< By period.
  std::vector<int> tasks;
  PeriodClock open;  ///< The periods in which any of its tasks can work.
};

struct Need {
  int trade = 0;
  Amount units = 0;  ///< Above 0.
};

/// A task's mode. Ways are numbered through all tasks.
struct Way {
  int task = 0;
  int mode = 0;
  Time duration = 0;  ///< In working periods.
  std::vector<Need> needs;
  const PeriodClock* clock = nullptr;  ///< Its working time if it can pause.

  [[nodiscard]] Amount demandFor(int trade) const {
    for (const Need need : needs) {
      if (need.trade == trade) return need.units;
    }
    return 0;
  }

  /// Whether it works in a period that lies between its start and its finish.
  [[nodiscard]] bool worksIn(Time period) const {
    return clock == nullptr || clock->counts(period);
  }
  /// Its own time, in which it never pauses, and the way back.
  [[nodiscard]] Time reading(Time time) const {
    return clock == nullptr ? time : clock->reading(time);
  }
  [[nodiscard]] Time period(Time reading) const {
    return clock == nullptr ? reading : clock->period(reading);
  }

  /// Beyond the horizon it is not exact.
  [[nodiscard]] Time finish(Time start) const { return period(reading(start) + duration - 1) + 1; }
  [[nodiscard]] Time at(End end, Time start) const {
    return end == End::Start ? start : finish(start);
  }
  /// Allowed starts from the first of these on put that end at or after the time; those up to the
  /// second put it at or before the time.
  [[nodiscard]] Time firstStartWith(End end, Time time) const {
    return end == End::Start ? time : period(reading(time - 1) + 1 - duration);
  }
  [[nodiscard]] Time lastStartWith(End end, Time time) const {
    return end == End::Start ? time : period(reading(time) - duration);
  }
};

/// An instance that fits the model, with its allowed starts tabulated. A start is not allowed where
/// the task alone would exceed a capacity.
class ShiftModel {
 public:
  explicit ShiftModel(const Instance& source);
  ShiftModel(const ShiftModel&) = delete;
  ShiftModel& operator=(const ShiftModel&) = delete;

  [[nodiscard]] int taskCount() const { return instance.taskCount(); }
  [[nodiscard]] int tradeCount() const { return static_cast<int>(trades.size()); }
  [[nodiscard]] auto waysOf(int task) const {
    return std::views::iota(firstWay_[task], firstWay_[task + 1]);
  }
  [[nodiscard]] int wayOf(int task, Placement placement) const {
    return firstWay_[task] + placement.mode;
  }

  /// The way's first allowed start at or after `from`, or kNever.
  [[nodiscard]] Time nextStart(int way, Time from) const {
    return from > horizon ? kNever : nextStart_[way * (horizon + 1) + std::max(from, 0)];
  }
  /// The way's last allowed start at or before `upTo`, or -1.
  [[nodiscard]] Time previousStart(int way, Time upTo) const {
    return upTo < 0 ? -1 : previousStart_[way * (horizon + 1) + std::min(upTo, horizon)];
  }

  /// The least time from one task's finish to another's start that a path of finish-to-start links
  /// implies; negative if none is known.
  [[nodiscard]] Time gap(int from, int to) const {
    return gaps_.empty() ? -1 : gaps_[from * taskCount() + to];
  }
  /// Whether the arc runs with `order`, as all do unless they form cycles.
  [[nodiscard]] bool leadsForward(const Arc& arc) const { return rank_[arc.from] < rank_[arc.to]; }

  [[nodiscard]] Cost costOf(const Crews& crews) const;
  [[nodiscard]] Crews crewsOf(const Schedule& schedule) const;

  const Instance& instance;
  Time horizon = 0;
  bool turnaround = false;
  std::vector<Trade> trades;  ///< By resource.
  std::vector<int> tradeOf;   ///< By task, the first that it needs; else kNoTrade.
  std::vector<Way> ways;
  std::vector<int> order;  ///< Topological, as far as there is one.

 private:
  void addWays();
  void measureTrade(int index);
  void tabulateStarts();
  /// The periods in which the way would work with more than there is.
  [[nodiscard]] std::optional<PeriodClock> shortagesOf(const Way& way) const;
  void measureGaps();

  std::map<int, PeriodClock> clocks_;  // By calendar of a mode.
  std::vector<int> firstWay_;
  std::vector<int> rank_;
  std::vector<Time> nextStart_;
  std::vector<Time> previousStart_;
  std::vector<Time> gaps_;
};

}  // namespace crewline::engine::branch_price_cut
