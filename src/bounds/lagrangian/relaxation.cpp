#include "bounds/lagrangian/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "bounds/lagrangian/coarse_grid.hpp"
#include "bounds/lagrangian/tree_solver.hpp"
#include "bounds/quick_bound.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine {
namespace {

using Tree = std::vector<TreeNode>;

// A step is the most that a share's logarithm moves for a load of twice the usual.
constexpr double kFirstStep = 0.2;
constexpr double kLastStep = 0.002;
constexpr double kStepGrowth = 1.1;
constexpr double kStepDecay = 0.96;
/// Of the newest loads, in the average that gives the direction.
constexpr double kLeastLoadWeight = 0.1;
/// Of the mean. A share that reached 0 could never grow again.
constexpr double kLeastShare = 0.001;

/// By task, its arcs in a spanning forest that prefers the arcs with the least slack.
std::vector<std::vector<int>> forestArcs(const Instance& instance, const Precedence& precedence) {
  std::vector<std::pair<Cost, int>> bySlack;
  bySlack.reserve(instance.arcs.size());
  for (const Arc& arc : instance.arcs) {
    const Cost slack = Cost{precedence.windows()[arc.to].latest(arc.toEnd)} -
                       precedence.windows()[arc.from].earliest(arc.fromEnd) - arc.lag;
    bySlack.emplace_back(slack, static_cast<int>(bySlack.size()));
  }
  std::sort(bySlack.begin(), bySlack.end());
  std::vector<int> leader(instance.taskCount());
  std::iota(leader.begin(), leader.end(), 0);
  const auto leaderOf = [&](int task) {
    for (; leader[task] != task; task = leader[task]) leader[task] = leader[leader[task]];
    return task;
  };
  std::vector<std::vector<int>> arcs(instance.taskCount());
  for (const auto& [slack, index] : bySlack) {
    const Arc& arc = instance.arcs[index];
    if (leaderOf(arc.from) == leaderOf(arc.to)) continue;
    leader[leaderOf(arc.from)] = leaderOf(arc.to);
    arcs[arc.from].push_back(index);
    arcs[arc.to].push_back(index);
  }
  return arcs;
}

std::vector<Tree> spanningForest(const Instance& instance, const Precedence& precedence) {
  const std::vector<std::vector<int>> arcs = forestArcs(instance, precedence);
  std::vector<Tree> forest;
  std::vector<char> reached(instance.taskCount());
  for (int root = 0; root < instance.taskCount(); ++root) {
    if (reached[root]) continue;
    Tree& tree = forest.emplace_back(1, TreeNode{root, precedence.windows()[root]});
    for (int node = 0; node < std::ssize(tree); ++node) {
      const int task = tree[node].task;
      reached[task] = 1;
      for (const int index : arcs[task]) {
        const Arc& arc = instance.arcs[index];
        const int other = arc.from == task ? arc.to : arc.from;
        if (!reached[other]) tree.push_back({other, precedence.windows()[other], node, index});
      }
    }
  }
  return forest;
}

/// Spread each resource's cost over its periods as prices. A peak is at least the load in any
/// period, so a schedule costs at least what its tasks pay, and that is at least what they pay when
/// each tree of a spanning forest takes its cheapest places. A part of the cost may be set against
/// the resource's least capacity instead. The prices climb by the volume algorithm (Barahona and
/// Anbil), in multiplicative steps.
class Relaxation final : Tariff {
 public:
  /// `precedence` is that of `relaxed`, which is the search's instance or a relaxation of it.
  Relaxation(Search& search, const Instance& relaxed, const Precedence& precedence)
      : search_(search),
        instance_(relaxed),
        effort_(search),
        modes_(instance_, precedence, mostCapacities(instance_)),
        grid_(instance_),
        solver_(modes_, grid_, effort_),
        forest_(spanningForest(instance_, precedence)),
        least_(leastCapacities(search.instance())),
        relaxed_(instance_.taskCount()),
        shares_(grid_.cellCount() + instance_.resourceCount()),
        prices_(shares_.size()),
        loads_(shares_.size()) {
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      forEachCellOf(resource, [&](int cell) { shares_[cell] = 1; });
      shares_[grid_.cellCount() + resource] +=
          static_cast<double>(grid_.openPeriods(resource).size()) / 10;
    }
    centre_ = shares_;
    averageLoads_ = loads_;
    chooseScale();
    movePrices();
  }

  bool run(Work slice) {
    if (!modes_.viable() || scale_ == 0) return false;
    for (const Work end = effort_.done() + slice; effort_.done() < end && !search_.over();) {
      if (nextTree_ == forest_.size()) {
        concludeRound();
        if (step_ < kLastStep) return false;
        movePrices();
        continue;
      }
      const std::optional<double> paid = solver_.solve(forest_[nextTree_++], *this, relaxed_);
      if (!paid) return false;
      paid_ += *paid;
    }
    return true;
  }

