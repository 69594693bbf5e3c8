#include "bounds/packing_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crewline::engine {
namespace {

/// By capacity, the greatest weight that fits, with any number of each size.
template <typename Weight>
std::vector<Weight> knapsack(const std::vector<Amount>& sizes, const std::vector<Weight>& weights,
                             Amount capacity) {
  std::vector<Weight> best(capacity + 1);
  for (std::size_t item = 0; item < sizes.size(); ++item) {
    if (weights[item] <= 0) continue;
    for (Amount room = sizes[item]; room <= capacity; ++room) {
      best[room] = std::max(best[room], best[room - sizes[item]] + weights[item]);
    }
  }
  return best;
}

/// The number of each size in the heaviest set that fits; empty unless it weighs more than 1.
std::vector<double> overweightSet(const std::vector<Amount>& sizes,
                                  const std::vector<double>& weights, Amount capacity) {
  constexpr double kNoise = 1e-9;
  const std::vector<double> best = knapsack(sizes, weights, capacity);
  if (best.back() < 1 + 100 * kNoise) return {};
  std::vector<double> counts(sizes.size());
  for (std::size_t item = 0; item < sizes.size(); ++item) {
    while (weights[item] > 0 && sizes[item] <= capacity &&
           best[capacity - sizes[item]] + weights[item] > best[capacity] - kNoise) {
      ++counts[item];
      capacity -= sizes[item];
    }
  }
  return counts;
}

/// The revised simplex method on a dense inverse, since there are few rows. Rounding errors and an
/// early end can only make the weights less useful.
std::vector<double> cuttingStockDuals(const std::vector<Amount>& sizes, std::vector<double> periods,
                                      Amount capacity) {
  const std::size_t count = sizes.size();
  std::vector<std::vector<double>> inverse(count, std::vector<double>(count));
  std::vector<double> duals(count);
  for (std::size_t row = 0; row < count; ++row) {
    const Amount together = capacity / sizes[row];
    duals[row] = inverse[row][row] = 1.0 / together;
    periods[row] /= together;
  }
  std::vector<double> column(count);
  for (std::size_t pivots = 0; pivots < 5 * count; ++pivots) {
    const std::vector<double> set = overweightSet(sizes, duals, capacity);
    if (set.empty()) break;
    std::size_t leaving = count;
    for (std::size_t row = 0; row < count; ++row) {
      column[row] = std::inner_product(set.begin(), set.end(), inverse[row].begin(), 0.0);
      if (column[row] < 1e-7) continue;
      if (leaving == count || periods[row] * column[leaving] < periods[leaving] * column[row]) {
        leaving = row;
      }
    }
    if (leaving == count) break;
    for (double& entry : inverse[leaving]) entry /= column[leaving];
    periods[leaving] /= column[leaving];
    std::ranges::fill(duals, 0);
    for (std::size_t row = 0; row < count; ++row) {
      const double factor = row == leaving ? 0 : column[row];
      periods[row] -= factor * periods[leaving];
      for (std::size_t at = 0; at < count; ++at) {
        duals[at] += inverse[row][at] -= factor * inverse[leaving][at];
      }
    }
  }
  return duals;
}

}  // namespace

std::optional<PackingWeights> PackingWeights::bestFor(const std::map<Amount, Cost>& periods,
                                                      Amount capacity) {
  constexpr std::size_t kMostSizes = 32;
  constexpr Cost kMostCells = 50'000;
  constexpr double kWhole = 720'720;  // Keeps the fractions up to a sixteenth exact.
  std::vector<std::pair<double, Amount>> byWork;
  double work = 0;
  for (const auto& [amount, length] : periods) {
    if (amount > capacity) return std::nullopt;
    work += byWork.emplace_back(static_cast<double>(length) * amount, amount).first;
  }
  std::ranges::sort(byWork, std::greater());
  byWork.resize(std::min(byWork.size(), kMostSizes));
  if (byWork.empty()) return std::nullopt;

  PackingWeights best;
  best.unit_ = byWork[0].second;
  for (const auto& [share, amount] : byWork) best.unit_ = std::gcd(best.unit_, amount);
  for (const auto& [share, amount] : byWork) best.sizes_.push_back(amount / best.unit_);
  std::ranges::sort(best.sizes_);
  const Amount room = capacity / best.unit_;
  if (room * std::ssize(best.sizes_) > kMostCells) return std::nullopt;

  std::vector<double> lengths(best.sizes_.size());
  for (const auto& [amount, length] : periods) {
    const auto above = std::ranges::upper_bound(best.sizes_, amount / best.unit_);
    if (above == best.sizes_.begin()) continue;
    lengths[above - best.sizes_.begin() - 1] += static_cast<double>(length);
  }
  double weighted = 0;
  for (const double dual : cuttingStockDuals(best.sizes_, lengths, room)) {
    const Cost weight = dual > 0 ? std::llround(std::min(dual, 1.0) * kWhole) : 0;
    weighted += static_cast<double>(weight) * lengths[best.weights_.size()];
    best.weights_.push_back(weight);
  }
  best.heaviest_ = knapsack(best.sizes_, best.weights_, room);
  if (weighted * capacity <= (1 + 1e-5) * work * static_cast<double>(best.heaviest_.back())) {
    return std::nullopt;
  }
  return best;
}

Cost PackingWeights::ofAmount(Amount amount) const {
  if (sizes_.empty()) return amount;
  const auto above = std::ranges::upper_bound(sizes_, amount / unit_);
  return above == sizes_.begin() ? 0 : weights_[above - sizes_.begin() - 1];
}

Cost PackingWeights::ofCapacity(Amount capacity) const {
  return sizes_.empty() ? capacity : heaviest_[capacity / unit_];
}

}  // namespace crewline::engine
