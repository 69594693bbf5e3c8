#include "engines/branch_bound/measure_fitter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace crewline::engine::branch_bound {
namespace {

constexpr double kTiny = 1e-7;
constexpr double kImproving = 1 + 1e-4;
constexpr Work kPricingPatience = 100;

}  // namespace

MeasureFitter::MeasureFitter(const PackedInstance& model)
    : model_(model),
      together_(model.wayCount() * model.wayCount()),
      units_(model.budgets.count(), 1),
      rowOf_(model.jobCount()),
      shares_(model.wayCount()),
      tolls_(model.wayCount()),
      candidates_(model.jobCount() + 1),
      load_(model.roomiest) {
  for (int first = 0; first < model.wayCount(); ++first) {
    const Way& way = model.ways[first];
    for (int budget = 0; budget < model.budgets.count(); ++budget) {
      const Cost extra = model.budgets.amountIn(way.extra, budget);
      units_[budget] = std::max(units_[budget], static_cast<double>(extra));
    }
    for (int second = 0; second < model.wayCount(); ++second) {
      together_[first * model.wayCount() + second] =
          model.jobs[way.job].relatives.has(model.ways[second].job) ? 0 : 1;
    }
  }
}

double MeasureFitter::extraOf(int way, int budget) const {
  return static_cast<double>(model_.budgets.amountIn(model_.ways[way].extra, budget)) /
         units_[budget];
}

MeasureFitter::Fit MeasureFitter::fit(const Node& node, Work mostWork) {
  workLeft_ = mostWork;
  setUp(node);
  const int jobRows = static_cast<int>(jobs_.size());
  Fit fit;
  std::vector<double> column(needs_.size());
  for (bool improving = jobRows > 0; improving && workLeft_ > 0;) {
    std::fill(column.begin(), column.end(), 0);
    if (const auto least = std::min_element(duals_.begin(), duals_.end()); *least < -kTiny) {
      column[least - duals_.begin()] = -1;
      improving = pivot(column, 0);
      continue;
    }
    price();
    if (heaviest_ <= kImproving) {
      if (!exact_) break;
      fit.measure = measure();
      fit.periods = std::inner_product(needs_.begin(), needs_.end(), duals_.begin(), 0.0);
      break;
    }
    for (const int way : heaviestSet_) {
      const double speed = 1.0 / model_.ways[way].duration;
      column[rowOf_[model_.ways[way].job]] = speed;
      for (int budget = 0; budget < std::ssize(units_); ++budget) {
        column[jobRows + budget] -= speed * extraOf(way, budget);
      }
    }
    improving = pivot(column, 1);
  }
  fit.work = mostWork - workLeft_;
  return fit;
}

Measure MeasureFitter::measure() const {
  Measure measure(model_.wayCount());
  for (int way = 0; way < model_.wayCount(); ++way) {
    measure.share[way] = shares_[way] / std::max(1.0, heaviest_);
    measure.work[way] = measure.share[way] * model_.ways[way].duration;
  }
  measure.toll = tolls_;
  for (int budget = 0; budget < std::ssize(units_); ++budget) {
    const auto room = static_cast<double>(model_.budgets.roomIn(model_.leastSpent, budget));
    measure.mostTolls += std::max(0.0, duals_[jobs_.size() + budget]) * room / units_[budget];
  }
  return measure;
}

/// The first basis runs each job alone in its shortest way.
void MeasureFitter::setUp(const Node& node) {
  jobs_.clear();
  needs_.clear();
  for (int job = 0; job < model_.jobCount(); ++job) {
    if (node.finished.has(job) || model_.jobs[job].shortest == 0) continue;
    rowOf_[job] = static_cast<int>(jobs_.size());
    jobs_.push_back(job);
    // Unequal needs keep the simplex method from stalling.
    needs_.push_back(1 + 1e-6 * (job * 37 % 101));
  }
  std::vector<double> slacks(units_.size());
  for (const Run run : node.running) {
    const Way& way = model_.ways[run.way];
    if (model_.jobs[way.job].shortest == 0) continue;
    const double left = static_cast<double>(run.finish - node.time) / way.duration;
    needs_[rowOf_[way.job]] *= left;
    for (int budget = 0; budget < std::ssize(units_); ++budget) {
      slacks[budget] += left * extraOf(run.way, budget);
    }
  }
  const std::size_t rows = jobs_.size() + units_.size();
  inverse_.assign(rows * rows, 0);
  values_.assign(rows, 0);
  duals_.assign(rows, 0);
  for (std::size_t row = 0; row < jobs_.size(); ++row) {
    duals_[row] = inverse_[row * rows + row] = model_.jobs[jobs_[row]].shortest;
    values_[row] = needs_[row] * duals_[row];
  }
  addBudgetRows(node, std::move(slacks));
}

