#pragma once

#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// A number that depends on a task's mode. It has no variable of its own: each of its values comes
/// with the literal that says "at least this much", so what is learned about one quantity holds for
/// every other that splits the modes the same way.
struct Quantity {
  struct Level {
    Cost value;
    Lit reached;
  };

  std::vector<Level> levels;  ///< Ascending; the first is always reached.

  [[nodiscard]] bool isConstant() const { return levels.size() == 1; }
  [[nodiscard]] Cost largest() const { return levels.back().value; }

  [[nodiscard]] int level(const Trail& trail) const {
    int index = 0;
    while (index + 1 < std::ssize(levels) && trail.isTrue(levels[index + 1].reached)) ++index;
    return index;
  }
  [[nodiscard]] int levelBefore(const Trail& trail, int before) const {
    int index = 0;
    while (index + 1 < std::ssize(levels) && trail.wasTrue(levels[index + 1].reached, before)) {
      ++index;
    }
    return index;
  }
  [[nodiscard]] Cost least(const Trail& trail) const { return levels[level(trail)].value; }

  /// The literal that keeps it at or below `limit`.
  [[nodiscard]] Lit atMost(Cost limit) const {
    for (const Level& level : levels) {
      if (level.value > limit) return ~level.reached;
    }
    return kTrue;
  }
  /// The level that a literal from `atMost` rules out.
  [[nodiscard]] const Level& excludedBy(Lit lit) const {
    auto level = levels.begin();
    while (level->reached != ~lit) ++level;
    return *level;
  }

  void addTriggers(int item, std::vector<Propagator::Trigger>& triggers) const {
    for (const Level& level : levels) triggers.push_back({level.reached.var, item});
  }
};

/// Collects the contributions that together reach a threshold, then leaves out as many as the
/// surplus allows. Shorter and older reasons make more general clauses.
class Contributions {
 public:
  struct Part {
    const Quantity* quantity;
    int level;
    int age;  ///< The latest event that it rests on.
    int item;
  };

  void clear() {
    parts_.clear();
    total_ = 0;
  }
  /// Adds the quantity as it stood before the event `before`; `age` covers its other conditions.
  void add(const Trail& trail, const Quantity& quantity, int before, int age, int item);

  /// Drops or lowers parts while they still reach `needed`, appends the literals of their levels,
  /// and returns those that are left above 0.
  const std::vector<Part>& settle(Cost needed, std::vector<Lit>& because);
  /// What `settle` could not spend.
  [[nodiscard]] Cost surplus() const { return total_; }

 private:
  std::vector<Part> parts_;
  Cost total_ = 0;
};

}  // namespace crewline::engine::clause_learning
