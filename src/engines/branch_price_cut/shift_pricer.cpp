#include "engines/branch_price_cut/shift_pricer.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine::branch_price_cut {

ShiftPricer::ShiftPricer(const Decomposition& layout, const Domain& domain, int shift,
                         bool keepLinks)
    : layout_(layout),
      model_(layout.model),
      domain_(domain),
      shift_(layout.shifts[shift]),
      shiftIndex_(shift) {
  for (const int task : model_.trades[shift_.trade].tasks) {
    for (const int part : layout.partsOf(task)) {
      const auto fits = [&](int way) { return !startsInShift(part, way).empty(); };
      if (layout.parts[part].roster != shift_.roster) continue;
      if (std::ranges::any_of(model_.waysOf(task), fits)) parts_.push_back(part);
    }
  }
  problem_.jobCount = static_cast<int>(parts_.size());
  problem_.length = shift_.readings.end - shift_.readings.begin;
  constexpr int kMostLinkedJobs = 200;
  if (!keepLinks || problem_.jobCount > kMostLinkedJobs) return;
  // A gap may pass within a break, which leaves only the order.
  const bool unbroken = shift_.periods.end - shift_.periods.begin == problem_.length;
  problem_.gaps.reserve(parts_.size() * parts_.size());
  for (const int from : parts_) {
    for (const int to : parts_) {
      const Time gap = model_.gap(layout.parts[from].task, layout.parts[to].task);
      problem_.gaps.push_back(unbroken ? gap : std::min(gap, 0));
    }
  }
}

StartRange ShiftPricer::startsInShift(int part, int way) const {
  const StartRange starts = domain_.starts[way];
  if (layout_.demandOf(part, way) == 0 || starts.empty()) return {0, -1};
  const Time first = model_.ways[way].firstStartWith(End::Finish, shift_.periods.begin + 1);
  return {model_.nextStart(way, std::max(starts.first, first)),
          std::min(starts.last, shift_.periods.end - 1)};
}

void ShiftPricer::collectBids(const Profits& profits) {
  problem_.bids.clear();
  firstBid_.assign(1, 0);
  const Time opening = shift_.readings.begin;
  for (int job = 0; job < problem_.jobCount; ++job) {
    const int part = parts_[job];
    for (const int way : model_.waysOf(layout_.parts[part].task)) {
      const Amount demand = layout_.demandOf(part, way);
      const StartRange starts = startsInShift(part, way);
      for (Time start = starts.first; start <= starts.last;
           start = model_.nextStart(way, start + 1)) {
        const double profit = profits.of(part, model_.ways[way], start);
        if (profit <= 0) continue;
        const Interval hold = layout_.holdOf({part, way, start});
        if (hold.begin == hold.end) continue;
        problem_.bids.push_back(
            {job, way, hold.begin - opening, hold.end - opening, demand, start, profit});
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
  const Amount peak = std::max(peakOf(layout_, seed), request_.freePeak);
  std::vector<Amount> free(problem_.length, peak);
  std::vector<int> chosen(problem_.jobCount, -1);
  const auto occupy = [&](int index, int sign) {
    if (index < 0) return;
    const ShiftPacking::Bid& bid = problem_.bids[index];
    for (Time period = bid.start; period < bid.finish; ++period) free[period] -= sign * bid.demand;
  };
  for (const Run run : seed.runs) {
    const auto bid = std::ranges::lower_bound(problem_.bids, run, {},
                                              [this](const auto& one) { return runOf(one); });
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
    configuration.runs.push_back(runOf(bid));
    value += bid.profit;
  }
  value -= penalty(peakOf(layout_, configuration));
  if (value <= floor) return;
  request_.floor = std::max(request_.floor, value);
  std::ranges::sort(configuration.runs);
  answer_.configurations.push_back(std::move(configuration));
}

}  // namespace crewline::engine::branch_price_cut
