#include "engines/preemptive/trial.hpp"

#include <algorithm>

namespace crewline::engine::preemptive {
namespace {

constexpr int kOvertime = -1;
constexpr double kNegligible = 1e-3;

}  // namespace

Trial::Trial(Search& search, SetFinder& finder, const std::vector<Window>& windows,
             const std::vector<Column>& seeds)
    : search_(search), finder_(finder), program_(search) {
  for (const Task& task : search.instance().tasks) {
    const Time duration = durations_.emplace_back(task.shortestDuration());
    const int row = program_.addRow(duration, kUnbounded);
    if (duration > 0) lasting_.push_back(row);
  }
  cutSlices(windows);
  for (const Slice& slice : slices_) program_.addRow(-kUnbounded, slice.length);
  for (const int task : lasting_) add({task}, kOvertime);
  for (const Column& seed : seeds) {
    Time first = 0;
    Time last = kNever;
    for (const int task : seed.tasks) {
      first = std::max(first, windows[task].earliestStart);
      last = std::min(last, windows[task].latestFinish - 1);
    }
    if (first > last) continue;
    const auto after =
        std::ranges::upper_bound(slices_, std::clamp(seed.time, first, last), {}, &Slice::begin);
    add(seed.tasks, static_cast<int>(after - slices_.begin()) - 1);
  }
  program_.preferPrimal();
}

void Trial::cutSlices(const std::vector<Window>& windows) {
  constexpr Time kMostSlices = 128;
  std::vector<Time> cuts;
  for (const int task : lasting_) {
    cuts.insert(cuts.end(), {windows[task].earliestStart, windows[task].latestFinish});
  }
  std::ranges::sort(cuts);
  if (cuts.empty()) return;
  const Time shortest = 1 + cuts.back() / kMostSlices;
  for (auto begin = cuts.begin(); *begin < cuts.back();) {
    const auto end = std::lower_bound(begin, cuts.end() - 1, *begin + shortest);
    Slice& slice = slices_.emplace_back(Slice{*begin, *end - *begin});
    for (const int task : lasting_) {
      if (windows[task].earliestStart < *end && windows[task].latestFinish > *begin) {
        slice.tasks.push_back(task);
      }
    }
    begin = end;
  }
}

void Trial::add(std::vector<int> tasks, int slice) {
  std::vector<Coefficient> entries;
  entries.reserve(tasks.size() + 1);
  for (const int task : tasks) entries.push_back({task, 1});
  if (slice != kOvertime) entries.push_back({static_cast<int>(durations_.size()) + slice, 1});
  program_.addColumn(slice == kOvertime ? 1 : 0, 0, kUnbounded, entries);
  columns_.push_back({std::move(tasks), slice == kOvertime ? 0 : slices_[slice].begin});
}

void Trial::dropIdleColumns() {
  constexpr std::size_t kMostPerRow = 6;
  const std::size_t most = kMostPerRow * program_.rowCount();
  if (columns_.size() <= most) return;
  const std::span<const double> costs = program_.reducedCosts();
  std::vector<double> sorted(costs.begin(), costs.end());
  const auto middle = sorted.begin() + static_cast<std::ptrdiff_t>(most / 2);
  std::ranges::nth_element(sorted, middle);
  const double dear = std::max(kLpTolerance, *middle);
  std::vector<int> dropped;
  std::vector<Column> kept;
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    // The single tasks in overtime keep the program feasible.
    if (at >= lasting_.size() && costs[at] > dear) {
      dropped.push_back(static_cast<int>(at));
    } else {
      kept.push_back(std::move(columns_[at]));
    }
  }
  columns_ = std::move(kept);
  program_.removeColumns(dropped);
}

Trial::Step Trial::step(Work effort) {
  if (program_.solve() != LpStatus::Optimal) return Step::Fits;
  overtime_ = program_.objective();
  used_.clear();
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    if (program_.values()[at] > kLpTolerance) used_.push_back(columns_[at]);
  }
  if (overtime_ < kNegligible) return Step::Fits;
  const std::vector<double> duals(program_.duals().begin(), program_.duals().end());
  dropIdleColumns();
  return price(duals, effort);
}

// The proof holds for any weights, so it does not rest on the solver: the tasks' weighted durations
// exceed what the heaviest set of each slice could do in it.
Trial::Step Trial::price(const std::vector<double>& duals, Work effort) {
  constexpr double kRounding = 1e-9;
  constexpr Work kOvertimeEffort = 5000;
  SetFinder::Result found =
      finder_.find(lasting_, duals, 1 + kNegligible, std::min(effort, kOvertimeEffort));
  if (!found.set.empty()) add(std::move(found.set), kOvertime);

  // Sets that gain less than this cannot save all the overtime, and are dear to rule out.
  const double margin = 0.9 * overtime_ / (slices_.back().begin + slices_.back().length);
  double shortfall = 0;
  for (const int task : lasting_) shortfall += std::max(0.0, duals[task]) * durations_[task];
  shortfall *= 1 - kRounding;
  bool proven = true;
  bool grown = false;
  for (int slice = 0; slice < std::ssize(slices_); ++slice) {
    if (search_.over()) return Step::Stalled;
    const double price = std::max(0.0, -duals[durations_.size() + slice]);
    found = finder_.find(slices_[slice].tasks, duals, price + margin, effort);
    search_.spend(finder_.takeWork());
    shortfall -= found.weight * slices_[slice].length;
    proven = proven && found.heaviest;
    if (found.set.empty()) continue;
    add(std::move(found.set), slice);
    grown = true;
  }
  if (proven && shortfall > 0) return Step::Refuted;
  return grown ? Step::Grown : Step::Stalled;
}

}  // namespace crewline::engine::preemptive
