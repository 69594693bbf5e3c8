#pragma once

#include <optional>

#include "engines/clause_learning/encoding/encoding.hpp"

namespace crewline::engine::clause_learning {

/// Which side of the most active literal to try first.
enum class Phase : std::uint8_t {
  Saved,     ///< The side it was last on.
  Guided,    ///< The guide's side: searches around a good schedule.
  Conflict,  ///< The side that failed last: makes small trees where nothing is to be found.
};

/// Chooses decisions: active literals, then tasks by earliest start. Capacities are decided like
/// any other variable, so that a clause refutes all the vectors on which its conflict would recur.
class Branching {
 public:
  explicit Branching(Encoding& encoding);

  void follow(const Schedule& guide);

  /// Nothing when all starts and modes are fixed.
  std::optional<Lit> next(Phase phase);

 private:
  struct Start {
    Var var;
    int task;
    bool oneMode;
  };

  [[nodiscard]] std::optional<Lit> taskDecision() const;
  [[nodiscard]] bool isPlaced(const TaskVariables& task) const;

  Encoding& encoding_;
  std::vector<std::vector<Start>> byClock_;
  std::vector<Value> guide_;  // By variable, its lower bound in the guide; empty without one.
  std::pair<Var, Var> peaks_{kNever, 0};  // The first and last of their variables.
};

}  // namespace crewline::engine::clause_learning
