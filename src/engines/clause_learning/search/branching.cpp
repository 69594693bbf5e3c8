#include "engines/clause_learning/search/branching.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>

#include "instance/clocks.hpp"

namespace crewline::engine::clause_learning {
namespace {

constexpr Value kUnguided = std::numeric_limits<Value>::min();

}  // namespace

Branching::Branching(Encoding& encoding) : encoding_(encoding) {
  for (const Term peak : encoding.peaks) {
    if (peak.var != kZero) peaks_ = {std::min(peaks_.first, peak.var), peak.var + 1};
  }
  std::unordered_map<const WorkingTime*, std::size_t> places;
  for (int task = 0; task < std::ssize(encoding.tasks); ++task) {
    const auto [entry, fresh] = places.try_emplace(encoding.tasks[task].clock, byClock_.size());
    if (fresh) byClock_.emplace_back();
    byClock_[entry->second].push_back(
        {encoding.tasks[task].start.var, task, encoding.tasks[task].modes.options().size() == 1});
  }
}

void Branching::follow(const Schedule& guide) {
  Solver& solver = encoding_.solver;
  if (solver.refuted()) return;
  guide_.assign(solver.trail.varCount(), kUnguided);
  for (const Lit lit : encoding_.describe(guide)) {
    if (lit.var == kZero || lit.var == (kZero ^ 1)) continue;
    guide_[lit.var] = lit.bound;
    solver.saveValue({lit.var}, lit.bound);
  }
}

std::optional<Lit> Branching::next(Phase phase) {
  Solver& solver = encoding_.solver;
  const std::optional<Lit> active = solver.activity.best(solver.trail);
  if (!active) return taskDecision();
  // The timetable prunes only against a low capacity.
  if (active->var >= peaks_.first && active->var <= peaks_.second)
    return (active->var & 1) != 0 ? *active : ~*active;
  if (phase == Phase::Conflict) return active;
  if (phase == Phase::Guided && active->var < std::ssize(guide_)) {
    for (const Lit lit : {*active, ~*active}) {
      if (guide_[lit.var] >= lit.bound) return lit;
    }
  }
  return solver.savedValue(active->var) >= active->bound ? *active : ~*active;
}

bool Branching::isPlaced(const TaskVariables& task) const {
  const Trail& trail = encoding_.solver.trail;
  const auto& options = task.modes.options();
  return trail.isFixed(task.start) &&
         std::any_of(options.begin(), options.end(),
                     [&](const ModeChoice::Option& option) { return trail.isTrue(option.chosen); });
}

std::optional<Lit> Branching::taskDecision() const {
  const Solver& solver = encoding_.solver;
  const Trail& trail = solver.trail;
  const TaskVariables* first = nullptr;
  std::pair soonest(kNever, kNever);
  // Readings of different clocks cannot be compared, but each clock's first need only be read once.
  for (const std::vector<Start>& starts : byClock_) {
    const TaskVariables* own = nullptr;
    std::pair least(kNever, kNever);
    for (const auto [var, task, oneMode] : starts) {
      const std::pair key(trail.lower(var), trail.upper(var));
      if ((oneMode && key.first == key.second) || key.first > least.first) continue;
      if (key < least && !isPlaced(encoding_.tasks[task])) {
        least = key;
        own = &encoding_.tasks[task];
      }
    }
    if (own == nullptr) continue;
    least = {startAt(own->clock, least.first), startAt(own->clock, least.second)};
    if (least < soonest) {
      soonest = least;
      first = own;
    }
  }
  trail.work += std::ssize(encoding_.tasks) / 2;
  if (first == nullptr) return std::nullopt;

  const ModeChoice::Option* quickest = nullptr;
  for (const ModeChoice::Option& option : first->modes.options()) {
    if (!trail.isOpen(option.chosen)) continue;
    if (!guide_.empty() && guide_[option.chosen.var] >= option.chosen.bound) return option.chosen;
    if (quickest == nullptr || option.mode->duration < quickest->mode->duration) quickest = &option;
  }
  return quickest != nullptr ? quickest->chosen : first->start <= trail.lower(first->start);
}

}  // namespace crewline::engine::clause_learning
