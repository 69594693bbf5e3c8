#include "pricing/lp.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

// Only ClpSimplex::primal, ClpSimplex::dual and CbcModel::branchAndBound are called. The libraries'
// drivers (ClpSimplex::initialSolve, CbcMain) install signal handlers and keep static state.
namespace crewline::engine {
namespace {

/// Clp takes the largest double, not infinity, for "no bound".
double clpBound(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

bool isClpInfinite(double bound) {
  return std::abs(bound) >= 1e27;
}

/// Counts each pivot as work and ends the solve once the search is over.
class PivotWatcher : public ClpEventHandler {
 public:
  explicit PivotWatcher(Search& search) : search_(&search) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new PivotWatcher(*this); }

  int event(Event what) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (what != endOfIteration) return kGoOn;
    search_->spend(300 + 3 * model_->numberRows() + model_->getNumElements() / 8);
    return search_->over() ? kStop : kGoOn;
  }

 private:
  Search* search_;
};

class MipWatcher : public CbcEventHandler {
 public:
  explicit MipWatcher(Search& search) : search_(&search) {}
  [[nodiscard]] CbcEventHandler* clone() const override { return new MipWatcher(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override {
    if (what != node) return noAction;
    search_->spend(kWorkPerMillisecond / 10);
    return search_->over() ? stop : noAction;
  }

 private:
  Search* search_;
};

}  // namespace

/// Rows or columns that wait to be added together, since Clp copies its arrays for each addition.
struct LpBatch {
  std::vector<double> costs, lowers, uppers, values;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;

  [[nodiscard]] int size() const { return static_cast<int>(lowers.size()); }

  void add(double cost, double lower, double upper, std::span<const Coefficient> entries) {
    costs.push_back(cost);
    lowers.push_back(clpBound(lower));
    uppers.push_back(clpBound(upper));
    for (const Coefficient entry : entries) {
      if (entry.value == 0) continue;
      indices.push_back(entry.index);
      values.push_back(entry.value);
    }
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
  }
};

Cost roundBoundUp(double bound) {
  constexpr auto kLargest = static_cast<double>(kNoCost);
  if (!(bound > -kLargest)) return -kNoCost;
  if (bound >= kLargest) return kNoCost;
  return static_cast<Cost>(std::ceil(bound - 10 * kLpTolerance - 1e-9 * std::abs(bound)));
}

struct LinearProgram::Solver {
  explicit Solver(Search& owner) : search(owner) {
    simplex.setLogLevel(0);
    // A new model has no matrix at all, which the simplex methods do not check for.
    const CoinBigIndex noEntries = 0;
    simplex.loadProblem(0, 0, &noEntries, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                        nullptr);
    // Without scaling, the tolerances hold for the problem as it was given.
    simplex.scaling(0);
    const PivotWatcher watcher(search);
    simplex.passInEventHandler(&watcher);
  }

  void flush() {
    if (rows.size() > 0) {
      simplex.addRows(rows.size(), rows.lowers.data(), rows.uppers.data(), rows.starts.data(),
                      rows.indices.data(), rows.values.data());
      rows = {};
    }
    if (columns.size() > 0) {
      simplex.addColumns(columns.size(), columns.lowers.data(), columns.uppers.data(),
                         columns.costs.data(), columns.starts.data(), columns.indices.data(),
                         columns.values.data());
      columns = {};
    }
  }

  LpStatus run(bool dual) {
    search.spend(5000 + 20 * (simplex.numberRows() + simplex.numberColumns()) +
                 2 * Work{simplex.getNumElements()});
    try {
      dual ? simplex.dual() : simplex.primal();
    } catch (const CoinError&) {
      return LpStatus::Failed;
    }
    constexpr int kGaveUpOnFlaggedColumns = 5;
    switch (simplex.status()) {
      case 0:
        return simplex.secondaryStatus() == kGaveUpOnFlaggedColumns ? LpStatus::Failed
                                                                    : LpStatus::Optimal;
      case 1:
        return LpStatus::Infeasible;
      case 2:
        return LpStatus::Unbounded;
      default:
        return search.over() ? LpStatus::Stopped : LpStatus::Failed;
    }
  }

  /// The least value of the Lagrangian over the columns' bounds, with the costs times `costWeight`.
  /// Weights that press on a missing side of their row are set to 0 first.
  double lagrangian(std::vector<double>& weights, double costWeight) const {
    long double sum = 0;
    for (int row = 0; row < simplex.numberRows(); ++row) {
      const double side = (weights[row] > 0 ? simplex.getRowLower() : simplex.getRowUpper())[row];
      if (isClpInfinite(side)) weights[row] = 0;
      sum += weights[row] * side;
    }
    std::vector<double> weighted(simplex.numberColumns());
    if (simplex.getNumElements() > 0) {
      simplex.matrix()->transposeTimes(weights.data(), weighted.data());
    }
    for (int column = 0; column < simplex.numberColumns(); ++column) {
      const double reduced = costWeight * simplex.getObjCoefficients()[column] - weighted[column];
      if (reduced == 0) continue;
      const double side = (reduced > 0 ? simplex.getColLower() : simplex.getColUpper())[column];
      if (isClpInfinite(side)) return -kUnbounded;
      sum += reduced * side;
    }
    return static_cast<double>(sum);
  }

