#pragma once

#include <memory>

#include "engines/heuristic/decoder.hpp"

namespace crewline::engine::heuristic {

class JustifyingDecoder : public Decoder {
 public:
  /// Moves each task of a feasible schedule as late as it goes within the makespan. Where a demand
  /// changes as its task runs, some may find no room; they get start 0.
  virtual Schedule justifiedLate(const Schedule& schedule) = 0;
};

/// A decoder for any instance whose arcs form no cycle; null for another. It places each task by
/// the readings of its own calendar, so its cost depends on neither the pauses nor the horizon.
std::unique_ptr<JustifyingDecoder> clockDecoder(const ModeTable& modes, Effort& effort,
                                                Random& random, Haste haste = Haste::Hasty);

}  // namespace crewline::engine::heuristic
