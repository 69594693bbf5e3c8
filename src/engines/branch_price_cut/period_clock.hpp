#pragma once

#include <algorithm>
#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine::branch_price_cut {

/// A clock that counts only some of the periods before the horizon. It is tabulated, since pricing
/// and propagation read it in their innermost loops.
class PeriodClock {
 public:
  PeriodClock() = default;
  template <typename Counts>
  PeriodClock(Time horizon, Counts&& isCounted) {
    for (Time period = 0; period < horizon; ++period) {
      if (isCounted(period)) periods_.push_back(period);
      readings_.push_back(length());
    }
  }

  [[nodiscard]] Time length() const { return static_cast<Time>(periods_.size()); }
  /// The number of its periods before any time.
  [[nodiscard]] Time reading(Time time) const { return readings_[std::clamp(time, 0, horizon())]; }
  /// The period that has this reading: -1 before the first, and the horizon after the last.
  [[nodiscard]] Time period(Time reading) const {
    if (reading < 0) return -1;
    return reading < length() ? periods_[reading] : horizon();
  }
  /// For a period before the horizon.
  [[nodiscard]] bool counts(Time period) const { return readings_[period] < readings_[period + 1]; }

 private:
  [[nodiscard]] Time horizon() const { return static_cast<Time>(readings_.size()) - 1; }

  std::vector<Time> readings_{0};
  std::vector<Time> periods_;
};

}  // namespace crewline::engine::branch_price_cut
