#include "engines/clause_learning/proof/proof.hpp"

namespace crewline::engine::clause_learning::proof {

Proof trimmed(std::deque<Deduction> steps, Source firstStep, Cost bound) {
  Proof proof{std::move(steps), kNoCost};
  std::vector<char> needed(proof.steps.size());
  needed.back() = 1;
  for (auto index = std::ssize(needed) - 1; index >= 0; --index) {
    Deduction& step = proof.steps[index];
    if (needed[index] == 0) {
      step = {};
      continue;
    }
    ++proof.neededSteps;
    proof.textBytes += step.textBytes;
    for (const Inference& inference : step.inferences) {
      if (inference.source == kAssumption) proof.bound = bound;
      if (inference.source >= firstStep) needed[inference.source - firstStep] = 1;
    }
  }
  return proof;
}

}  // namespace crewline::engine::clause_learning::proof
