#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "instance/search.hpp"

namespace crewline::engine {

/// A side of a row or column that has no bound; negate it for the lower side.
constexpr double kUnbounded = std::numeric_limits<double>::infinity();
/// Values and reduced costs closer than this are equal: ten times the solver's own tolerances.
constexpr double kLpTolerance = 1e-6;

/// An entry of a row, by column, or of a column, by row. An index appears at most once in a list.
struct Coefficient {
  int index = 0;
  double value = 0;
};

enum class LpStatus : std::uint8_t {
  Optimal,
  Infeasible,  ///< The solver's word, within its tolerances: never a proof.
  Unbounded,
  Stopped,  ///< The search is over, or a MIP reached its node limit.
  Failed,   ///< Numerical trouble: nothing is known.
};

struct MipResult {
  /// Infeasible: nothing costs less than the cutoff. Both it and Optimal hold only within the
  /// solver's tolerances, so check the values and prove bounds by other means.
  LpStatus status = LpStatus::Failed;
  std::vector<double> values;  ///< The best solution found, or empty.
  double objective = kUnbounded;
};

/// The least whole cost that a computed lower bound proves, allowing for rounding errors.
Cost roundBoundUp(double bound);

/// A minimisation problem that keeps its basis between changes. It prints nothing, reports its work
/// to the search and stops when that is over. Each object belongs to one thread at a time.
class LinearProgram {
 public:
  explicit LinearProgram(Search& search);
  ~LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;

  /// Both return the new index. Additions of one kind in a row are passed on as one batch.
  int addRow(double lower, double upper, std::span<const Coefficient> entries = {});
  int addColumn(double cost, double lower, double upper, std::span<const Coefficient> entries = {});
  /// Later indices move down to close the gaps.
  void removeColumns(std::span<const int> columns);

  void setCost(int column, double cost);
  void setColumnBounds(int column, double lower, double upper);

  [[nodiscard]] int rowCount() const;
  [[nodiscard]] int columnCount() const;

  /// Goes on from the last basis: by the dual simplex method after new rows or bounds, else by the
  /// primal one.
  LpStatus solve();
  /// For the next solve, if nothing more is tightened before it. That suits a new master whose
  /// columns mostly cost nothing, on which the dual method stalls.
  void preferPrimal();

  // The answers of a solve that returned Optimal, valid until the next change.

  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  /// By row: positive where its lower side binds, negative where its upper side does. A column's
  /// reduced cost is its cost less the sum of dual times entry.
  [[nodiscard]] std::span<const double> duals() const;
  [[nodiscard]] std::span<const double> reducedCosts() const;

  /// Solves a copy in which the listed columns are whole numbers, looking below `cutoff` only.
  MipResult solveInteger(std::span<const int> integers, double cutoff = kUnbounded,
                         int nodeLimit = std::numeric_limits<int>::max());

 private:
  struct Solver;
  std::unique_ptr<Solver> solver_;
};

}  // namespace crewline::engine
