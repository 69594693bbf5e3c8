#include "engines/branch_price_cut/branching.hpp"

#include <algorithm>
#include <cmath>

#include "lp/lp.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

Split splitAfter(const ShiftModel& model, const Domain& domain, int task, End end, Time time) {
  Split split{domain, domain};
  limitEnd(model, split[0], task, end, 0, time);
  limitEnd(model, split[1], task, end, time + 1, model.horizon);
  return split;
}

std::optional<Split> splitMostSmeared(const ShiftModel& model, const Domain& domain,
                                      const std::vector<Smear>& smears, End end) {
  int chosen = -1;
  StartRange widest;
  for (int task = 0; task < std::ssize(smears); ++task) {
    StartRange range{kNever, 0};
    for (const Fraction& fraction : smears[task]) {
      range = {std::min(range.first, fraction.at(end)), std::max(range.last, fraction.at(end))};
    }
    if (range.last - range.first <= widest.last - widest.first) continue;
    chosen = task;
    widest = range;
  }
  if (chosen < 0) return std::nullopt;
  const auto mean = static_cast<Time>(meanOf(smears[chosen], end) + kLpTolerance);
  return splitAfter(model, domain, chosen, end, std::clamp(mean, widest.first, widest.last - 1));
}

std::optional<Split> splitAnyChoice(const ShiftModel& model, const Domain& domain) {
  for (const int task : model.order) {
    const Window window = windowOf(model, domain, task);
    if (window.earliestStart < window.latestStart) {
      return splitAfter(model, domain, task, End::Start,
                        (window.earliestStart + window.latestStart) / 2);
    }
    std::vector<int> open;
    for (const int way : model.waysOf(task)) {
      if (!domain.starts[way].empty()) open.push_back(way);
    }
    if (open.size() == 1) continue;
    Split split{domain, domain};
    for (const int way : open) limitStarts(model, split[way == open[0] ? 1 : 0], way, 0, -1);
    return split;
  }
  return std::nullopt;
}

}  // namespace

Split splitCrews(const ShiftModel& model, const Domain& domain, const std::vector<double>& sizes) {
  int chosen = 0;
  std::pair<double, Cost> best{-1, 0};
  for (int trade = 0; trade < model.tradeCount(); ++trade) {
    if (domain.least[trade] == domain.most[trade]) continue;
    const double fraction = std::abs(sizes[trade] - std::round(sizes[trade]));
    const std::pair score{fraction > kLpTolerance ? fraction : 0, model.trades[trade].cost};
    if (score <= best) continue;
    chosen = trade;
    best = score;
  }
  const Amount size = std::clamp(static_cast<Amount>(sizes[chosen] + kLpTolerance),
                                 domain.least[chosen], domain.most[chosen] - 1);
  Split split{domain, domain};
  split[0].most[chosen] = size;
  split[1].least[chosen] = size + 1;
  return split;
}

std::optional<Split> splitTimes(const ShiftModel& model, const Domain& domain,
                                const std::vector<Smear>& smears) {
  for (const End end : {End::Start, End::Finish}) {
    if (auto split = splitMostSmeared(model, domain, smears, end)) return split;
  }
  return splitAnyChoice(model, domain);
}

}  // namespace crewline::engine::branch_price_cut
