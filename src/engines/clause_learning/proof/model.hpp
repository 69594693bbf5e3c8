#pragma once

#include <string>
#include <vector>

#include "crewline/project.hpp"
#include "engines/clause_learning/core/literal.hpp"

namespace crewline::engine::clause_learning::proof {

constexpr Var kMakespan = 2;
constexpr Var startOf(int task) {
  return 4 + 2 * task;
}
constexpr int taskOf(Var var) {
  return var / 2 - 2;
}

/// A project's rules, one constraint each. A reader of the proof has to trust it, so it is made
/// straight from the project, with nothing compiled, presolved or deduced.
struct Model {
  struct Job {
    std::string id;
    Value duration = 0;
  };
  /// to >= from + lag. Either may be kZero.
  struct Gap {
    Var from = kZero;
    Var to = kZero;
    Value lag = 0;
    std::string note;
  };
  struct Share {
    int task = 0;
    Value amount = 0;
  };
  /// A capacity that holds in each period, or a budget that holds once.
  struct Supply {
    std::string id;
    Value limit = 0;
    std::vector<Share> shares;
  };

  std::vector<Job> tasks;
  // The constraints, in the order in which they are numbered from 1.
  std::vector<Gap> gaps;
  std::vector<Supply> budgets;
  std::vector<Supply> capacities;
  /// Every variable lies between 0 and this: the horizon, or else the end of time.
  Value end = 0;
  /// The longest makespan worth refuting: a horizon that is near, or else one that a project with
  /// any schedule can meet. It is no constraint.
  Value longest = 0;

  [[nodiscard]] static int gapNumber(int index) { return 1 + index; }
  [[nodiscard]] int budgetNumber(int index) const { return gapNumber(index) + std::ssize(gaps); }
  [[nodiscard]] int capacityNumber(int index) const {
    return budgetNumber(index) + std::ssize(budgets);
  }
  /// The first number that no constraint has.
  [[nodiscard]] int firstStep() const { return capacityNumber(std::ssize(capacities)); }
  [[nodiscard]] int varCount() const { return startOf(std::ssize(tasks)); }
};

/// For a valid project. Throws UnsupportedError, naming a feature that the checker cannot follow.
Model modelOf(const crewline::Project& project);

}  // namespace crewline::engine::clause_learning::proof
