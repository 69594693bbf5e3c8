#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bounds/lagrangian/period_grid.hpp"
#include "instance/effort.hpp"
#include "instance/mode_table.hpp"

namespace crewline::engine {

/// What it costs to use a resource.
class Tariff {
 public:
  virtual ~Tariff() = default;
  /// Sets sums[i] to the cost of the use's amount in the first i of `periods`, for every i.
  virtual void accumulate(const Use& use, std::span<const Time> periods, double* sums) const = 0;
};

struct TreeNode {
  int task = 0;
  Window window;
  int parent = -1;    ///< An earlier node; none for the first.
  int arc = -1;       ///< Between this task and the parent's, in either direction.
  int onlyMode = -1;  ///< Rules out the task's other modes.
};

/// Finds the cheapest modes and starts for tasks whose arcs form a tree, by dynamic programming
/// from the leaves. It adds and compares only, so whole-number costs below 2^53 stay exact.
class TreeSolver {
 public:
  TreeSolver(const ModeTable& modes, const PeriodGrid& grid, Effort& effort);

  /// Writes the tasks' placements and returns their cost. Nothing, with the schedule untouched, if
  /// they cannot keep their windows and arcs or if the search is over.
  std::optional<double> solve(std::span<const TreeNode> tree, const Tariff& tariff,
                              Schedule& schedule);

 private:
  /// A node's table has an entry for each slot of its window: the best for its subtree if the end
  /// that faces the parent lies there or on the side away from the parent.
  struct Table {
    int calendar = kNoCalendar;
    int firstSlot = 0;
    int length = 0;
    std::size_t offset = 0;  // In costs_ and choices_.
    End facing = End::Start;
    bool bestLater = true;  // Whether the side away from the parent is the later one.
    int firstChild = -1;
    int nextSibling = -1;
  };

  void layOut(std::span<const TreeNode> tree);
  void addChild(const TreeNode& node, const Table& table, const TreeNode& child,
                const Table& childTable);
  void tryMode(const TreeNode& node, const Table& table, int index, const Tariff& tariff);
  void addOwnCosts(const Mode& mode, std::span<const Time> starts, const Tariff& tariff);
  void spread(const Table& table);
  /// Where the task lies in the best subtree that the entry stands for.
  [[nodiscard]] Placement placementAt(int task, const Table& table, int entry) const;
  [[nodiscard]] int entryFor(const TreeNode& child, const Table& table, Time parentEnd) const;

  const Instance& instance_;
  const ModeTable& modes_;
  const PeriodGrid& grid_;
  Effort& effort_;
  std::vector<int> calendars_;  // By task, the one that all its modes share, if any.
  std::vector<Table> tables_;
  std::vector<double> costs_;
  std::vector<double> choices_;  // Modes, as wide as the costs so that both are chosen together.
  // For the node in hand, its children's cost by the slot of its start, and of its finish.
  std::vector<double> atStart_;
  std::vector<double> atFinish_;
  std::vector<double> sums_;
  std::vector<double> bySlot_;
};

}  // namespace crewline::engine
