#pragma once

#include <vector>

#include "engines/clause_learning/propagators/timetable.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {

/// The timetable for one resource over any horizon, with pauses. It keeps the load as steps, and
/// pushes a holding past a whole step at once.
class SparseTimetable : public Timetable {
 public:
  SparseTimetable(const Instance& instance, Cumulative cumulative, Time horizon);

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void backtrack(int /*level*/) override { backtracked_ = true; }

 private:
  struct Load {
    Time from;
    Cost amount;
  };

  void listCovering(const Trail& trail, int cumulative, Time begin, Time end,
                    std::vector<int>& holdings) const override;

  /// After more changes to the list than this, sorting afresh is quicker.
  static constexpr int kMostUpdatesInPlace = 64;

  template <typename Visit>
  void forEachChange(int index, Visit visit) const;
  void listChanges();
  void update(const Trail& trail, int index);
  void buildLoads(const Trail& trail);
  [[nodiscard]] int stepAt(Time period) const;
  /// The last or first stretch within one step and one shift that meets `range` and is loaded above
  /// `room`; empty if there is none. It may reach beyond `range`.
  [[nodiscard]] Interval lastClash(int calendar, Interval range, Cost room) const;
  [[nodiscard]] Interval firstClash(int calendar, Interval range, Cost room) const;
  bool filter(Trail& trail, int index, Cost capacity);

  const Instance& instance_;
  Time horizon_;
  std::vector<Load> loads_;    // The last begins at kNever.
  std::vector<Cost> counted_;  // By holding, its amount in the loads.
  std::vector<Interval> parts_;
  std::vector<char> isWoken_;
  std::vector<Load> changes_;  // Of the load, by time.
  int peak_ = 0;               // The highest step.
  int updates_ = 0;            // Since the loads were built.
  bool backtracked_ = false;
};

}  // namespace crewline::engine::clause_learning
