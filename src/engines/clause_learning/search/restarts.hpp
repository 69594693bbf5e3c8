#pragma once

#include <algorithm>
#include <cstdint>

#include "engines/clause_learning/core/clauses.hpp"

namespace crewline::engine::clause_learning {

/// When a search goes back to the root, and when it drops learned clauses there.
class Restarts {
 public:
  /// A run lasts `unit` conflicts times the Luby sequence.
  explicit Restarts(int unit) : unit_(unit) { due(0); }

  /// If so, the next run begins.
  bool due(std::int64_t conflicts) {
    if (conflicts < restartAt_) return false;
    restartAt_ = conflicts + unit_ * std::min(value_, kLongestRun);
    // Knuth's reluctant doubling yields the Luby sequence.
    if ((run_ & -run_) == value_) {
      ++run_;
      value_ = 1;
    } else {
      value_ *= 2;
    }
    return true;
  }

  /// If so, more clauses are allowed before the next.
  bool reductionDue(const Clauses& clauses) {
    constexpr int kAllowanceStep = 200;
    if (clauses.learnedCount() <= allowance_) return false;
    allowance_ += kAllowanceStep;
    return true;
  }

 private:
  /// In units. Reductions and imports wait for a restart, so runs must stay short.
  static constexpr std::int64_t kLongestRun = 16;

  int unit_;
  std::int64_t restartAt_ = 0;
  std::int64_t run_ = 1;
  std::int64_t value_ = 1;
  int allowance_ = 3000;
};

}  // namespace crewline::engine::clause_learning
