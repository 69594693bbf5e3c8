#pragma once

#include <cstdint>
#include <vector>

#include "engines/branch_price_cut/domain.hpp"

namespace crewline::engine::branch_price_cut {

/// A time in a course. It is narrow so that sweeps compare many at once.
using Tick = std::int16_t;

enum class Direction : std::uint8_t { Forwards, Backwards };

/// A narrowed domain under its largest crews, as a sweep meets it: jobs in topological order, with
/// every look-up tabulated by time. Backwards, time is mirrored at the horizon and links turn
/// round.
struct Course {
  /// Whether it is a turnaround whose links are finish-to-start without lags or cycles, and the
  /// states would be small.
  static bool suits(const ShiftModel& model, const Crews& crews);

  Course(const ShiftModel& model, const Domain& domain, Direction way);

  struct Option {
    int way = 0;
    Time duration = 0;
    Amount demand = 0;
    std::vector<Tick> nextStart;  ///< By time; `never` if there is none.
  };
  /// The earliest start and the earliest finish from some time on.
  struct Reach {
    Tick start = 0;
    Tick finish = 0;
  };
  struct Job {
    int trade = kNoTrade;
    Amount leastDemand = 0;
    Time first = 0;  ///< Its earliest and latest start.
    Time last = 0;
    int firstLink = 0;  ///< Its incoming links are [firstLink, endLink).
    int endLink = 0;
    std::vector<int> linksOut;
    std::vector<Option> options;
    std::vector<Reach> reach;
  };

  Direction direction;
  Time horizon;
  Tick never;  ///< horizon + 1, the last index of every table.
  Crews crews;
  std::vector<Job> jobs;
  std::vector<int> tails;  ///< By link, the job that it comes from.
  std::vector<int> heads;
  std::vector<std::vector<Tick>> nextWork;  ///< By trade and time: when a job of it can next start.
};

}  // namespace crewline::engine::branch_price_cut
