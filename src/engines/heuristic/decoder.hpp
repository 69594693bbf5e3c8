#pragma once

#include <memory>
#include <vector>

#include "engines/heuristic/schedule_builder.hpp"

namespace crewline::engine::heuristic {

/// What a justified schedule is made from.
struct Recipe {
  std::vector<int> list;   ///< Each task after its predecessors or, backwards, its successors.
  bool backwards = false;  ///< Builds from the end of the project; for a reversible decoder only.
  ModeFreedom freedom;
  Fitness cutoff = kUnfit;  ///< A result that is less fit is of no interest.
  int mostPasses = 6;       ///< 1 leaves the schedule unjustified.
};

/// Justification seldom gains more than a few per cent, and less with each pass.
inline bool isHopeless(Fitness fitness, Fitness cutoff, int passes) {
  const double reach = passes == 1 ? 1.05 : 1.02;
  return cutoff.feasible() && fitness.makespan > cutoff.makespan * reach + 1;
}

/// Serial schedule generation followed by justification.
class Decoder {
 public:
  virtual ~Decoder() = default;
  [[nodiscard]] virtual bool reversible() const = 0;
  /// `schedule` brings usable modes and, unless the cutoff is missed, takes the result. A task that
  /// is charged for being early waits, but not past the start that `schedule` brings.
  virtual Fitness decode(const Recipe& recipe, Schedule& schedule) = 0;
};

/// The fastest decoder that takes the instance.
std::unique_ptr<Decoder> makeDecoder(const ModeTable& modes, Effort& effort, Random& random);

}  // namespace crewline::engine::heuristic
