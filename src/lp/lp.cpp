#include "lp/lp.hpp"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

#include "crewline/errors.hpp"

// Only ClpSimplex::primal, ClpSimplex::dual and CbcModel::branchAndBound are called, and no cut
// generators. The libraries' drivers (ClpSimplex::initialSolve, CbcMain) and some generators keep
// static state, which two solves in one process would share.
namespace crewline::engine {
namespace {

/// Clp takes the largest double, not infinity, for "no bound".
double clpBound(double bound) {
  return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX);
}

/// Counts each pivot as work and ends the solve once the search is over.
class PivotWatcher : public ClpEventHandler {
 public:
  explicit PivotWatcher(Search& search) : search_(&search) {}
  [[nodiscard]] ClpEventHandler* clone() const override { return new PivotWatcher(*this); }

  int event(Event what) override {
    constexpr int kGoOn = -1;
    constexpr int kStop = 0;
    if (what == endOfIteration) {
      search_->spend(300 + 3 * model_->numberRows() + model_->getNumElements() / 8 +
                     factorSize() / 3);
    } else if (what != endOfFactorization) {
      return kGoOn;
    }
    return search_->over() ? kStop : kGoOn;
  }

 private:
  /// Rows that overlap in time fill the factors far beyond the matrix.
  [[nodiscard]] Work factorSize() const {
    const ClpFactorization& factors = *model_->factorization();
    const Work dense = factors.numberDense();
    return std::max<Work>(0, Work{factors.numberElementsL()} + factors.numberElementsU()) +
           dense * dense;
  }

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
    try {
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
    } catch (const CoinError& error) {
      // It is no std::exception, so nothing further up would catch it.
      throw InternalError("Clp rejects a row or column: " + error.message());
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
    // Secondary statuses, as ClpModel.hpp lists them. Those about scaling cannot arise.
    constexpr int kInfeasibilityUnproven = 1;
    constexpr int kGaveUpOnFlaggedColumns = 5;
    const int detail = simplex.secondaryStatus();
    if (simplex.isProvenOptimal() && detail != kGaveUpOnFlaggedColumns) return LpStatus::Optimal;
    if (search.over()) return LpStatus::Stopped;
    if (simplex.isProvenPrimalInfeasible() && detail != kInfeasibilityUnproven) {
      return LpStatus::Infeasible;
    }
    return simplex.isProvenDualInfeasible() ? LpStatus::Unbounded : LpStatus::Failed;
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

int LinearProgram::rowCount() const {
  return solver_->simplex.numberRows() + solver_->rows.size();
}

int LinearProgram::columnCount() const {
  return solver_->simplex.numberColumns() + solver_->columns.size();
}

void LinearProgram::preferPrimal() {
  solver_->tightened = false;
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

MipResult LinearProgram::solveInteger(std::span<const int> integers, double cutoff, int nodeLimit) {
  if (const LpStatus relaxed = solve(); relaxed != LpStatus::Optimal) return {.status = relaxed};
  MipResult result;
  try {
    ClpSimplex copy(solver_->simplex);
    OsiClpSolverInterface relaxation(&copy);
    relaxation.messageHandler()->setLogLevel(0);
    relaxation.setHintParam(OsiDoReducePrint);
    // Cbc may reach ClpSimplex::initialSolve, which by default takes over SIGINT while it runs.
    constexpr int kInterruptHandling = 2;
    constexpr int kOff = 1;
    ClpSolve solveOptions;
    solveOptions.setSpecialOption(kInterruptHandling, kOff);
    relaxation.setSolveOptions(solveOptions);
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
