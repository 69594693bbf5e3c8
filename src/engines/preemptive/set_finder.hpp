#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "instance/search.hpp"

namespace crewline::engine::preemptive {

/// Finds heavy sets of tasks that can all work in one period: no two exclude each other, and what
/// they hold in every mode fits the capacities.
class SetFinder {
 public:
  struct Result {
    std::vector<int> set;   ///< Empty if none was found.
    double weight = 0;      ///< Its own, or else the floor.
    bool heaviest = false;  ///< It is proven that no set weighs more.
  };

  explicit SetFinder(const Instance& instance);

  /// Looks among `tasks` for the heaviest set above `floor`, for about `effort`. Weights are by
  /// task.
  Result find(std::span<const int> tasks, std::span<const double> weights, double floor,
              Work effort);

  /// Since the last call.
  Work takeWork() { return std::exchange(work_, 0); }

 private:
  struct Item {
    int task = 0;
    double weight = 0;
    double size = 0;  // In the sum of all resources at their prices.
  };

  [[nodiscard]] const Amount* demandsOf(int task) const {
    return demands_.data() + task * resources_;
  }
  [[nodiscard]] bool fits(int task) const;
  void hold(int task, Amount sign);
  /// Sorts the items by weight over size at these prices, and fills one knapsack with fractions of
  /// them. Returns its weight, and leaves the part of each capacity that it takes in `loads`.
  double rank(const std::vector<double>& prices, std::vector<double>& loads);
  void choosePrices(int rounds);
  /// Tries each of the items from `first` on as the set's next.
  void extend(std::size_t first, double weight, double room);

  int tasks_;
  std::size_t resources_;
  std::vector<Amount> capacities_;
  std::vector<Amount> demands_;      // By task, then resource.
  std::vector<std::uint8_t> apart_;  // By pair of tasks.
  std::vector<double> prices_;       // Of whole capacities; they add up to 1.
  std::vector<Amount> left_;
  std::vector<Item> items_;  // The candidates of each level of the search, one after another.
  std::vector<int> set_;
  Result result_;
  Work work_ = 0;
  Work stopAt_ = 0;
};

}  // namespace crewline::engine::preemptive
