#pragma once

#include <vector>

#include "engines/branch_price_cut/master.hpp"

namespace crewline::engine::branch_price_cut {

/// Solves the master LP of one propagated domain, in rounds that can be paused.
class ColumnGeneration {
 public:
  enum class Target : std::uint8_t {
    WholeBound,  ///< Stops once the bound, rounded up, cannot rise further.
    Optimum,
  };

  /// All arguments but the inheritance must outlive it.
  ColumnGeneration(const Decomposition& layout, const Domain& domain, const Method& method,
                   const Inheritance& inheritance, int threads, Search& search);

  /// Prices until it reaches the target, refutes the domain or can do no more, and returns true;
  /// or, after one round at least, until about `effort` is spent, and returns false.
  bool run(Target target, Work effort);
  /// Adds the cuts that the solution breaks and returns them. Call `run` again afterwards.
  std::vector<PrecedenceCut> cut();

  /// A proven bound on the cost of the schedules in the domain.
  [[nodiscard]] double bound() const { return bound_; }
  /// The domain holds nothing better than the incumbent.
  [[nodiscard]] bool refuted() const;
  /// Exact pricing found no column, so the bound is the LP's optimum.
  [[nodiscard]] bool converged() const { return converged_; }
  /// Null if the master has no solution to read.
  [[nodiscard]] const Master* solved() const { return solved_ ? &master_ : nullptr; }

 private:
  /// Returns whether a column was added.
  bool priceRound();
  /// Prices at `point`, and adds what improves the master at its own `duals`.
  bool price(const Master::Duals& point, const Master::Duals& duals, Work effort);
  /// Runs outside all shifts are priced by scanning. Returns the sum of each part's best profit.
  double priceLoneRuns(const Master::Duals& point, std::vector<Configuration>& found);

  const Decomposition& layout_;
  const ShiftModel& model_;
  const Domain& domain_;
  const Method& method_;
  int threads_;
  Search& search_;
  Master master_;
  std::vector<ShiftPricer> pricers_;
  Profits profits_;
  Master::Duals centre_;
  double centreBound_ = -kUnbounded;
  double bound_;
  bool solved_ = false;
  bool exact_ = false;  // The last pricing was complete in every shift.
  bool converged_ = false;
};

}  // namespace crewline::engine::branch_price_cut
