#include "engines/branch_price_cut/shift_pricer.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine::branch_price_cut {
namespace {

StartRange startsInShift(const ShiftModel& model, const Domain& domain, int way, Interval shift) {
  if (model.ways[way].demand == 0) return {0, -1};
  return {model.nextStart(way, std::max(domain.starts[way].first, shift.begin)),
          std::min(domain.starts[way].last, shift.end - model.ways[way].duration)};
}

}  // namespace

ShiftPricer::ShiftPricer(const ShiftModel& model, const Domain& domain, const Shift& shift,
                         int shiftIndex, bool keepLinks)
    : model_(model), domain_(domain), shift_(shift), shiftIndex_(shiftIndex) {
  const auto fits = [&](int way) {
    return !startsInShift(model, domain, way, shift.periods).empty();
  };
  for (const int task : model.trades[shift.trade].tasks) {
    if (std::ranges::any_of(model.waysOf(task), fits)) tasks_.push_back(task);
  }
  problem_.jobCount = static_cast<int>(tasks_.size());
  problem_.length = shift.periods.end - shift.periods.begin;
  constexpr int kMostLinkedJobs = 200;
  if (!keepLinks || problem_.jobCount > kMostLinkedJobs) return;
  problem_.gaps.reserve(tasks_.size() * tasks_.size());
  for (const int from : tasks_) {
    for (const int to : tasks_) problem_.gaps.push_back(model.gap(from, to));
  }
}

void ShiftPricer::collectBids(const Profits& profits) {
  problem_.bids.clear();
  firstBid_.assign(1, 0);
  for (int job = 0; job < problem_.jobCount; ++job) {
    for (const int index : model_.waysOf(tasks_[job])) {
      const Way& way = model_.ways[index];
      const StartRange starts = startsInShift(model_, domain_, index, shift_.periods);
      for (Time start = starts.first; start <= starts.last;
           start = model_.nextStart(index, start + 1)) {
        const double profit = profits.of(way, start);
        if (profit <= 0) continue;
        const Time offset = start - shift_.periods.begin;
        problem_.bids.push_back({job, index, offset, offset + way.duration, way.demand, profit});
      }
    }
    firstBid_.push_back(static_cast<int>(problem_.bids.size()));
  }
}

ShiftPricer::Answer ShiftPricer::price(const Profits& profits, const Request& request,
                                       Search& search) {
  request_ = request;
  rangeEffort_ = 16 * request.effort;
  answer_ = {};
  collectBids(profits);
  const Work scanWork = std::ssize(problem_.bids) + problem_.jobCount;
  search.spend(scanWork);
  for (auto seed = request.seeds.begin(); seed != request.seeds.end() && !search.over(); ++seed) {
    polish(**seed, request.floor);
    search.spend(scanWork);
  }
  answer_.bound = request_.floor;
  const Amount most = domain_.most[shift_.trade];
  if (!problem_.bids.empty()) pricePeaks(std::clamp(request.freePeak, 1, most), most, search);
  return std::move(answer_);
}

/// The largest peak's bound, with the smallest one's penalty, covers a whole range of peaks. That
/// is too weak to be worth trying on a short range.
void ShiftPricer::pricePeaks(Amount least, Amount most, Search& search) {
  constexpr Amount kShortRange = 8;
  const bool uniform = penalty(least) == penalty(most);
  if (uniform || most - least > kShortRange) {
    const double bound = pack(most, penalty(least), uniform ? request_.effort : 0, search);
    const bool closed = bound <= request_.floor + 4 * ShiftPacking::kTie;
    if (closed || uniform || rangeEffort_ < 0 || search.over()) {
      answer_.bound = std::max(answer_.bound, bound);
      answer_.exact &= closed;
      return;
    }
  }
  const Amount middle = least + (most - least) / 2;
  pricePeaks(least, middle, search);
  pricePeaks(middle + 1, most, search);
}

double ShiftPricer::pack(Amount capacity, double charge, Work effort, Search& search) {
  constexpr int kKeptPerSearch = 3;
  constexpr std::size_t kMostRemembered = 64;
  if (pricesByCapacity_.size() > kMostRemembered) pricesByCapacity_.clear();
  std::vector<double>& prices = pricesByCapacity_[capacity];
  prices.resize(problem_.length);
  const double floor = request_.floor;
  ShiftPacking packing(problem_, capacity, floor + charge, prices, search);
  if (effort > 0) packing.explore(effort);
  rangeEffort_ -= packing.spent();
  for (const auto& bids :
       packing.found() | std::views::reverse | std::views::take(kKeptPerSearch)) {
    keep(bids, floor);
  }
  return packing.bound() - charge;
}

void ShiftPricer::polish(const Configuration& seed, double floor) {
  const Amount peak = std::max(peakOf(model_, seed), request_.freePeak);
  std::vector<Amount> free(problem_.length, peak);
  std::vector<int> chosen(problem_.jobCount, -1);
  const auto occupy = [&](int index, int sign) {
    if (index < 0) return;
    const ShiftPacking::Bid& bid = problem_.bids[index];
    for (Time period = bid.start; period < bid.finish; ++period) free[period] -= sign * bid.demand;
  };
  const auto runOf = [this](const ShiftPacking::Bid& bid) {
    return Run{bid.way, bid.start + shift_.periods.begin};
  };
  for (const Run run : seed.runs) {
    const auto bid = std::ranges::lower_bound(problem_.bids, run, {}, runOf);
    if (bid == problem_.bids.end() || runOf(*bid) != run) continue;
    chosen[bid->job] = static_cast<int>(bid - problem_.bids.begin());
    occupy(chosen[bid->job], 1);
  }
  constexpr int kMostPasses = 4;
  bool moved = true;
  for (int pass = 0; pass < kMostPasses && std::exchange(moved, false); ++pass) {
    for (int job = 0; job < problem_.jobCount; ++job) {
      occupy(chosen[job], -1);
      const int best = bestBid(job, chosen, free);
      moved |= std::exchange(chosen[job], best) != best;
      occupy(best, 1);
    }
  }
  std::erase(chosen, -1);
  keep(chosen, floor);
}

int ShiftPricer::bestBid(int job, const std::vector<int>& chosen,
                         const std::vector<Amount>& free) const {
  Interval allowed{0, problem_.length};
  if (!problem_.gaps.empty()) {
    for (const int index : chosen) {
      if (index >= 0) problem_.keepClear(problem_.bids[index], job, allowed);
    }
  }
  ShiftPacking::RoomScan scan(free);
  int best = chosen[job];
  for (int index = firstBid_[job]; index < firstBid_[job + 1]; ++index) {
    const ShiftPacking::Bid& bid = problem_.bids[index];
    if (best >= 0 && bid.profit <= problem_.bids[best].profit) continue;
    if (scan.fits(bid, allowed)) best = index;
  }
  return best;
}

void ShiftPricer::keep(const std::vector<int>& bids, double floor) {
  Configuration configuration{shiftIndex_};
  double value = 0;
  for (const int index : bids) {
    const ShiftPacking::Bid& bid = problem_.bids[index];
    configuration.runs.push_back({bid.way, bid.start + shift_.periods.begin});
    value += bid.profit;
  }
  value -= penalty(peakOf(model_, configuration));
  if (value <= floor) return;
  request_.floor = std::max(request_.floor, value);
  std::ranges::sort(configuration.runs);
  answer_.configurations.push_back(std::move(configuration));
}

}  // namespace crewline::engine::branch_price_cut