/// Where the first basis overspends, a dear artificial column makes up the difference.
void MeasureFitter::addBudgetRows(const Node& node, std::vector<double> slacks) {
  const double penalty = 100.0 * model_.jobs.front().shortest;
  for (int budget = 0; budget < std::ssize(units_); ++budget) {
    slacks[budget] +=
        static_cast<double>(model_.budgets.roomIn(node.spent, budget)) / units_[budget];
    const std::size_t own = needs_.size();
    needs_.push_back(-slacks[budget]);
    double* weights = &inverse_[own * values_.size()];
    for (std::size_t row = 0; row < jobs_.size(); ++row) {
      weights[row] = extraOf(model_.jobs[jobs_[row]].firstWay, budget);
    }
    weights[own] = 1;
    const double excess = std::inner_product(needs_.begin(), needs_.end(), weights, 0.0);
    values_[own] = std::abs(excess);
    for (std::size_t row = 0; row <= own; ++row) {
      if (excess > 0) {
        duals_[row] += penalty * weights[row];
      } else {
        weights[row] = -weights[row];
      }
    }
  }
}

/// Looks for the heaviest set of ways that can run together.
void MeasureFitter::price() {
  std::fill(tolls_.begin(), tolls_.end(), 0);
  for (int budget = 0; budget < std::ssize(units_); ++budget) {
    const double dual = duals_[jobs_.size() + budget];
    for (int way = 0; dual > 0 && way < model_.wayCount(); ++way) {
      tolls_[way] += dual * extraOf(way, budget);
    }
  }
  std::vector<int>& ways = candidates_[0];
  ways.clear();
  std::fill(shares_.begin(), shares_.end(), 0);
  for (std::size_t row = 0; row < jobs_.size(); ++row) {
    const Job& job = model_.jobs[jobs_[row]];
    for (int way = job.firstWay; way < job.endWay; ++way) {
      if (duals_[row] - tolls_[way] < kTiny) continue;
      shares_[way] = (duals_[row] - tolls_[way]) / model_.ways[way].duration;
      ways.push_back(way);
    }
  }
  std::sort(ways.begin(), ways.end(), [this](int a, int b) {
    return shares_[a] != shares_[b] ? shares_[a] > shares_[b] : a < b;
  });
  workLeft_ -= 4 * std::ssize(ways);
  patience_ = workLeft_ - kPricingPatience;
  heaviest_ = 0;
  exact_ = true;
  extendSet(0, 0);
}

void MeasureFitter::extendSet(int depth, double sum) {
  if (sum > heaviest_) {
    heaviest_ = sum;
    heaviestSet_ = set_;
  }
  const std::vector<int>& ways = candidates_[depth];
  double rest = 0;
  for (const int way : ways) rest += shares_[way];
  for (auto way = ways.begin(); way != ways.end() && sum + rest > heaviest_;
       rest -= shares_[*way++]) {
    if (workLeft_ <= (heaviest_ > kImproving ? patience_ : 0)) {
      exact_ = false;
      return;
    }
    model_.resources.add(load_.data(), model_.ways[*way].least.data());
    const char* together = &together_[*way * model_.wayCount()];
    std::vector<int>& joining = candidates_[depth + 1];
    joining.clear();
    for (auto other = way + 1; other != ways.end(); ++other) {
      if (together[*other] != 0 &&
          model_.resources.fits(load_.data(), model_.ways[*other].least.data())) {
        joining.push_back(*other);
      }
    }
    workLeft_ -= 4 + (ways.end() - way) / 2;
    set_.push_back(*way);
    extendSet(depth + 1, sum + shares_[*way]);
    set_.pop_back();
    model_.resources.subtract(load_.data(), model_.ways[*way].least.data());
  }
}

/// One step of the revised simplex method; false if no row can leave.
bool MeasureFitter::pivot(const std::vector<double>& column, double cost) {
  const int rows = static_cast<int>(needs_.size());
  direction_.assign(rows, 0);
  double reducedCost = cost;
  for (int entry = 0; entry < rows; ++entry) {
    if (column[entry] == 0) continue;
    reducedCost -= duals_[entry] * column[entry];
    for (int row = 0; row < rows; ++row) {
      direction_[row] += inverse_[row * rows + entry] * column[entry];
    }
  }
  int leaving = -1;
  double step = std::numeric_limits<double>::infinity();
  for (int row = 0; row < rows; ++row) {
    if (direction_[row] < kTiny || values_[row] >= step * direction_[row]) continue;
    step = values_[row] / direction_[row];
    leaving = row;
  }
  workLeft_ -= 2 * rows;
  if (leaving < 0) return false;
  double* pivotRow = &inverse_[leaving * rows];
  for (int entry = 0; entry < rows; ++entry) {
    pivotRow[entry] /= direction_[leaving];
    duals_[entry] += reducedCost * pivotRow[entry];
  }
  for (int row = 0; row < rows; ++row) {
    if (row == leaving || direction_[row] == 0) continue;
    values_[row] -= step * direction_[row];
    double* other = &inverse_[row * rows];
    for (int entry = 0; entry < rows; ++entry) other[entry] -= direction_[row] * pivotRow[entry];
    workLeft_ -= rows / 8;
  }
  values_[leaving] = step;
  return true;
}

}  // namespace crewline::engine::branch_bound
