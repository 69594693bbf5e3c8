#include "engines/clause_learning/encoding/mode_choice.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

ModeChoice::ModeChoice(Solver& solver, const Task& task, const std::vector<int>& possible)
    : solver_(&solver) {
  options_.reserve(possible.size());
  for (const int index : possible) options_.push_back({&task.modes[index], index, kTrue});
  if (options_.size() == 2) {
    options_[0].chosen = solver.addBoolean();
    options_[1].chosen = ~options_[0].chosen;
  } else if (options_.size() > 2) {
    std::vector<Lit> some;
    some.reserve(options_.size());
    for (Option& option : options_) some.push_back(option.chosen = solver.addBoolean());
    solver.addClause(some);
    allowOnlyOne();
  }
}

void ModeChoice::allowOnlyOne() {
  constexpr int kMostForPairs = 8;
  const int count = static_cast<int>(options_.size());
  if (count <= kMostForPairs) {
    for (int first = 0; first < count; ++first) {
      for (int second = 0; second < first; ++second) {
        solver_->addClause({~options_[first].chosen, ~options_[second].chosen});
      }
    }
    return;
  }
  const Term position = solver_->addVariable(0, count - 1);
  for (int option = 0; option < count; ++option) {
    solver_->addClause({~options_[option].chosen, position >= option});
    solver_->addClause({~options_[option].chosen, position <= option});
  }
}

Lit ModeChoice::anyOf(const std::vector<bool>& members) {
  const auto count = std::count(members.begin(), members.end(), true);
  const auto firstWith = [&](bool member) {
    return options_[std::find(members.begin(), members.end(), member) - members.begin()].chosen;
  };
  if (count == 0) return kFalse;
  if (count == std::ssize(members)) return kTrue;
  if (count == 1) return firstWith(true);
  if (count + 1 == std::ssize(members)) return ~firstWith(false);

  const auto [entry, fresh] = sets_.try_emplace(members);
  if (!fresh) return entry->second;
  const Lit any = entry->second = solver_->addBoolean();
  std::vector<Lit> inside{~any};
  std::vector<Lit> outside{any};
  for (std::size_t option = 0; option < members.size(); ++option) {
    const Lit chosen = options_[option].chosen;
    solver_->addClause({~chosen, members[option] ? any : ~any});
    (members[option] ? inside : outside).push_back(chosen);
  }
  solver_->addClause(inside);
  solver_->addClause(outside);
  return any;
}

Quantity ModeChoice::ladderOf(const std::vector<Cost>& values, const std::vector<Cost>& distinct) {
  std::vector<Lit> reached(distinct.size() + 1, kFalse);
  reached[0] = kTrue;
  for (std::size_t level = 1; level < distinct.size(); ++level)
    reached[level] = solver_->addBoolean();
  std::vector<std::vector<Lit>> supports(distinct.size());
  for (std::size_t option = 0; option < values.size(); ++option) {
    const auto level = std::ranges::lower_bound(distinct, values[option]) - distinct.begin();
    const Lit chosen = options_[option].chosen;
    solver_->addClause({~chosen, reached[level]});
    solver_->addClause({~chosen, ~reached[level + 1]});
    supports[level].push_back(chosen);
  }
  Quantity quantity;
  for (std::size_t level = 0; level < distinct.size(); ++level) {
    supports[level].insert(supports[level].end(), {~reached[level], reached[level + 1]});
    solver_->addClause(supports[level]);
    solver_->addClause({~reached[level + 1], reached[level]});
    quantity.levels.push_back({distinct[level], reached[level]});
  }
  return quantity;
}

Quantity ModeChoice::quantityOf(const std::vector<Cost>& values) {
  std::vector<Cost> distinct = values;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  if (distinct.size() > kFewValues) return ladderOf(values, distinct);
  Quantity quantity;
  std::vector<bool> members(values.size());
  for (const Cost least : distinct) {
    for (std::size_t option = 0; option < values.size(); ++option) {
      members[option] = values[option] >= least;
    }
    const Lit reached = anyOf(members);
    if (options_.size() > 3 && !quantity.levels.empty()) {
      solver_->addClause({~reached, quantity.levels.back().reached});
    }
    quantity.levels.push_back({least, reached});
  }
  return quantity;
}

}  // namespace crewline::engine::clause_learning
