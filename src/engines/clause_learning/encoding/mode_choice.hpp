#pragma once

#include <map>
#include <vector>

#include "engines/clause_learning/core/solver.hpp"
#include "engines/clause_learning/propagators/quantity.hpp"

namespace crewline::engine::clause_learning {

/// The literals that choose one of a task's modes, and those derived from them. With up to three
/// modes every set of modes is one mode's literal or its negation, so nothing more is created.
class ModeChoice {
 public:
  struct Option {
    const Mode* mode;
    int index;  ///< Among the task's modes.
    Lit chosen;
  };

  ModeChoice(Solver& solver, const Task& task, const std::vector<int>& possible);

  [[nodiscard]] const std::vector<Option>& options() const { return options_; }

  /// The literal that holds when the chosen mode satisfies `test`.
  template <typename Test>
  Lit when(Test test) {
    if (options_.size() == 1) return test(*options_[0].mode) ? kTrue : kFalse;
    std::vector<bool> members;
    members.reserve(options_.size());
    for (const Option& option : options_) members.push_back(test(*option.mode));
    return anyOf(members);
  }

  /// valueOf(the chosen mode).
  template <typename ValueOf>
  Quantity quantity(ValueOf valueOf) {
    if (options_.size() == 1) return {{{valueOf(*options_[0].mode), kTrue}}};
    std::vector<Cost> values;
    values.reserve(options_.size());
    for (const Option& option : options_) values.push_back(valueOf(*option.mode));
    return quantityOf(values);
  }

 private:
  void allowOnlyOne();
  Lit anyOf(const std::vector<bool>& members);
  Quantity quantityOf(const std::vector<Cost>& values);

  /// For many values, where a literal for each set of modes would take quadratic room.
  Quantity ladderOf(const std::vector<Cost>& values, const std::vector<Cost>& distinct);
  static constexpr std::size_t kFewValues = 8;

  Solver* solver_;
  std::vector<Option> options_;
  std::map<std::vector<bool>, Lit> sets_;
};

}  // namespace crewline::engine::clause_learning
