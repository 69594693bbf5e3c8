#pragma once

#include <set>
#include <span>
#include <vector>

#include "engines/branch_price_cut/precedence_cuts.hpp"
#include "engines/branch_price_cut/shift_pricer.hpp"
#include "lp/lp.hpp"

namespace crewline::engine::branch_price_cut {

/// The columns and cuts that a node starts from.
struct Inheritance {
  std::vector<Configuration> columns;
  std::vector<PrecedenceCut> cuts;

  [[nodiscard]] std::size_t bytes() const;
};

/// The restricted master of one propagated domain: each part is run once, the parts of a task agree
/// on its mode and on average on its times, links hold on average, and each trade's crew covers the
/// peak of each of its shifts, or at the grain of periods the load of each.
///
/// Each part has an artificial column that runs it at its earliest times with nobody, at a penalty.
/// Together they keep every row, so the master is always feasible; and as bounds are computed from
/// duals alone, they hold whatever the penalty is.
class Master {
 public:
  /// With `onePerShift`, a shift's configurations add up to at most 1, and only the part of a peak
  /// above the least crew is averaged.
  Master(const Decomposition& layout, const Domain& domain, bool onePerShift, Search& search);

  /// Adds the column without the runs that the domain excludes. False: it is known already, its
  /// peak is too high or nothing is left of it.
  bool add(Configuration column);
  void add(const PrecedenceCut& cut);
  /// False: the penalty is as high as it may go.
  bool raisePenalty();
  /// False: it was interrupted or failed, and the answers below are not to be used.
  bool solve();

  [[nodiscard]] const Decomposition& layout() const { return layout_; }
  [[nodiscard]] double cost() const { return lp_.objective() * costUnit_; }
  [[nodiscard]] bool usesArtificials() const;
  [[nodiscard]] std::vector<double> crews() const;
  /// By part.
  [[nodiscard]] std::vector<Smear> smears() const;
  /// The configurations with a weight in the solution, by shift.
  [[nodiscard]] std::vector<std::vector<const Configuration*>> support() const;
  /// The cuts that bind and the columns that are nearest to the basis.
  [[nodiscard]] Inheritance bequest() const;

  /// The last solve's duals, with any wrong sign set to 0. What follows takes any such vector.
  using Duals = std::vector<double>;
  [[nodiscard]] Duals duals() const;
  void fillProfits(const Duals& duals, Profits& profits) const;
  /// By reading of the way's own time, what its load costs in the periods before; empty if nothing.
  [[nodiscard]] std::vector<double> loadCosts(const Duals& duals, const Way& way) const;
  [[nodiscard]] ShiftPricer::Request requestFor(const Duals& duals, int shift) const;
  [[nodiscard]] double reducedCost(const Duals& duals, const Configuration& column);
  /// A bound on the cost of every schedule in the domain, given the sum of the bounds of all the
  /// pricing problems: a schedule needs at most one configuration from each.
  [[nodiscard]] double lagrangianBound(const Duals& duals, double pricedValue) const;

 private:
  /// How one end of a part enters one row.
  struct Term {
    enum class Shape : std::uint8_t { Rising, Falling, From, Before, Listed };
    int row = 0;
    End end = End::Start;
    Shape shape = Shape::Rising;
    Time time = 0;
    std::vector<Time> listed;  ///< The entries from `time` on.

    [[nodiscard]] double at(Time moment) const;
  };
  /// How one mode of a part enters one row.
  struct ModeTerm {
    int row = 0;
    int mode = 0;
    double entry = 0;
  };

  int addRow(double lower, double upper, std::span<const Coefficient> entries = {});
  void addLinkRows();
  void addTieRows(int task, int part);
  void addLoadRows(int trade);
  void addFirstColumns();
  void addEntriesOf(int part, Time start, Time finish);
  [[nodiscard]] const Window& windowAt(int part) const {
    return windows_[layout_.parts[part].task];
  }
  /// Adds up the `entries_` that share a row.
  void collectEntries();
  void collectEntriesOf(const Configuration& column);
  /// Indices into `columns_`: those in use, then by reduced cost, the newest first on a tie.
  [[nodiscard]] std::vector<int> columnsByPromise() const;
  void dropIdleColumns();
  [[nodiscard]] Amount freePeak(int trade) const { return onePerShift_ ? domain_.least[trade] : 0; }
  [[nodiscard]] int firstConfiguration() const { return model_.tradeCount() + layout_.partCount(); }

  const Decomposition& layout_;
  const ShiftModel& model_;
  const std::vector<Shift>& shifts_;
  const Domain& domain_;
  bool onePerShift_;
  double costUnit_;  // The LP's costs are in this unit, so that its tolerances suit them.
  double penalty_ = 4;
  std::vector<Window> windows_;  // By task.

  // Rows: parts, links, ties, peaks or loads, one-per-shift, cuts.
  // Columns: crews, artificials, configurations.
  LinearProgram lp_;
  std::vector<double> lowers_;
  std::vector<double> uppers_;
  int firstPeakRow_ = 0;
  std::vector<std::vector<int>> crewRows_;  // By trade, the peaks or loads that its crew covers.
  std::vector<std::vector<int>> loadRows_;  // By trade and period, at that grain; -1 if needless.
  int firstOneRow_ = 0;
  int firstCutRow_ = 0;
  std::vector<std::vector<Term>> terms_;  // By part.
  std::vector<std::vector<ModeTerm>> modeTerms_;
  std::vector<PrecedenceCut> cuts_;
  std::set<Configuration> known_;
  std::vector<const Configuration*> columns_;
  int columnLimit_ = 0;
  bool unsolved_ = true;

  std::vector<double> sums_;
  std::vector<Coefficient> entries_;
};

}  // namespace crewline::engine::branch_price_cut
