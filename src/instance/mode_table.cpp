#include "instance/mode_table.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "instance/amounts.hpp"

namespace crewline::engine {

ModeTable::ModeTable(const Instance& instance, const Precedence& precedence,
                     std::vector<Amount> capacities)
    : instance_(instance), precedence_(precedence), capacities_(std::move(capacities)) {
  if (!precedence.consistent()) return;
  for (int task = 0; task < instance.taskCount(); ++task) {
    const std::vector<Mode>& modes = instance.tasks[task].modes;
    for (int index = 0; index < std::ssize(modes); ++index) {
      const Mode& mode = modes[index];
      spending_.insert(spending_.end(), mode.spending.begin(), mode.spending.end());
      if (fitsUnder(mode, capacities_) &&
          !startsWithin(instance, mode, precedence.windows()[task]).empty()) {
        usable_.push_back(index);
      }
    }
    firstMode_.push_back(firstMode_.back() + static_cast<int>(modes.size()));
    firstUsable_.push_back(static_cast<int>(usable_.size()));
    if (usable(task).empty()) return;
    if (usable(task).size() > 1) flexible_.push_back(task);
  }
  viable_ = true;
  weighLoads();
  price_ = load_;
  if (!flexible_.empty() && instance.budgetCount() > 0) priceBudgets();
}

void ModeTable::weighLoads() {
  const auto periodsFilled = [this](const Use& use) {
    return static_cast<double>(use.amount) * (use.end - use.begin) / capacities_[use.resource];
  };
  std::vector<double> filled(instance_.resourceCount());
  double criticalPath = 1;
  double durations = 1;
  for (int task = 0; task < instance_.taskCount(); ++task) {
    for (const int mode : usable(task)) {
      for (const Use& use : instance_.tasks[task].modes[mode].uses) {
        filled[use.resource] += periodsFilled(use) / static_cast<double>(usable(task).size());
      }
    }
    criticalPath = std::max<double>(criticalPath, precedence_.windows()[task].earliestFinish);
    durations += instance_.tasks[task].shortestDuration();
  }
  criticalShare_ = static_cast<float>(std::min(1.0, criticalPath / durations));
  double busiest = criticalPath;
  for (const double periods : filled) busiest = std::max(busiest, periods);

  load_.resize(firstMode_.back());
  for (int task = 0; task < instance_.taskCount(); ++task) {
    for (const int mode : usable(task)) {
      for (const Use& use : instance_.tasks[task].modes[mode].uses) {
        const double scarcity = filled[use.resource] / busiest;
        load_[index(task, mode)] += static_cast<float>(scarcity * scarcity * periodsFilled(use));
      }
    }
  }
}

// Searches for the rates at which the tasks, each taking its least burden, just keep the budgets.
void ModeTable::priceBudgets() {
  constexpr int kRounds = 24;
  constexpr double kStepDecay = 0.85;
  const int budgets = instance_.budgetCount();
  double burdens = 0;
  for (int task = 0; task < instance_.taskCount(); ++task) burdens += burden(task, usable(task)[0]);
  std::vector<double> rates(budgets);
  for (int budget = 0; budget < budgets; ++budget) {
    rates[budget] = (burdens + 1) / (instance_.budgets[budget] + 1.0) / budgets;
  }
  std::vector<Cost> spent(budgets);
  double step = 1;
  for (int round = 0; round < kRounds; ++round, step *= kStepDecay) {
    std::fill(spent.begin(), spent.end(), 0);
    for (int task = 0; task < instance_.taskCount(); ++task) {
      int best = usable(task)[0];
      for (const int mode : usable(task)) {
        const int at = index(task, mode);
        double price = load_[at];
        for (int budget = 0; budget < budgets; ++budget) {
          price += rates[budget] * spending(at)[budget];
        }
        price_[at] = static_cast<float>(price);
        if (burden(task, mode) < burden(task, best)) best = mode;
      }
      for (int budget = 0; budget < budgets; ++budget) {
        spent[budget] += spending(index(task, best))[budget];
      }
    }
    for (int budget = 0; budget < budgets; ++budget) {
      rates[budget] *= std::exp(spent[budget] > instance_.budgets[budget] ? step : -step);
    }
  }
}

float ModeTable::burden(int task, int mode) const {
  return price_[index(task, mode)] +
         criticalShare_ * static_cast<float>(instance_.tasks[task].modes[mode].duration);
}

void ModeTable::fillModes(Schedule& schedule, double noise, Random& random) const {
  for (int task = 0; task < instance_.taskCount(); ++task) {
    const std::span<const int> modes = usable(task);
    if (std::find(modes.begin(), modes.end(), schedule[task].mode) != modes.end()) continue;
    double least = std::numeric_limits<double>::infinity();
    for (const int mode : modes) {
      const double weight = burden(task, mode) * (1 + noise * random.fraction());
      if (weight >= least) continue;
      least = weight;
      schedule[task].mode = mode;
    }
  }
}

int ModeTable::repairBudgets(Schedule& schedule, int attempts, Random& random) const {
  constexpr int kTasksPerAttempt = 6;
  if (instance_.budgets.empty() || flexible_.empty()) return 0;
  Ledger ledger(*this);
  ledger.open(schedule);
  int made = 0;
  for (; made < attempts && ledger.excess() > 0; ++made) {
    // Of a few changes, the least burden for each unit saved; failing that, one that saves nothing.
    constexpr float kSavesNothing = std::numeric_limits<float>::max();
    std::pair<int, int> best{-1, 0};
    float bestRate = kSavesNothing;
    for (int draw = 0; draw < kTasksPerAttempt; ++draw) {
      const int task = flexible_[random.below(std::ssize(flexible_))];
      const int now = schedule[task].mode;
      for (const int mode : usable(task)) {
        const Cost saved =
            ledger.excess() - ledger.excessAfter(index(task, now), index(task, mode));
        if (mode == now || saved < 0) continue;
        const float rate =
            saved == 0 ? kSavesNothing
                       : (burden(task, mode) - burden(task, now)) / static_cast<float>(saved);
        if (rate > bestRate) continue;
        bestRate = rate;
        best = {task, mode};
      }
    }
    const auto [task, mode] = best;
    if (task < 0) continue;
    ledger.change(index(task, schedule[task].mode), index(task, mode));
    schedule[task].mode = mode;
  }
  return made;
}

void Ledger::open(const Schedule& schedule) {
  const std::vector<Amount>& budgets = modes_.instance().budgets;
  left_.assign(budgets.begin(), budgets.end());
  excess_ = 0;
  for (std::size_t budget = 0; budget < left_.size(); ++budget) {
    Cost left = left_[budget];
    for (int task = 0; task < std::ssize(schedule); ++task) {
      left -= modes_.spending(modes_.index(task, schedule[task].mode))[budget];
    }
    left_[budget] = left;
    excess_ += std::max<Cost>(0, -left);
  }
}

void Ledger::change(int from, int to) {
  excess_ = excessAfter(from, to);
  for (std::size_t budget = 0; budget < left_.size(); ++budget) {
    left_[budget] += modes_.spending(from)[budget] - modes_.spending(to)[budget];
  }
}

}  // namespace crewline::engine
