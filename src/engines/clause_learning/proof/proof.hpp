#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "engines/clause_learning/core/literal.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning::proof {

/// What an inference rests on: the number of a constraint, of a step from `Model::firstStep` on, or
/// one of the following.
using Source = int;
constexpr Source kDomain = 0;
/// The limit on the makespan that is being refuted.
constexpr Source kAssumption = -1;

struct Inference {
  Lit consequent;
  Source source = kDomain;
  /// How many of its step's premises are its own. None if the source is a step, whose nogood has
  /// them.
  int premiseCount = 0;
};

/// Under the assumption, these literals cannot all hold: the inferences lead from them to a
/// contradiction.
struct Deduction {
  std::vector<Lit> nogood;
  std::vector<Inference> inferences;
  std::vector<Lit> premises;
  int textBytes = 0;  ///< An estimate.
};

/// The last step has an empty nogood, so no makespan is below the bound.
struct Proof {
  std::deque<Deduction> steps;  ///< Those that the last does not need are empty.
  Cost bound = 0;               ///< kNoCost if it needs no assumption.
  std::int64_t neededSteps = 0;
  std::int64_t textBytes = 0;
};

/// Keeps only what the last step needs. `bound` is the least makespan that the assumption excludes.
Proof trimmed(std::deque<Deduction> steps, Source firstStep, Cost bound);

}  // namespace crewline::engine::clause_learning::proof
