#include "engines/branch_price/master.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "instance/timing.hpp"

namespace crewline::engine::branch_price {

Master::Master(Search& search, const StartTable& table, const Domains& root)
    : search_(search),
      table_(table),
      instance_(table.instance()),
      lp_(search),
      limits_(instance_.taskCount(), 1),
      cuts_(instance_.taskCount()),
      present_(table.size()),
      regrets_(table.size()) {
  for (int task = 0; task < instance_.taskCount(); ++task) lp_.addRow(1, 1);
  addResourceRows(root);
  firstBudgetRow_ = lp_.rowCount();
  for (const Amount budget : instance_.budgets) addLimit(budget > 0 ? 1 : 0);
  firstLinkRow_ = lp_.rowCount();
  for (std::size_t arc = 0; arc < instance_.arcs.size(); ++arc) addLimit(0);
  cutsLeft_ = lp_.rowCount();

  // An artificial column holds no successor back and comes after every predecessor.
  const double late = instance_.horizon + 1;
  const double cost = std::max(1000.0 * instance_.taskCount(), 10 * late);
  std::vector<Coefficient> entries;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    entries.assign(1, {task, 1});
    for (const int arc : instance_.tasks[task].arcsIn) {
      entries.push_back({firstLinkRow_ + arc, -late});
    }
    lp_.addColumn(cost, 0, kUnbounded, entries);
  }
}

int Master::addLimit(double limit, std::span<const Coefficient> entries) {
  limits_.push_back(limit);
  return lp_.addRow(-kUnbounded, limit, entries);
}

void Master::addResourceRows(const Domains& root) {
  for (int index = 0; index < instance_.resourceCount(); ++index) {
    std::vector<Cost> changes(instance_.horizon + 1);
    for (int task = 0; task < instance_.taskCount(); ++task) {
      Amount peak = 0;
      for (const Mode& mode : instance_.tasks[task].modes) peak = std::max(peak, mode.peak(index));
      changes[root[task].window.earliestStart] += peak;
      changes[root[task].window.latestFinish] -= peak;
    }
    const Resource& resource = instance_.resources[index];
    perUnit_.push_back(1.0 / std::max(1, resource.mostCapacity()));
    std::vector<int>& rows = resourceRows_.emplace_back(instance_.horizon, kNone);
    Cost most = 0;
    for (Time time = 0; time < instance_.horizon; ++time) {
      most += changes[time];
      const Amount capacity = resource.capacityAt(time);
      if (most > capacity) rows[time] = addLimit(capacity * perUnit_.back());
    }
  }
}

Time Master::earliestHeadAfter(const Arc& arc, const Start& tail) const {
  return std::clamp(earliestHead(instance_, arc, tail.at(arc.fromEnd)), 0, instance_.horizon + 1);
}

bool Master::inCut(const Cut& cut, const Start& start) const {
  const Arc& arc = instance_.arcs[cut.arc];
  if (start.task == arc.from) return earliestHeadAfter(arc, start) > cut.time;
  return start.task == arc.to && start.at(arc.toEnd) <= cut.time;
}

template <typename Visit>
void Master::forEachSideEntry(const Start& start, Visit&& visit) const {
  for (int budget = 0; budget < instance_.budgetCount(); ++budget) {
    const double spending = table_.modeOf(start).spending[budget];
    visit(firstBudgetRow_ + budget, spending / std::max(1, instance_.budgets[budget]));
  }
  for (const int arc : instance_.tasks[start.task].arcsOut) {
    visit(firstLinkRow_ + arc, earliestHeadAfter(instance_.arcs[arc], start));
  }
  for (const int arc : instance_.tasks[start.task].arcsIn) {
    visit(firstLinkRow_ + arc, -start.at(instance_.arcs[arc].toEnd));
  }
  for (const Cut& cut : cuts_[start.task]) {
    if (inCut(cut, start)) visit(cut.row, 1);
  }
}

void Master::addColumn(int start) {
  if (std::exchange(present_[start], 1) != 0) return;
  const Start& placed = table_[start];
  const Mode& mode = table_.modeOf(placed);
  std::vector<Coefficient> entries{{placed.task, 1}};
  for (const Use& use : mode.uses) {
    forEachStretch(instance_, mode, use, placed.start, [&](Time begin, Time end) {
      for (Time time = begin; time < end; ++time) {
        const int row = resourceRows_[use.resource][time];
        if (row != kNone) entries.push_back({row, use.amount * perUnit_[use.resource]});
      }
    });
  }
  forEachSideEntry(placed, [&](int row, double value) { entries.push_back({row, value}); });
  lp_.addColumn(placed.task == table_.sink() ? placed.start : 0, 0, kUnbounded, entries);
  starts_.push_back(start);
  open_.push_back(1);
}

void Master::restrictTo(const Domains& domains) {
  for (int column = 0; column < columnCount(); ++column) {
    const bool allowed = domains.allows(starts_[column]);
    if (allowed == (open_[column] != 0)) continue;
    open_[column] = allowed ? 1 : 0;
    lp_.setColumnBounds(firstReal() + column, 0, allowed ? kUnbounded : 0);
  }
}

bool Master::usesArtificials() const {
  const std::span<const double> values = lp_.values().first(firstReal());
  return std::any_of(values.begin(), values.end(), [](double x) { return x > kLpTolerance; });
}

