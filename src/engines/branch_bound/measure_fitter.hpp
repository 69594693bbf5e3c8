#pragma once

#include <optional>
#include <vector>

#include "engines/branch_bound/work_bound.hpp"
#include "instance/search.hpp"

namespace crewline::engine::branch_bound {

/// Finds the measure for WorkBound that is strongest at one node: the duals of the linear program
/// that covers the remaining durations with sets of ways that can run together, within the budgets.
/// The shares are divided by their exact largest sum over such sets, so the measure is valid at
/// every node, however inexact the simplex steps were.
class MeasureFitter {
 public:
  /// Beyond this, a fit takes longer than it can save.
  static constexpr int kMostWays = 256;

  explicit MeasureFitter(const PackedInstance& model);

  struct Fit {
    std::optional<Measure> measure;  ///< Nothing if the work ran out first.
    double periods = 0;              ///< The work left at the node.
    Work work = 0;
  };
  Fit fit(const Node& node, Work mostWork);

 private:
  void setUp(const Node& node);
  void addBudgetRows(const Node& node, std::vector<double> slacks);
  void price();
  [[nodiscard]] Measure measure() const;
  [[nodiscard]] double extraOf(int way, int budget) const;
  void extendSet(int depth, double sum);
  bool pivot(const std::vector<double>& column, double cost);

  const PackedInstance& model_;
  std::vector<char> together_;  ///< By pair of ways.
  std::vector<double> units_;   ///< By budget, the largest extra.

  // A row for each job with work left, counted in whole jobs, then one for each budget.
  std::vector<int> jobs_;
  std::vector<int> rowOf_;
  std::vector<double> needs_;
  std::vector<double> direction_;
  std::vector<double> inverse_;
  std::vector<double> values_;
  std::vector<double> duals_;

  std::vector<double> shares_;
  std::vector<double> tolls_;
  std::vector<std::vector<int>> candidates_;  ///< By depth, the ways that can still join.
  std::vector<Word> load_;
  std::vector<int> set_;
  std::vector<int> heaviestSet_;
  double heaviest_ = 0;
  bool exact_ = false;  ///< No set is heavier.
  Work workLeft_ = 0;
  Work patience_ = 0;  ///< With less work left, any improving set will do.
};

}  // namespace crewline::engine::branch_bound
