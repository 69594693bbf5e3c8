#pragma once

#include <mutex>

#include "engines/clause_learning/deductions/deductions.hpp"
#include "engines/clause_learning/search/exchange.hpp"
#include "engines/clause_learning/workers.hpp"

namespace crewline::engine {

class LearningTeam::Shared {
 public:
  /// The limit that provers encode, so that their variables match, and their exchange.
  struct Generation {
    Cost limit = kNoCost;
    std::shared_ptr<clause_learning::Exchange> exchange;
  };

  explicit Shared(Search& owner) : search(owner) {}

  /// Derived on first use.
  const clause_learning::Deductions& deductions();
  /// A new one begins when the incumbent has come so far that a fresh encoding is much smaller.
  Generation generation();

  Search& search;

 private:
  std::once_flag derived_;
  clause_learning::Deductions deductions_;
  std::mutex mutex_;
  Generation generation_;
};

}  // namespace crewline::engine
