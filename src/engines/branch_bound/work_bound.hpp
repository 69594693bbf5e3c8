#pragma once

#include <algorithm>
#include <vector>

#include "engines/branch_bound/node.hpp"

namespace crewline::engine::branch_bound {

/// Gives each way a share, so that the shares of any ways that can run together add up to at
/// most 1. A project then needs at least the sum of share times duration. A resource is one such
/// measure.
struct Measure {
  explicit Measure(int ways) : share(ways), work(ways), toll(ways) {}

  std::vector<double> share;  ///< By way, its least share while it runs.
  std::vector<double> work;   ///< By way, its share summed over its duration.
  /// By way, a price in periods on what it spends. A job's least work plus toll counts, which keeps
  /// the bound from taking a quick, dear way for every job.
  std::vector<double> toll;
  double mostTolls = 0;  ///< That the budgets allow.
};

/// A bound from the work that is left, under several measures at once.
class WorkBound {
 public:
  /// Begins with the busiest resources. If it is not `on`, every bound is 0.
  WorkBound(const PackedInstance& model, bool on);

  /// Puts a measure in place of the oldest one. The first that is added stays for good.
  void add(const Measure& measure);

  /// The work of all jobs.
  [[nodiscard]] const Workload& whole() const { return whole_; }

  /// Of a job that `workload` counts in full, leaves what its way needs in `periods`.
  void leaveOnly(Workload& workload, int way, Time periods) const {
    const Workload& rate = ways_[way].rate;
    const Workload& counted = ways_[way].counted;
    Workload sum;
    for (int measure = 0; measure < kMeasures; ++measure) {
      sum[measure] =
          workload[measure] - counted[measure] + rate[measure] * static_cast<float>(periods);
    }
    workload = sum;
  }

  static float heaviest(const Workload& workload) {
    std::array<float, 4> most{};
    for (int measure = 0; measure < kMeasures; measure += 4) {
      for (int part = 0; part < 4; ++part) {
        const float work = workload[measure + part];
        most[part] = work > most[part] ? work : most[part];
      }
    }
    return std::max({most[0], most[1], most[2], most[3]});
  }

  /// Exact, since a period's worth of work is a power of two.
  [[nodiscard]] float periodsFor(float work) const { return work * perUnit_; }
  [[nodiscard]] Time timeFor(float work) const {
    return (static_cast<Time>(work) + (1 << scaleBits_) - 1) >> scaleBits_;
  }

 private:
  struct WayWork {
    Workload rate{};
    Workload counted{};  ///< For its job, less its own toll.
  };

  void put(const Measure& measure, int place);

  const PackedInstance& model_;
  bool on_;
  Cost longest_ = 1;  ///< More than all jobs can take, one after the other.
  int scaleBits_ = 0;
  float perUnit_ = 1;
  int kept_ = 0;  ///< The measures before it are never replaced.
  int added_ = 0;
  std::vector<WayWork> ways_;
  Workload whole_{};
};

}  // namespace crewline::engine::branch_bound