 private:
  void accumulate(const Use& use, std::span<const Time> periods, double* sums) const override {
    const double* prices = &prices_[grid_.cell(use.resource, 0)];
    const double amount = use.amount;
    double sum = *sums = 0;
    for (const Time period : periods) *++sums = sum += amount * prices[period];
  }

  /// Its open periods, and an extra cell whose load is the least capacity.
  template <typename Visit>
  void forEachCellOf(int resource, Visit visit) const {
    for (const Time period : grid_.openPeriods(resource)) visit(grid_.cell(resource, period));
    visit(grid_.cellCount() + resource);
  }

  /// Prices are whole numbers in units of 1 / scale_, and no sum of them reaches 2^53.
  void chooseScale() {
    double dearest = 0;
    for (const Task& task : instance_.tasks) {
      for (const Mode& mode : task.modes) {
        for (const Use& use : mode.uses) {
          dearest += static_cast<double>(instance_.resources[use.resource].cost) * use.amount;
        }
      }
    }
    scale_ = dearest == 0 ? 0 : std::floor(0x1p50 / dearest);
  }

  void movePrices() {
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      double level = 0;
      double total = 0;
      forEachCellOf(resource, [&](int cell) {
        level += centre_[cell] * averageLoads_[cell];
        total += centre_[cell];
      });
      level = std::max(1.0, level / total);
      const double floor = kLeastShare * total / (instance_.horizon + 1);
      total = 0;
      forEachCellOf(resource, [&](int cell) {
        // The extra cell's load never swings, so its share can move much faster.
        const double haste = cell < grid_.cellCount() ? 1 : 10;
        const double pressure = std::clamp(haste * (averageLoads_[cell] / level - 1), -2.0, 2.0);
        total += shares_[cell] = std::max(floor, centre_[cell] * std::exp(step_ * pressure));
      });
      // The periods' prices are rounded down, and the extra cell gets exactly what they leave.
      double left = scale_ * static_cast<double>(instance_.resources[resource].cost);
      const double whole = left;
      forEachCellOf(resource, [&](int cell) {
        shares_[cell] /= total;
        prices_[cell] =
            cell < grid_.cellCount() ? std::min(left, std::floor(whole * shares_[cell])) : left;
        left -= prices_[cell];
      });
    }
    effort_.add(2 * std::ssize(shares_));
    nextTree_ = 0;
    paid_ = 0;
  }

  void concludeRound() {
    std::fill(loads_.begin(), loads_.end(), 0);
    for (int task = 0; task < instance_.taskCount(); ++task) {
      grid_.forEachCell(task, relaxed_[task],
                        [this](int cell, Amount amount) { loads_[cell] += amount; });
    }
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      loads_[grid_.cellCount() + resource] = least_[resource];
      paid_ += prices_[grid_.cellCount() + resource] * least_[resource];
    }
    const auto scale = static_cast<Cost>(scale_);
    search_.raiseBound((static_cast<Cost>(paid_) + scale - 1) / scale);

    const double weight = std::max(kLeastLoadWeight, 1.0 / ++rounds_);
    for (std::size_t cell = 0; cell < loads_.size(); ++cell) {
      averageLoads_[cell] += weight * (loads_[cell] - averageLoads_[cell]);
    }
    if (paid_ > mostPaid_) {
      mostPaid_ = paid_;
      centre_ = shares_;
      step_ = std::min(2.0, step_ * kStepGrowth);
    } else {
      step_ *= kStepDecay;
    }
  }

  Search& search_;
  const Instance& instance_;
  Effort effort_;
  ModeTable modes_;
  PeriodGrid grid_;
  TreeSolver solver_;
  std::vector<Tree> forest_;
  std::vector<Amount> least_;
  Schedule relaxed_;
  double scale_ = 0;
  std::vector<double> shares_;  // By cell, its part of the resource's cost.
  std::vector<double> centre_;  // The shares that gave the best bound.
  std::vector<double> prices_;
  std::vector<double> loads_;
  std::vector<double> averageLoads_;
  double step_ = kFirstStep;
  int rounds_ = 0;
  std::size_t nextTree_ = 0;
  double paid_ = 0;
  double mostPaid_ = 0;
};

class RelaxationWorker final : public Worker {
 public:
  explicit RelaxationWorker(Search& search) : search_(search) {}

  bool run(Work slice) override {
    if (!grid_) {
      grid_.emplace(search_.instance(), Rounding::Down);
      if (grid_->suits()) relaxation_.emplace(search_, grid_->instance(), grid_->precedence());
    }
    if (relaxation_ && !relaxation_->run(slice)) relaxation_.reset();
    return relaxation_.has_value();
  }

 private:
  Search& search_;
  std::optional<CoarseGrid> grid_;
  std::optional<Relaxation> relaxation_;
};

}  // namespace

std::unique_ptr<Worker> relaxationWorker(Search& search) {
  if (search.instance().goal != Goal::ResourceCost) return nullptr;
  return std::make_unique<RelaxationWorker>(search);
}

}  // namespace crewline::engine