  Search& search;
  ClpSimplex simplex;
  LpBatch rows;
  LpBatch columns;
  bool tightened = true;  // The last basis may no longer be primal feasible.
};

LinearProgram::LinearProgram(Search& search) : solver_(std::make_unique<Solver>(search)) {}
LinearProgram::~LinearProgram() = default;

int LinearProgram::addRow(double lower, double upper, std::span<const Coefficient> entries) {
  if (solver_->columns.size() > 0) solver_->flush();
  solver_->rows.add(0, lower, upper, entries);
  solver_->tightened = true;
  return rowCount() - 1;
}

int LinearProgram::addColumn(double cost, double lower, double upper,
                             std::span<const Coefficient> entries) {
  if (solver_->rows.size() > 0) solver_->flush();
  solver_->columns.add(cost, lower, upper, entries);
  return columnCount() - 1;
}

void LinearProgram::removeRows(std::span<const int> rows) {
  solver_->flush();
  solver_->simplex.deleteRows(static_cast<int>(rows.size()), rows.data());
}

void LinearProgram::removeColumns(std::span<const int> columns) {
  solver_->flush();
  solver_->simplex.deleteColumns(static_cast<int>(columns.size()), columns.data());
}

void LinearProgram::setCost(int column, double cost) {
  solver_->flush();
  solver_->simplex.setObjectiveCoefficient(column, cost);
}

void LinearProgram::setColumnBounds(int column, double lower, double upper) {
  solver_->flush();
  solver_->simplex.setColumnBounds(column, clpBound(lower), clpBound(upper));
  solver_->tightened = true;
}

void LinearProgram::setRowBounds(int row, double lower, double upper) {
  solver_->flush();
  solver_->simplex.setRowBounds(row, clpBound(lower), clpBound(upper));
  solver_->tightened = true;
}

int LinearProgram::rowCount() const {
  return solver_->simplex.numberRows() + solver_->rows.size();
}

int LinearProgram::columnCount() const {
  return solver_->simplex.numberColumns() + solver_->columns.size();
}

LpStatus LinearProgram::solve() {
  if (solver_->search.over()) return LpStatus::Stopped;
  solver_->flush();
  LpStatus status = solver_->run(solver_->tightened);
  if (status == LpStatus::Failed) {
    solver_->simplex.allSlackBasis(true);
    status = solver_->run(!solver_->tightened);
  }
  solver_->tightened = status != LpStatus::Optimal;
  return status;
}

double LinearProgram::objective() const {
  return solver_->simplex.objectiveValue();
}

std::span<const double> LinearProgram::values() const {
  return {solver_->simplex.getColSolution(), static_cast<std::size_t>(columnCount())};
}

std::span<const double> LinearProgram::duals() const {
  return {solver_->simplex.getRowPrice(), static_cast<std::size_t>(rowCount())};
}

std::span<const double> LinearProgram::reducedCosts() const {
  return {solver_->simplex.getReducedCost(), static_cast<std::size_t>(columnCount())};
}

double LinearProgram::provenBound() const {
  std::vector<double> weights(duals().begin(), duals().end());
  return solver_->lagrangian(weights, 1);
}

std::vector<double> LinearProgram::infeasibilityRay() const {
  const std::unique_ptr<double[]> ray(solver_->simplex.infeasibilityRay());
  if (!ray) return {};
  double largest = kLpTolerance;
  for (int row = 0; row < rowCount(); ++row) largest = std::max(largest, std::abs(ray[row]));
  // Clp does not document the sign, so both are tried.
  for (const double scale : {-1 / largest, 1 / largest}) {
    std::vector<double> weights(ray.get(), ray.get() + rowCount());
    for (double& weight : weights) weight *= scale;
    if (solver_->lagrangian(weights, 0) > kLpTolerance) return weights;
  }
  return {};
}

MipResult LinearProgram::solveInteger(std::span<const int> integers, double cutoff, int nodeLimit) {
  if (const LpStatus relaxed = solve(); relaxed != LpStatus::Optimal) return {.status = relaxed};
  MipResult result;
  try {
    ClpSimplex copy(solver_->simplex);
    OsiClpSolverInterface relaxation(&copy);
    relaxation.messageHandler()->setLogLevel(0);
    relaxation.setHintParam(OsiDoReducePrint);
    for (const int column : integers) relaxation.setInteger(column);
    CbcModel model(relaxation);
    model.setLogLevel(0);
    model.setMaximumNodes(nodeLimit);
    model.setCutoffIncrement(kLpTolerance);
    if (cutoff < kUnbounded) model.setCutoff(cutoff);
    const MipWatcher watcher(solver_->search);
    model.passInEventHandler(&watcher);
    model.branchAndBound();

    if (const double* best = model.bestSolution()) {
      result.values.assign(best, best + columnCount());
      result.objective = model.getObjValue();
    }
    // Cbc may take an interrupted LP for an infeasible one, so its verdict then counts for nothing.
    if (solver_->search.over() || model.isNodeLimitReached()) {
      result.status = LpStatus::Stopped;
    } else if (model.isProvenOptimal()) {
      result.status = LpStatus::Optimal;
    } else if (model.isProvenInfeasible()) {
      result.status = LpStatus::Infeasible;
    }
  } catch (const CoinError&) {
    return {};
  }
  return result;
}

}  // namespace crewline::engine
