#pragma once

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

#include "instance/search.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::branch_price_cut {

/// Chooses at most one bid for each job, within a capacity, for the greatest profit.
///
/// A price on each period gives a Lagrangian bound. It guides a greedy packing, and prunes a
/// depth-first search that fills the shift from its beginning to its end.
class ShiftPacking {
 public:
  /// Profits that differ by less are equal.
  static constexpr double kTie = 1e-7;

  struct Bid {
    int job = 0;
    int way = 0;
    Time start = 0;  ///< On the shift's clock, from its beginning.
    Time finish = 0;
    Amount demand = 0;
    Time origin = 0;    ///< The start of the run that it stands for.
    double profit = 0;  ///< Above 0.
  };
  /// Tells which bids fit the room in each period. Asked in the order of the bids, it reads each
  /// period once for each way.
  class RoomScan {
   public:
    explicit RoomScan(const std::vector<Amount>& free) : free_(free) {}

    bool fits(const Bid& bid, Interval allowed) {
      if (bid.start < allowed.begin || bid.finish > allowed.end) return false;
      if (bid.way != way_ || bid.start > clearTo_) clearTo_ = bid.start;
      way_ = bid.way;
      while (clearTo_ < bid.finish && free_[clearTo_] >= bid.demand) ++clearTo_;
      return clearTo_ == bid.finish;
    }

   private:
    const std::vector<Amount>& free_;
    int way_ = -1;
    Time clearTo_ = 0;
  };
  struct Problem {
    int jobCount = 0;
    Time length = 0;
    std::vector<Bid> bids;  ///< By job, then way, then origin; both ends rise with that.
    /// By two jobs: if both are chosen, the least time from the first's finish to the second's
    /// start; negative if there is no such rule. Empty: there are none.
    std::vector<Time> gaps;

    [[nodiscard]] Time gap(int from, int to) const {
      return gaps.empty() ? -1 : gaps[from * jobCount + to];
    }
    /// Shrinks the periods in which `job` may run to those that its gaps to a chosen bid allow.
    void keepClear(const Bid& chosen, int job, Interval& allowed) const {
      const Time after = gap(chosen.job, job);
      const Time before = gap(job, chosen.job);
      if (after >= 0) allowed.begin = std::max(allowed.begin, chosen.finish + after);
      if (before >= 0) allowed.end = std::min(allowed.end, chosen.start - before);
    }
  };

  /// Only packings with a profit above `floor` are of interest. `prices` has one entry a period; it
  /// is the starting point, and is left at the best prices found.
  ShiftPacking(const Problem& problem, Amount capacity, double floor, std::vector<double>& prices,
               Search& search);
  ShiftPacking(const ShiftPacking&) = delete;
  ShiftPacking& operator=(const ShiftPacking&) = delete;
  /// Reports the last of its work, which for a small problem is all of it.
  ~ShiftPacking() { search_.spend(spent_ - reported_); }

  /// Looks for the best packing until it is certain or `effort` is spent. A find cuts
  /// the effort short, since any improving column serves the master.
  void explore(Work effort);

  /// No packing has a greater profit; never below the floor.
  [[nodiscard]] double bound() const { return std::max(bound_, best_) + 2 * kTie; }
  /// Lists of bids, each better than the one before.
  [[nodiscard]] const std::vector<std::vector<int>>& found() const { return found_; }
  [[nodiscard]] Work spent() const { return spent_; }

 private:
  struct Branch {
    double loss = 0;
    int bid = 0;
    bool operator<(const Branch& other) const { return loss < other.loss; }
  };

  void improvePrices();
  /// Returns the bound at the present prices, and leaves each job's best bid in `favourite_`.
  double relax();
  void packGreedily();
  void tabulate();
  /// `room` is the worth of the capacity that is free from `time` on. False: out of effort.
  bool fill(Time time, double profit, double room, int depth);
  /// Starts nothing more at `time`.
  bool wait(Time time, double profit, double room, double bound, int depth);
  bool take(int index, double profit, double room, int depth);
  /// Whether the same way fits one period earlier at no less profit, which makes the bid needless.
  [[nodiscard]] bool betterEarlier(int index) const;
  void record(double profit);
  void spend(Work work);

  [[nodiscard]] double worth(const Bid& bid) const {
    return bid.demand * (priceBefore_[bid.finish] - priceBefore_[bid.start]);
  }
  /// The most that a job can gain from `time` on, net of the prices.
  [[nodiscard]] double prospect(int job, Time time) const {
    return prospects_[job * (problem_.length + 1) + std::max(time, release_[job])];
  }

  const Problem& problem_;
  Amount capacity_;
  std::vector<double>& prices_;
  Search& search_;
  double best_;
  double bound_ = 0;
  std::vector<std::vector<int>> found_;
  Work spent_ = 0;
  Work reported_ = 0;
  Work limit_ = 0;

  std::vector<double> priceBefore_;
  std::vector<int> favourite_;
  std::vector<double> prospects_;
  std::vector<std::vector<int>> startingAt_;
  std::vector<Time> lastStart_;
  std::unordered_map<std::u32string, double> futures_;
  std::vector<Amount> load_;
  std::vector<Time> release_;  // The shift's length once a job is taken or barred.
  std::vector<Time> savedReleases_;
  std::vector<int> chosen_;
  std::vector<char> banned_;
  std::vector<Branch> branches_;
};

}  // namespace crewline::engine::branch_price_cut
