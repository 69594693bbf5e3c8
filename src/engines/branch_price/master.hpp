#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engines/branch_price/domains.hpp"
#include "lp/lp.hpp"

namespace crewline::engine::branch_price {

/// A start with its value in a solution of the master.
struct Share {
  int start = 0;
  double value = 0;
};

/// The restricted master: an assignment row for each task, a row for each resource and period, for
/// each budget and for each link, over the starts that pricing has asked for.
///
/// Each task also has a dear artificial column, so the master always has a solution. Its cost
/// proves nothing by itself. Bounds come from the Lagrangian function over the real starts, which
/// holds for any duals and any such cost.
class Master {
 public:
  /// Leaves out the resource rows that no starts in `root` can fill.
  Master(Search& search, const StartTable& table, const Domains& root);

  /// Does nothing if it is there already.
  void addColumn(int start);
  /// Holds every column at 0 that the node does not allow.
  void restrictTo(const Domains& domains);
  /// False: no answer, as the search is over or the solver is in numerical trouble.
  bool solve() { return lp_.solve() == LpStatus::Optimal; }
  [[nodiscard]] int columnCount() const { return static_cast<int>(starts_.size()); }

  // These need a solved master.

  [[nodiscard]] double objective() const { return lp_.objective(); }
  [[nodiscard]] bool usesArtificials() const;
  /// The starts above 0, in the table's order.
  [[nodiscard]] std::vector<Share> solution() const;

  struct Pricing {
    double bound = 0;  ///< On every schedule of the node.
    /// Of each task, the start of least reduced cost if that is negative; the lowest comes first.
    std::vector<int> improving;
  };
  /// Scans the allowed starts of every task. Nothing: the search is over.
  std::optional<Pricing> price(const Domains& domains);
  /// By how much the last pricing's bound rises if the task takes this start.
  [[nodiscard]] double regret(int start) const { return regrets_[start]; }

  /// Adds for each link its most violated row of the form "the tail holds the head back beyond a
  /// time, or the head comes by then, but not both". Returns how many.
  int addLinkCuts(const std::vector<Share>& solution);
  /// By task, the starts of a whole solution over the present columns that costs less than
  /// `cutoff`; empty if none is found soon.
  std::vector<int> solveInteger(Cost cutoff);

 private:
  struct Cut {
    int arc;
    Time time;
    int row;
  };
  static constexpr int kNone = -1;

  void addResourceRows(const Domains& root);
  int addLimit(double limit, std::span<const Coefficient> entries = {});
  /// Calls visit(row, value) for each entry of the column outside the assignment and resource rows.
  template <typename Visit>
  void forEachSideEntry(const Start& start, Visit&& visit) const;
  [[nodiscard]] Time earliestHeadAfter(const Arc& arc, const Start& tail) const;
  [[nodiscard]] bool inCut(const Cut& cut, const Start& start) const;
  [[nodiscard]] int firstReal() const { return instance_.taskCount(); }

  Search& search_;
  const StartTable& table_;
  const Instance& instance_;
  LinearProgram lp_;

  std::vector<double> limits_;  ///< By row, its upper side.
  /// Resource and budget rows are divided by their capacity, which keeps their entries near 1.
  std::vector<double> perUnit_;
  std::vector<std::vector<int>> resourceRows_;  ///< By resource, then period.
  int firstBudgetRow_ = 0;
  int firstLinkRow_ = 0;
  std::vector<std::vector<Cut>> cuts_;  ///< By task, those that it is in.
  int cutsLeft_ = 0;

  // The real columns follow the artificial ones.
  std::vector<int> starts_;
  std::vector<char> open_;
  std::vector<char> present_;    ///< By start.
  std::vector<double> regrets_;  ///< By start.
};

}  // namespace crewline::engine::branch_price
