#pragma once

#include <optional>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "instance/random.hpp"

namespace crewline::engine::clause_learning {

/// Which side of the most active literal to try first.
enum class Phase : std::uint8_t {
  Saved,     ///< The side it was last on.
  Guided,    ///< The guide's side: searches around a good schedule.
  Conflict,  ///< The side that failed last: makes small trees where nothing is to be found.
};

/// Chooses decisions: capacities, then active literals, then tasks by earliest start.
class Branching {
 public:
  Branching(Encoding& encoding, std::uint64_t seed);

  void follow(const Schedule& guide);
  /// Tries the capacities in another order next time.
  void reshuffle();

  /// Nothing when all starts and modes are fixed.
  std::optional<Lit> next(Phase phase);

 private:
  struct Start {
    Var var;
    int task;
    bool oneMode;
  };

  [[nodiscard]] std::optional<Lit> capacityDecision() const;
  [[nodiscard]] std::optional<Lit> taskDecision() const;
  [[nodiscard]] bool isPlaced(const TaskVariables& task) const;

  Encoding& encoding_;
  Random random_;
  std::vector<std::vector<Start>> byClock_;
  std::vector<Value> guide_;  // By variable, its lower bound in the guide; empty without one.
  std::vector<Term> capacities_;
};

}  // namespace crewline::engine::clause_learning
