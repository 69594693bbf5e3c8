#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engines/branch_price_cut/column_generation.hpp"
#include "lp/search_tree.hpp"

namespace crewline::engine::branch_price_cut {

/// One thing for each grain.
template <typename Item>
struct ByGrain {
  Item periods;
  Item shifts;
};

using Layouts = ByGrain<Decomposition>;
Layouts layoutsOf(const ShiftModel& model);

/// A domain that waits in a tree, with what its masters start from.
struct Subproblem {
  Domain domain;
  ByGrain<std::shared_ptr<const Inheritance>> inheritance{std::make_shared<const Inheritance>(),
                                                          std::make_shared<const Inheritance>()};

  [[nodiscard]] std::size_t bytes() const {
    return domain.bytes() + inheritance.periods->bytes() + inheritance.shifts->bytes();
  }
};

/// Bounds one propagated domain: by the time-indexed LP and then, if it survives that, by the
/// configuration LP. Each has its rounds of cuts. It can be paused.
class Relaxation {
 public:
  struct Plan {
    ByGrain<Work> effort;  ///< 0 leaves a grain out.
    ColumnGeneration::Target target = ColumnGeneration::Target::WholeBound;
    int cutRounds = 0;
    int threads = 1;
  };

  /// All arguments but the plan must outlive it.
  Relaxation(const Layouts& layouts, const Subproblem& subproblem, const Method& method, Plan plan,
             Search& search);

  /// Goes on for about `slice`, and returns true once it has done all that the plan allows.
  bool run(Work slice = kNoCost);

  /// Before rounding; kUnbounded if the domain holds nothing better than the incumbent.
  [[nodiscard]] double value() const;
  /// Rounded up; kNoCost likewise.
  [[nodiscard]] NodeBound bound() const;
  /// The value is the optimum of the configuration LP.
  [[nodiscard]] bool converged() const { return lps_.shifts && lps_.shifts->converged(); }
  [[nodiscard]] const ByGrain<Work>& spent() const { return spent_; }

  /// The solved master that best describes the domain, or null.
  [[nodiscard]] const Master* guide() const;
  /// What children start from, with the columns of a schedule if one is given.
  [[nodiscard]] ByGrain<std::shared_ptr<const Inheritance>> bequest(
      const std::optional<Schedule>& schedule) const;

 private:
  /// False: the slice ran out first.
  bool advance(ColumnGeneration& lp, Work effort, Work& spent, Work slice);
  void checkAgainstWitness(const Decomposition& layout,
                           const std::vector<PrecedenceCut>& cuts) const;

  const Layouts& layouts_;
  const Subproblem& subproblem_;
  const Method& method_;
  Plan plan_;
  Search& search_;
  ByGrain<std::optional<ColumnGeneration>> lps_;
  ByGrain<Work> spent_{};
  int cutRounds_ = 0;  // Of the grain in hand.
};

}  // namespace crewline::engine::branch_price_cut
