#pragma once

#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "instance/schedule.hpp"

/// Turnaround scheduling as Coughlan, Lübbecke and Schulz state it: the cheapest crews for a fixed
/// horizon, where a task needs one resource and stays within one of its shifts.
namespace crewline::engine::branch_price_cut {

/// What keeps the instance outside this model, such as "pausable tasks"; nothing if it fits.
std::optional<std::string> featureOutsideModel(const Instance& instance);

constexpr int kNoTrade = -1;

/// By trade, a size in that trade's units.
using Crews = std::vector<Amount>;

/// A renewable resource, counted in the greatest common divisor of its demands.
struct Trade {
  Amount unit = 0;
  Cost cost = 0;  ///< Of one such unit.
  Amount capacity = 0;
  std::vector<int> tasks;
};

/// A task's mode. Ways are numbered through all tasks.
struct Way {
  int task = 0;
  int mode = 0;
  Time duration = 0;
  Amount demand = 0;  ///< In units of the task's trade; 0 if it needs nobody.

  /// The distance from its start to one of its ends.
  [[nodiscard]] Time offset(End end) const { return end == End::Start ? 0 : duration; }
};

/// An instance that fits the model, with its allowed starts tabulated.
class ShiftModel {
 public:
  explicit ShiftModel(const Instance& source);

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
  std::vector<Trade> trades;  ///< By resource.
  std::vector<int> tradeOf;   ///< By task; kNoTrade if it needs nobody.
  std::vector<Way> ways;
  std::vector<int> order;  ///< Topological, as far as there is one.

 private:
  void addWays();
  void tabulateStarts();
  void measureGaps();

  std::vector<int> firstWay_;
  std::vector<int> rank_;
  std::vector<Time> nextStart_;
  std::vector<Time> previousStart_;
  std::vector<Time> gaps_;
};

}  // namespace crewline::engine::branch_price_cut
