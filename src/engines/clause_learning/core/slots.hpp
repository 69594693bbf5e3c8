#pragma once

#include <algorithm>
#include <vector>

#include "engines/clause_learning/core/trail.hpp"

namespace crewline::engine::clause_learning {

/// Numbers the literals, to index watch lists and activities. In a narrow domain each literal has
/// its own slot; in a wide one neighbours share, which bounds the memory whatever the horizon.
class Slots {
 public:
  Slots() = default;

  /// A short search is better off with few, since setting them up and passing them takes time.
  static constexpr int kMostPerVariable = 1024;

  Slots(const Trail& trail, int mostPerVariable)
      : perVariable_(std::clamp(kSlotsInAll / trail.varCount(), 8, mostPerVariable)) {
    ranges_.reserve(trail.varCount());
    extend(trail);
  }

  /// Gives slots to the variables that have none yet.
  void extend(const Trail& trail) {
    for (auto var = static_cast<Var>(ranges_.size()); var < trail.varCount(); ++var) {
      const Value width = trail.upper(var) - trail.lower(var);
      int shift = 0;
      while ((width >> shift) > perVariable_) ++shift;
      ranges_.push_back({count_, trail.lower(var) + 1, shift});
      if (width > 0) count_ += ((width - 1) >> shift) + 1;
    }
  }

  /// For a literal that was open when the slots were made.
  [[nodiscard]] int of(Lit lit) const {
    const Range& range = ranges_[lit.var];
    return range.first + ((lit.bound - range.origin) >> range.shift);
  }
  [[nodiscard]] bool isShared(Var var) const { return ranges_[var].shift != 0; }
  [[nodiscard]] int count() const { return count_; }

 private:
  struct Range {
    int first;
    Value origin;
    int shift;
  };

  static constexpr int kSlotsInAll = 1 << 20;

  int perVariable_ = 0;
  std::vector<Range> ranges_;
  int count_ = 0;
};

}  // namespace crewline::engine::clause_learning
