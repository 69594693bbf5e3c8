#pragma once

#include <vector>

#include "bounds/lagrangian/tree_solver.hpp"

namespace crewline::engine::heuristic::levelling {

/// Splits the tasks at random into paths along arcs, and moves one path at a time to its cheapest
/// modes and starts. The schedule keeps every rule but the capacities.
class PathMover {
 public:
  PathMover(const ModeTable& modes, const PeriodGrid& grid, Effort& effort, Random& random);

  void start(const Schedule& schedule);
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  /// By cell. While a path moves, its own tasks are left out.
  [[nodiscard]] const std::vector<Amount>& loads() const { return loads_; }

  /// Picks the next path. Every task is on one before any is on a second.
  const std::vector<TreeNode>& nextPath();
  /// No task of it moves further than `reach`.
  void movePath(const Tariff& tariff, Time reach);

 private:
  void addLoad(int task, int sign);
  void solveWithinBudgets(const Tariff& tariff);
  int extend(int task, bool forwards, int& arc);
  [[nodiscard]] Window windowOf(int place, Time reach) const;

  const Instance& instance_;
  const ModeTable& modes_;
  const PeriodGrid& grid_;
  Effort& effort_;
  Random& random_;
  TreeSolver solver_;
  Ledger ledger_;
  Schedule schedule_;
  std::vector<Amount> loads_;
  std::vector<int> seeds_;  // The tasks in random order.
  std::size_t nextSeed_ = 0;
  std::vector<char> taken_;
  std::vector<TreeNode> path_;
  std::vector<int> placeOnPath_;  // By task; -1 if it is not on the path.
  std::vector<int> plainSince_;   // By place, the first from which plain arcs lead to it.
  std::vector<Placement> before_;
};

}  // namespace crewline::engine::heuristic::levelling
