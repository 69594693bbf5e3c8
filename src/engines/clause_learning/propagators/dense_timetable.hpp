#pragma once

#include <array>
#include <map>
#include <vector>

#include "engines/clause_learning/propagators/timetable.hpp"
#include "instance/lanes.hpp"

namespace crewline::engine::clause_learning {

/// The timetable for short horizons: up to eight resources at once, one vector of loads a period,
/// kept up to date as bounds change and taken back on backtracking.
class DenseTimetable : public Timetable {
 public:
  static constexpr int kWidth = kShortLaneCount;

  /// Whether its loads fit a lane.
  static bool suits(const Trail& trail, const Cumulative& cumulative);

  /// Holdings with an amount lie within [0, horizon).
  DenseTimetable(const Instance& instance, std::vector<Cumulative> cumulatives, Time horizon);

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void backtrack(int level) override;

 private:
  /// The holdings that share a begin, an end and their pauses, one a lane.
  struct Box {
    Term begin;
    Term end;
    ShortLanes largest{};
    const char* closed = nullptr;  // By period; null if it never pauses.

    [[nodiscard]] bool pausesIn(Time period) const {
      return closed != nullptr && closed[period] != 0;
    }
  };
  /// What a box has put into the loads.
  struct Part {
    ShortLanes amount{};
    Time begin = 0;
    Time end = 0;
    bool varies = false;
  };
  struct Change {
    Part old;
    int box;
    int level;
  };
  /// Where the loads rose in this run, and how high.
  struct Rise {
    ShortLanes peak{};
    Time begin = kNever;
    Time end = 0;
  };

  void listCovering(const Trail& trail, int cumulative, Time begin, Time end,
                    std::vector<int>& holdings) const override;

  [[nodiscard]] const Quantity& amountOf(int box, int lane) const {
    return cumulatives_[lane].holdings[holdings_[box][lane]].amount;
  }
  const char* closedPeriodsOf(const Instance& instance, int calendar);
  void update(const Trail& trail, int box);
  void add(int box, ShortLanes amount, Time begin, Time end);
  void remove(int box, ShortLanes amount, Time begin, Time end);
  bool raiseCapacities(Trail& trail);
  bool filter(Trail& trail, int box);
  bool limitAmounts(Trail& trail, int box);

  Time horizon_;
  std::map<int, std::vector<char>> closed_;  // By calendar.
  std::vector<Box> boxes_;
  std::vector<std::array<int, kWidth>> holdings_;  // By box and lane; -1 for none.
  std::vector<Part> parts_;
  std::vector<Change> changes_;
  std::vector<ShortLanes> loads_;
  int words_ = 0;
  std::vector<std::uint64_t> covering_;  // By period, the set of boxes with a part there.
  std::vector<std::uint64_t> users_;     // By lane, the set of its boxes.
  std::vector<int> candidates_;
  std::vector<char> isWoken_;
  ShortLanes leastCapacity_{};
  ShortLanes capacity_{};
  Rise rise_;
};

}  // namespace crewline::engine::clause_learning
