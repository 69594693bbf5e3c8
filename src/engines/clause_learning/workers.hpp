#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Makes the clause-learning workers of one search, and holds what they share.
class LearningTeam {
 public:
  explicit LearningTeam(Search& search);

  /// Looks for a schedule that beats the incumbent until it proves that there is none. Provers
  /// share clauses, and each number has its own style.
  std::unique_ptr<Worker> prover(int number);
  /// A prover for a short search around the incumbent, which is quick to set up.
  std::unique_ptr<Worker> improver();
  /// Refutes objective values from below.
  std::unique_ptr<Worker> bounder();
  /// The same for the goal Deviation, by sets of targets that cannot all be met. It assumes them
  /// all at once, unless the dearest are to come first.
  std::unique_ptr<Worker> coreSearch(bool dearestFirst);
  /// Large neighbourhood search around the incumbent.
  std::unique_ptr<Worker> neighbourhoodSearch(std::uint64_t seed);

  class Shared;

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace crewline::engine
