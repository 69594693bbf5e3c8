#pragma once

#include <span>
#include <vector>

#include "instance/precedence.hpp"
#include "instance/random.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine {

/// How freely a pass may change modes. A task that is free takes the mode with the least
/// finish + thrift * price among those that the budgets allow.
struct ModeFreedom {
  double chance = 0;  ///< That a task is free.
  float thrift = 0;
};

/// The modes that can run under given capacities, and what each takes from the other tasks.
class ModeTable {
 public:
  ModeTable(const Instance& instance, const Precedence& precedence, std::vector<Amount> capacities);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Precedence& precedence() const { return precedence_; }
  /// By resource, a limit that applies besides the resource's own.
  [[nodiscard]] const std::vector<Amount>& capacities() const { return capacities_; }
  /// False if the network is inconsistent or a task has no usable mode. Nothing else is valid then.
  [[nodiscard]] bool viable() const { return viable_; }
  /// The tasks that have more than one usable mode.
  [[nodiscard]] const std::vector<int>& flexibleTasks() const { return flexible_; }

  [[nodiscard]] std::span<const int> usable(int task) const {
    return {usable_.data() + firstUsable_[task], usable_.data() + firstUsable_[task + 1]};
  }
  /// Numbers all modes of all tasks from 0.
  [[nodiscard]] int index(int task, int mode) const { return firstMode_[task] + mode; }
  [[nodiscard]] const Amount* spending(int index) const {
    return spending_.data() + index * instance_.budgets.size();
  }
  /// The periods for which the mode's work would fill the scarce resources.
  [[nodiscard]] float load(int index) const { return load_[index]; }
  /// Its load plus the worth of what it spends, in periods of makespan.
  [[nodiscard]] float price(int index) const { return price_[index]; }

  /// Gives each task without a usable mode the one that best weighs price against duration, each
  /// weight being off by up to the fraction `noise`.
  void fillModes(Schedule& schedule, double noise, Random& random) const;
  /// Changes modes until the budgets hold or the attempts run out. Returns the attempts made.
  int repairBudgets(Schedule& schedule, int attempts, Random& random) const;

 private:
  void weighLoads();
  void priceBudgets();
  [[nodiscard]] float burden(int task, int mode) const;

  const Instance& instance_;
  const Precedence& precedence_;
  std::vector<Amount> capacities_;
  bool viable_ = false;
  std::vector<int> flexible_;
  std::vector<int> firstMode_{0};
  std::vector<int> firstUsable_{0};
  std::vector<int> usable_;
  std::vector<Amount> spending_;
  std::vector<float> load_;
  std::vector<float> price_;
  float criticalShare_ = 1;  // Of a period of duration, how much tends to reach the makespan.
};

/// What a choice of modes leaves of the budgets. Modes are given by their ModeTable::index.
class Ledger {
 public:
  explicit Ledger(const ModeTable& modes) : modes_(modes) {}

  void open(const Schedule& schedule);
  /// The overspending, summed over the budgets.
  [[nodiscard]] Cost excess() const { return excess_; }

  [[nodiscard]] Cost excessAfter(int from, int to) const {
    const Amount* refund = modes_.spending(from);
    const Amount* charge = modes_.spending(to);
    Cost excess = 0;
    for (std::size_t budget = 0; budget < left_.size(); ++budget) {
      excess += std::max<Cost>(0, charge[budget] - refund[budget] - left_[budget]);
    }
    return excess;
  }
  [[nodiscard]] bool allows(int from, int to) const { return excessAfter(from, to) <= excess_; }
  void change(int from, int to);

 private:
  const ModeTable& modes_;
  std::vector<Cost> left_;
  Cost excess_ = 0;
};

}  // namespace crewline::engine
