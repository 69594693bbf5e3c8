#include "engines/clause_learning/search/branching.hpp"

#include <algorithm>
#include <limits>

namespace crewline::engine::clause_learning {
namespace {

constexpr Value kUnguided = std::numeric_limits<Value>::min();

}  // namespace

void Branching::follow(const Schedule& guide) {
  Solver& solver = encoding_.solver;
  if (solver.refuted()) return;
  guide_.assign(solver.trail.varCount(), kUnguided);
  for (const Lit lit : encoding_.describe(guide)) {
    if (lit.var == kZero || lit.var == (kZero ^ 1)) continue;
    guide_[lit.var] = lit.bound;
    solver.saveValue({lit.var}, lit.bound);
  }
  capacities_ = encoding_.peaks;
  reshuffle();
}

void Branching::reshuffle() {
  random_.shuffle(capacities_);
}

std::optional<Lit> Branching::next(Phase phase) {
  if (const std::optional<Lit> capacity = capacityDecision()) return capacity;
  Solver& solver = encoding_.solver;
  const std::optional<Lit> active = solver.activity.best(solver.trail);
  if (!active) return taskDecision();
  if (phase == Phase::Conflict) return active;
  if (phase == Phase::Guided && !guide_.empty()) {
    for (const Lit lit : {*active, ~*active}) {
      if (guide_[lit.var] >= lit.bound) return lit;
    }
  }
  return solver.savedValue(active->var) >= active->bound ? *active : ~*active;
}

// The timetable prunes only against a tight capacity. Keeping the guide's as far as the limit
// allows walks the frontier of capacity vectors, and each refuted vector takes all below it along.
std::optional<Lit> Branching::capacityDecision() const {
  const Trail& trail = encoding_.solver.trail;
  for (const Term capacity : capacities_) {
    if (trail.isFixed(capacity)) continue;
    const Value wanted = std::max(guide_[capacity.var], trail.lower(capacity));
    return wanted < trail.upper(capacity) ? capacity <= wanted : capacity >= trail.upper(capacity);
  }
  return std::nullopt;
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
  for (const TaskVariables& task : encoding_.tasks) {
    const std::pair key(trail.lower(task.start), trail.upper(task.start));
    if (key < soonest && !isPlaced(task)) {
      soonest = key;
      first = &task;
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
  return quickest != nullptr ? quickest->chosen : first->start <= soonest.first;
}

}  // namespace crewline::engine::clause_learning
