#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/clause_learning/deductions/deductions.hpp"

namespace crewline::engine::clause_learning {
namespace {

/// Multiplicative weights on the rows "work <= capacity * makespan" and "spending <= budget", each
/// scaled to a right-hand side of 1. They approach the duals of the mode choice's linear program;
/// any weights give a valid constraint, so they need not be exact.
class WeightSearch {
 public:
  /// Without `withWork` only the budgets count.
  WeightSearch(const Instance& instance, bool withWork)
      : instance_(instance),
        resources_(withWork ? instance.resourceCount() : 0),
        rows_(resources_ + instance.budgetCount()),
        weights_(rows_, 1.0 / rows_) {
    for (const Task& task : instance.tasks) {
      for (const Mode& mode : task.modes) {
        for (int row = 0; row < rows_; ++row) {
          const Cost amount = row < resources_ ? mode.energy(row) : mode.spending[row - resources_];
          shares_.push_back(static_cast<double>(amount) / limitOf(row));
        }
      }
    }
  }

  Surrogate run() {
    constexpr int kRounds = 120;
    std::vector<double> best = weights_;
    double bestValue = -1;
    for (int round = 0; round < kRounds; ++round) {
      const double value = chooseModes();
      if (value > bestValue) {
        bestValue = value;
        best = weights_;
      }
      reweigh(std::max(value, 1e-9), 6.0 / (2 + 0.25 * round));
    }
    return rounded(best, bestValue);
  }

 private:
  [[nodiscard]] double limitOf(int row) const {
    return std::max(1, row < resources_ ? instance_.resources[row].mostCapacity()
                                        : instance_.budgets[row - resources_]);
  }

  /// Takes each task's lightest mode; returns the makespan, or the share of the budgets, it needs.
  double chooseModes() {
    used_.assign(rows_, 0);
    const double* share = shares_.data();
    for (const Task& task : instance_.tasks) {
      const double* lightest = share;
      double least = INFINITY;
      for (std::size_t mode = 0; mode < task.modes.size(); ++mode, share += rows_) {
        double weight = 0;
        for (int row = 0; row < rows_; ++row) {
          weight += share[row] * weights_[row] / (row < resources_ ? makespan_ : 1);
        }
        if (weight < least) {
          least = weight;
          lightest = share;
        }
      }
      for (int row = 0; row < rows_; ++row) used_[row] += lightest[row];
    }
    double work = 0;
    double workWeight = 0;
    double overspent = 0;
    for (int row = 0; row < rows_; ++row) {
      if (row < resources_) {
        work += weights_[row] * used_[row];
        workWeight += weights_[row];
      } else {
        overspent += weights_[row] * (used_[row] - 1);
      }
    }
    return resources_ == 0 ? 1 + overspent : (work + overspent * makespan_) / workWeight;
  }

  void reweigh(double value, double pace) {
    if (resources_ > 0 && value > makespan_) {
      // Keeps the same prices while the unit of the work rows changes.
      for (int row = 0; row < resources_ && makespan_ > 1; ++row)
        weights_[row] *= value / makespan_;
      makespan_ = value;
    }
    for (int row = 0; row < rows_; ++row) {
      const double excess = used_[row] / (row < resources_ ? makespan_ : 1) - 1;
      weights_[row] *= std::exp(std::clamp(pace * excess, -1.0, 1.0));
    }
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (double& weight : weights_) weight = std::max(1e-6, weight / total);
  }

  [[nodiscard]] Surrogate rounded(std::vector<double> prices, double makespan) const {
    constexpr double kHeaviest = 200;
    for (int row = 0; row < rows_; ++row) {
      prices[row] /= limitOf(row) * (row < resources_ ? std::max(1.0, makespan) : 1);
    }
    const double scale = kHeaviest / *std::max_element(prices.begin(), prices.end());
    Surrogate surrogate{std::vector<Cost>(instance_.resourceCount()),
                        std::vector<Cost>(instance_.budgetCount())};
    for (int row = 0; row < rows_; ++row) {
      (row < resources_ ? surrogate.resourceWeights[row]
                        : surrogate.budgetWeights[row - resources_]) =
          std::lround(prices[row] * scale);
    }
    return surrogate;
  }

  const Instance& instance_;
  int resources_;
  int rows_;
  std::vector<double> weights_;
  std::vector<double> shares_;  // By mode and row.
  std::vector<double> used_;
  double makespan_ = 1;
};

bool combinesRows(const Surrogate& surrogate) {
  const auto used = [](const std::vector<Cost>& weights) {
    return std::count_if(weights.begin(), weights.end(), [](Cost weight) { return weight > 0; });
  };
  return used(surrogate.resourceWeights) + used(surrogate.budgetWeights) > 1;
}

}  // namespace

Cost Surrogate::weigh(const Mode& mode) const {
  Cost weight = 0;
  for (const Use& use : mode.uses) {
    weight += resourceWeights[use.resource] * use.amount * (use.end - use.begin);
  }
  for (std::size_t budget = 0; budget < budgetWeights.size(); ++budget) {
    weight += budgetWeights[budget] * mode.spending[budget];
  }
  return weight;
}

std::vector<Surrogate> findSurrogates(const Instance& instance) {
  constexpr Cost kMostCells = 100'000;
  constexpr double kMostWork = 1e15;  // Weighted sums then stay far inside 64 bits.
  Cost modes = 0;
  double work = 0;
  for (const Task& task : instance.tasks) {
    modes += std::ssize(task.modes);
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) work += 1.0 * use.amount * (use.end - use.begin);
    }
  }
  for (const Resource& resource : instance.resources) {
    work += 1.0 * resource.mostCapacity() * instance.horizon;
  }
  const int rows = instance.resourceCount() + instance.budgetCount();
  if (modes == instance.taskCount() || modes * rows > kMostCells || work > kMostWork) return {};

  std::vector<Surrogate> surrogates;

  if (instance.budgetCount() > 1) surrogates.push_back(WeightSearch(instance, false).run());
  if (instance.resourceCount() > 0) surrogates.push_back(WeightSearch(instance, true).run());
  std::erase_if(surrogates, [](const Surrogate& surrogate) { return !combinesRows(surrogate); });
  return surrogates;
}

}  // namespace crewline::engine::clause_learning
