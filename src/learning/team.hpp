#pragma once

#include <mutex>

#include "learning/insights/insights.hpp"
#include "learning/search/exchange.hpp"
#include "learning/workers.hpp"

namespace crewline::engine {

class LearningTeam::Shared {
 public:
  /// The limit that provers encode, so that their variables match, and their exchange.
  struct Generation {
    Cost limit = kNoCost;
    std::shared_ptr<learning::Exchange> exchange;
  };

  explicit Shared(Search& owner) : search(owner) {}

  /// Derived on first use.
  const learning::Insights& insights();
  /// A new one begins when the incumbent has come so far that a fresh encoding is much smaller.
  Generation generation();

  Search& search;

 private:
  std::once_flag derived_;
  learning::Insights insights_;
  std::mutex mutex_;
  Generation generation_;
};

}  // namespace crewline::engine