std::vector<Share> Master::solution() const {
  const std::span<const double> values = lp_.values().subspan(firstReal());
  std::vector<Share> shares;
  for (int column = 0; column < columnCount(); ++column) {
    if (open_[column] != 0 && values[column] > kLpTolerance) {
      shares.push_back({starts_[column], values[column]});
    }
  }
  std::sort(shares.begin(), shares.end(), [](Share a, Share b) { return a.start < b.start; });
  return shares;
}

std::optional<Master::Pricing> Master::price(const Domains& domains) {
  const std::span<const double> duals = lp_.duals();
  Pricing pricing;
  std::vector<double> prices(duals.size());
  double magnitude = 0;
  for (std::size_t row = instance_.taskCount(); row < duals.size(); ++row) {
    prices[row] = std::max(0.0, -duals[row]);
    pricing.bound -= prices[row] * limits_[row];
    magnitude += prices[row];
  }
  std::vector<std::vector<double>> paidBy(instance_.resourceCount());
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    std::vector<double>& paid = paidBy[resource];
    paid.resize(instance_.horizon + 1);
    for (Time time = 0; time < instance_.horizon; ++time) {
      const int row = resourceRows_[resource][time];
      paid[time + 1] = paid[time] + (row == kNone ? 0 : prices[row] * perUnit_[resource]);
    }
  }

  std::vector<std::pair<double, int>> improving;
  Work work = 0;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    if (search_.over()) return std::nullopt;
    std::pair least(kUnbounded, kNone);
    domains.forEach(task, [&](int index) {
      const Start& start = table_[index];
      const Mode& mode = table_.modeOf(start);
      double cost = task == table_.sink() ? start.start : 0;
      for (const Use& use : mode.uses) {
        const std::vector<double>& paid = paidBy[use.resource];
        forEachStretch(instance_, mode, use, start.start, [&](Time begin, Time end) {
          cost += use.amount * (paid[end] - paid[begin]);
        });
      }
      forEachSideEntry(start, [&](int row, double value) { cost += prices[row] * value; });
      regrets_[index] = cost;
      least = std::min(least, std::pair(cost, index));
    });
    domains.forEach(task, [&](int index) { regrets_[index] -= least.first; });
    work += domains[task].count * (5 + std::ssize(cuts_[task]) / 2);
    pricing.bound += least.first;
    const double reduced = least.first - duals[task];
    if (reduced < -kLpTolerance && present_[least.second] == 0) {
      improving.emplace_back(reduced, least.second);
    }
  }
  search_.spend(work);
  // Large duals cancel each other, and leave their rounding errors behind. The worst case is the
  // number of additions times the sum of the terms' sizes.
  const double sizes = 2 * (magnitude + 1) * (instance_.horizon + instance_.taskCount());
  pricing.bound -= 2 * std::numeric_limits<double>::epsilon() * lp_.rowCount() * sizes;
  std::sort(improving.begin(), improving.end());
  pricing.improving.reserve(improving.size());
  for (const auto& [reduced, start] : improving) pricing.improving.push_back(start);
  return pricing;
}

int Master::addLinkCuts(const std::vector<Share>& solution) {
  constexpr double kWorthCutting = 1.2;
  std::vector<std::vector<Share>> sharesOf(instance_.taskCount());
  for (const Share share : solution) sharesOf[table_[share.start].task].push_back(share);
  const int before = cutsLeft_;
  std::vector<Coefficient> entries;
  for (int index = 0; index < std::ssize(instance_.arcs) && cutsLeft_ > 0; ++index) {
    const Arc& arc = instance_.arcs[index];
    Cut best{index, 0, lp_.rowCount()};
    double most = 0;
    for (const Share head : sharesOf[arc.to]) {
      const Cut cut{index, table_[head.start].at(arc.toEnd), best.row};
      double sum = 0;
      for (const int task : {arc.from, arc.to}) {
        for (const Share share : sharesOf[task]) {
          if (inCut(cut, table_[share.start])) sum += share.value;
        }
      }
      if (sum > most) best = cut;
      most = std::max(most, sum);
    }
    if (most < kWorthCutting) continue;
    entries.clear();
    for (int column = 0; column < columnCount(); ++column) {
      if (inCut(best, table_[starts_[column]])) entries.push_back({firstReal() + column, 1});
    }
    addLimit(1, entries);
    cuts_[arc.from].push_back(best);
    cuts_[arc.to].push_back(best);
    --cutsLeft_;
  }
  return before - cutsLeft_;
}

std::vector<int> Master::solveInteger(Cost cutoff) {
  constexpr int kMostNodes = 50;
  std::vector<int> columns(lp_.columnCount());
  std::iota(columns.begin(), columns.end(), 0);
  const double below = static_cast<double>(std::min<Cost>(cutoff, instance_.horizon + 1)) - 0.5;
  const MipResult result = lp_.solveInteger(columns, below, kMostNodes);
  if (result.values.empty()) return {};
  std::vector<int> chosen(instance_.taskCount(), kNone);
  for (int column = 0; column < columnCount(); ++column) {
    if (result.values[firstReal() + column] < 0.5) continue;
    chosen[table_[starts_[column]].task] = starts_[column];
  }
  if (std::find(chosen.begin(), chosen.end(), kNone) != chosen.end()) return {};
  return chosen;
}

}  // namespace crewline::engine::branch_price
