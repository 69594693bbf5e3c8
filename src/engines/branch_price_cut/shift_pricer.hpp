#pragma once

#include <map>
#include <vector>

#include "engines/branch_price_cut/configuration.hpp"
#include "engines/branch_price_cut/domain.hpp"
#include "engines/branch_price_cut/shift_packing.hpp"

namespace crewline::engine::branch_price_cut {

/// What the duals pay for running each part: by its start, by its finish and by its mode.
struct Profits {
  explicit Profits(const Decomposition& layout)
      : stride(layout.model.horizon + 1),
        byStart(static_cast<std::size_t>(stride) * layout.partCount()),
        byFinish(byStart) {
    for (const Part& part : layout.parts) byMode.emplace_back(part.demands.size());
  }

  [[nodiscard]] double of(int part, const Way& way, Time start) const {
    const std::size_t row = static_cast<std::size_t>(part) * stride;
    return byStart[row + start] + byFinish[row + way.finish(start)] + byMode[part][way.mode];
  }

  int stride;
  std::vector<double> byStart;
  std::vector<double> byFinish;
  std::vector<std::vector<double>> byMode;
};

/// The pricing problem of one shift within one domain: the configuration with the greatest profit,
/// less a price for each unit of its peak above a free size.
class ShiftPricer {
 public:
  struct Request {
    Amount freePeak = 0;
    double peakPrice = 0;
    double floor = 0;  ///< Only values above it are of interest; never negative.
    Work effort = 0;   ///< For each peak.
    std::vector<const Configuration*> seeds;  ///< Good configurations to start from.
  };
  struct Answer {
    std::vector<Configuration> configurations;  ///< Above the floor.
    double bound = 0;                           ///< On every value, however little effort it had.
    bool exact = true;                          ///< The search was complete.
  };

  /// With `keepLinks`, two tasks of one configuration keep the order and gap that links imply.
  ShiftPricer(const Decomposition& layout, const Domain& domain, int shift, bool keepLinks);

  Answer price(const Profits& profits, const Request& request, Search& search);

 private:
  /// Those that reach into the shift.
  [[nodiscard]] StartRange startsInShift(int part, int way) const;
  [[nodiscard]] Run runOf(const ShiftPacking::Bid& bid) const {
    return {parts_[bid.job], bid.way, bid.origin};
  }
  void collectBids(const Profits& profits);
  /// Covers the configurations whose peak is from `least` to `most`.
  void pricePeaks(Amount least, Amount most, Search& search);
  /// Keeps what it finds within the capacity, and returns a bound on the profit less `charge`.
  double pack(Amount capacity, double charge, Work effort, Search& search);
  /// Moves, adds or drops one job at a time while that raises the profit within the seed's peak.
  void polish(const Configuration& seed, double floor);
  /// The job's best bid beside the other jobs' `chosen` ones, whose room is `free`; else -1.
  [[nodiscard]] int bestBid(int job, const std::vector<int>& chosen,
                            const std::vector<Amount>& free) const;
  void keep(const std::vector<int>& bids, double floor);
  [[nodiscard]] double penalty(Amount peak) const {
    return request_.peakPrice * std::max(0, peak - request_.freePeak);
  }

  const Decomposition& layout_;
  const ShiftModel& model_;
  const Domain& domain_;
  Shift shift_;
  int shiftIndex_;
  std::vector<int> parts_;  // By job: those that can run in this shift.
  ShiftPacking::Problem problem_;
  std::vector<int> firstBid_;  // By job, and one more.
  std::map<Amount, std::vector<double>> pricesByCapacity_;

  Request request_;       // Its floor rises during one call.
  Work rangeEffort_ = 0;  // What is left for dividing long ranges of peaks.
  Answer answer_;
};

}  // namespace crewline::engine::branch_price_cut
