#include "engines/branch_price_cut/shift_packing.hpp"

#include <cmath>
#include <numeric>

namespace crewline::engine::branch_price_cut {

ShiftPacking::ShiftPacking(const Problem& problem, Amount capacity, double floor,
                           std::vector<double>& prices, Search& search)
    : problem_(problem),
      capacity_(capacity),
      prices_(prices),
      search_(search),
      best_(floor),
      priceBefore_(problem.length + 1),
      favourite_(problem.jobCount),
      load_(problem.length + 1) {
  improvePrices();
}

void ShiftPacking::spend(Work work) {
  spent_ += work;
  if (spent_ - reported_ < kWorkPerMillisecond / 100) return;
  search_.spend(spent_ - reported_);
  reported_ = spent_;
}

void ShiftPacking::record(double profit) {
  if (profit <= best_ + kTie) return;
  best_ = profit;
  found_.push_back(chosen_);
  limit_ = std::min(limit_, 2 * spent_);
}

double ShiftPacking::relax() {
  std::partial_sum(prices_.begin(), prices_.end(), priceBefore_.begin() + 1);
  std::ranges::fill(favourite_, -1);
  double bound = capacity_ * priceBefore_.back();
  for (int index = 0; index < std::ssize(problem_.bids);) {
    const int job = problem_.bids[index].job;
    double most = 0;
    for (; index < std::ssize(problem_.bids) && problem_.bids[index].job == job; ++index) {
      const Bid& bid = problem_.bids[index];
      const double gain = bid.profit - worth(bid);
      if (gain <= most || bid.demand > capacity_) continue;
      most = gain;
      favourite_[job] = index;
    }
    bound += most;
  }
  spend(std::ssize(problem_.bids) / 2 + problem_.length);
  return bound;
}

/// Subgradient steps of Polyak's length, deflected by the steps before.
void ShiftPacking::improvePrices() {
  constexpr int kRounds = 20;
  std::vector<double> bestPrices = prices_;
  std::vector<double> direction(problem_.length);
  double damping = 1;
  bound_ = HUGE_VAL;
  for (int round = 0; round < kRounds && bound_ > best_ + kTie && !search_.over(); ++round) {
    const double bound = relax();
    if (bound < bound_) {
      bound_ = bound;
      bestPrices = prices_;
    } else {
      damping *= 0.85;
    }
    if (round == kRounds / 2) packGreedily();
    std::ranges::fill(load_, 0);
    for (const int index : favourite_) {
      if (index < 0) continue;
      load_[problem_.bids[index].start] += problem_.bids[index].demand;
      load_[problem_.bids[index].finish] -= problem_.bids[index].demand;
    }
    double squares = 0;
    for (Time period = 0, load = 0; period < problem_.length; ++period) {
      load += load_[period];
      double& slope = direction[period];
      slope = 0.6 * slope + 0.4 * (load - capacity_);
      if (slope < 0 && prices_[period] == 0) slope = 0;
      squares += slope * slope;
    }
    const double step = 0.5 * damping * (bound_ - best_) / std::max(squares, 1.0);
    for (Time period = 0; period < problem_.length; ++period) {
      prices_[period] = std::max(0.0, prices_[period] + step * direction[period]);
    }
  }
  prices_ = std::move(bestPrices);
  bound_ = relax();
  if (bound_ > best_ + kTie) packGreedily();
}

/// Takes bids by their gain net of most of the prices, so that a better profit breaks near ties.
void ShiftPacking::packGreedily() {
  std::vector<Branch> ranked;
  for (int index = 0; index < std::ssize(problem_.bids); ++index) {
    const Bid& bid = problem_.bids[index];
    const double loss = 0.9 * worth(bid) - bid.profit;
    if (loss < 0 && bid.demand <= capacity_) ranked.push_back({loss, index});
  }
  std::vector<Amount> free(problem_.length, capacity_);
  std::vector<Interval> allowed(problem_.jobCount, {0, problem_.length});
  double profit = 0;
  while (!ranked.empty() && !search_.over()) {
    const int index = std::ranges::min_element(ranked, {}, &Branch::loss)->bid;
    const Bid& bid = problem_.bids[index];
    for (Time period = bid.start; period < bid.finish; ++period) free[period] -= bid.demand;
    for (int job = 0; job < problem_.jobCount; ++job) problem_.keepClear(bid, job, allowed[job]);
    allowed[bid.job].end = -1;
    chosen_.push_back(index);
    profit += bid.profit;
    spend(std::ssize(ranked));
    RoomScan scan(free);
    std::erase_if(ranked, [&](Branch entry) {
      const Bid& other = problem_.bids[entry.bid];
      return !scan.fits(other, allowed[other.job]);
    });
  }
  record(profit);
  chosen_.clear();
}

void ShiftPacking::tabulate() {
  const int stride = problem_.length + 1;
  prospects_.assign(static_cast<std::size_t>(problem_.jobCount) * stride, 0);
  for (const Bid& bid : problem_.bids) {
    double& gain = prospects_[bid.job * stride + bid.start];
    if (bid.demand <= capacity_) gain = std::max(gain, bid.profit - worth(bid));
  }
  for (int job = 0; job < problem_.jobCount; ++job) {
    double* gains = &prospects_[job * stride];
    for (Time time = problem_.length - 1; time >= 0; --time) {
      gains[time] = std::max(gains[time], gains[time + 1]);
    }
  }
  release_.assign(problem_.jobCount, 0);
  lastStart_.assign(problem_.jobCount, -1);
  startingAt_.assign(problem_.length, {});
  for (int index = 0; index < std::ssize(problem_.bids); ++index) {
    const Bid& bid = problem_.bids[index];
    const double loss = prospect(bid.job, 0) - bid.profit + worth(bid);
    if (bound_ - loss <= best_ + kTie || bid.demand > capacity_) continue;
    startingAt_[bid.start].push_back(index);
    lastStart_[bid.job] = std::max(lastStart_[bid.job], bid.start);
  }
  banned_.assign(problem_.bids.size(), 0);
  std::ranges::fill(load_, 0);
  spend(std::ssize(problem_.bids) + std::ssize(prospects_) / 4);
}

void ShiftPacking::explore(Work effort) {
  if (bound_ <= best_ + kTie) return;
  tabulate();
  limit_ = spent_ + effort;
  if (fill(0, 0, capacity_ * priceBefore_.back(), 0)) bound_ = best_;
}

bool ShiftPacking::fill(Time time, double profit, double room, int depth) {
  constexpr int kDeepest = 1000;
  record(profit);
  for (; time < problem_.length; ++time) {
    if (spent_ > limit_ || depth > kDeepest || search_.over()) return false;
    const Amount free = capacity_ - load_[time];
    if (free == 0) continue;
    spend(problem_.jobCount / 2 + std::ssize(startingAt_[time]) / 2 + 6);
    double bound = profit + room;
    double waitingLoss = free * prices_[time];
    for (int job = 0; job < problem_.jobCount; ++job) {
      bound += prospect(job, time);
      waitingLoss += prospect(job, time) - prospect(job, time + 1);
    }
    if (bound <= best_ + kTie) return true;

    const std::size_t first = branches_.size();
    for (const int index : startingAt_[time]) {
      const Bid& bid = problem_.bids[index];
      if (release_[bid.job] > time || bid.demand > free || banned_[index]) continue;
      const double loss = prospect(bid.job, time) - bid.profit + worth(bid);
      if (bound - loss > best_ + kTie && !betterEarlier(index)) branches_.push_back({loss, index});
    }
    const double roomAfter = room - free * prices_[time];
    if (branches_.size() == first) {
      room = roomAfter;
      continue;
    }
    branches_.push_back({waitingLoss + kTie, -1});
    const std::size_t end = branches_.size();
    std::sort(&branches_[first], branches_.data() + end);
    // A bid that has been tried is banned for its siblings, so each set is met in one order only.
    bool complete = true;
    for (std::size_t at = first; at < end && complete; ++at) {
      const Branch branch = branches_[at];
      if (branch.bid < 0) {
        complete = wait(time, profit, roomAfter, bound - branch.loss + kTie, depth + 1);
      } else if (bound - branch.loss > best_ + kTie) {
        complete = take(branch.bid, profit, room, depth + 1);
        banned_[branch.bid] = 1;
      }
    }
    for (std::size_t at = first; at < end; ++at) {
      if (branches_[at].bid >= 0) banned_[branches_[at].bid] = 0;
    }
    branches_.resize(first);
    return complete;
  }
  return true;
}

/// Many packings of the past leave the same future, so what a future can add is remembered.
bool ShiftPacking::wait(Time time, double profit, double room, double bound, int depth) {
  constexpr std::size_t kMostRemembered = 200'000;
  constexpr std::size_t kMostLetters = 32'000'000;
  if (bound <= best_ + kTie) return true;
  std::u32string future(1, static_cast<char32_t>(time));
  for (int job = 0; job < problem_.jobCount; ++job) {
    const bool gone = std::max(time + 1, release_[job]) > lastStart_[job];
    future += static_cast<char32_t>(gone ? problem_.length : std::max(time, release_[job]));
  }
  for (Time period = time; load_[period] > 0; ++period) {
    future += static_cast<char32_t>(load_[period]);
  }
  spend(20 + std::ssize(future) / 2);
  const auto known = futures_.find(future);
  if (known != futures_.end() && profit + known->second <= best_ + 1e-12) return true;
  if (!fill(time + 1, profit, room, depth)) return false;
  if (futures_.size() < kMostRemembered && futures_.size() * future.size() < kMostLetters) {
    futures_[std::move(future)] = best_ - profit;
  }
  return true;
}

bool ShiftPacking::betterEarlier(int index) const {
  if (index == 0) return false;
  const Bid& bid = problem_.bids[index];
  const Bid& earlier = problem_.bids[index - 1];
  return earlier.way == bid.way && earlier.start + 1 == bid.start && earlier.profit >= bid.profit &&
         release_[bid.job] <= earlier.start && load_[earlier.start] + bid.demand <= capacity_;
}

bool ShiftPacking::take(int index, double profit, double room, int depth) {
  const Bid& bid = problem_.bids[index];
  savedReleases_.insert(savedReleases_.end(), release_.begin(), release_.end());
  for (int job = 0; job < problem_.jobCount; ++job) {
    if (job == bid.job || problem_.gap(job, bid.job) >= 0) {
      release_[job] = problem_.length;
    } else if (const Time after = problem_.gap(bid.job, job); after >= 0) {
      release_[job] = std::clamp(bid.finish + after, release_[job], problem_.length);
    }
  }
  for (Time period = bid.start; period < bid.finish; ++period) load_[period] += bid.demand;
  chosen_.push_back(index);
  spend(problem_.jobCount / 2 + 6);

  const bool complete = fill(bid.start, profit + bid.profit, room - worth(bid), depth);

  chosen_.pop_back();
  for (Time period = bid.start; period < bid.finish; ++period) load_[period] -= bid.demand;
  std::copy(savedReleases_.end() - problem_.jobCount, savedReleases_.end(), release_.begin());
  savedReleases_.resize(savedReleases_.size() - problem_.jobCount);
  return complete;
}

}  // namespace crewline::engine::branch_price_cut
