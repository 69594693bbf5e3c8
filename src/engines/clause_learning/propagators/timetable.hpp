#pragma once

#include <vector>

#include "engines/clause_learning/propagators/quantity.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// An amount held in the periods [begin, end) in which the calendar is open. Whenever the amount is
/// above 0, begin < end.
struct Holding {
  Term begin;
  Term end;
  Quantity amount;
  int calendar = kNoCalendar;
};

/// In every period, the holdings and what is reserved fit the capacity.
struct Cumulative {
  Term capacity;
  std::vector<CapacityStep> reserved{CapacityStep{}};
  std::vector<Holding> holdings;
};

/// What the two timetables share. A holding whose latest begin is before its earliest end is sure
/// to cover the periods between; the sum of these parts pushes the other holdings away, limits
/// their amounts and raises the capacity. Each step is explained at single periods where it can be,
/// as in Schutt, Feydy, Stuckey and Wallace, "Explaining the cumulative propagator".
class Timetable : public Propagator {
 public:
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) final;
  /// Which of its cumulatives gave the reason, whose `detail` is the period.
  static int cumulativeOf(Reason reason) { return reason.subject / 4 % kMostCumulatives; }

 protected:
  enum class Step : std::uint8_t { PushBegin, PullEnd, LimitAmount, RaiseCapacity };
  static constexpr int kMostCumulatives = 8;

  explicit Timetable(std::vector<Cumulative> cumulatives) : cumulatives_(std::move(cumulatives)) {}

  [[nodiscard]] Reason reasonAt(Step step, int cumulative, int holding, Time period) const {
    return reason((holding * kMostCumulatives + cumulative) * 4 + static_cast<int>(step), period);
  }

  /// Fails if the sure load in that period is above the capacity.
  bool raiseCapacity(Trail& trail, int cumulative, Cost load, Time period) const;

  /// Lists the holdings whose sure parts cover the periods [begin, end), but none whose
  /// calendar is closed in one of them.
  virtual void listCovering(const Trail& trail, int cumulative, Time begin, Time end,
                            std::vector<int>& holdings) const = 0;

  std::vector<Cumulative> cumulatives_;

 private:
  std::vector<int> covering_;
  Contributions contributions_;
};

}  // namespace crewline::engine::clause_learning
