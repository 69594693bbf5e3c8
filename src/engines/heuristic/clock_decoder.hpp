#pragma once

#include <memory>

#include "engines/heuristic/decoder.hpp"

namespace crewline::engine::heuristic {

/// A decoder for any instance whose arcs form no cycle; null for another. It places each task by
/// the readings of its own calendar, so its cost depends on neither the pauses nor the horizon.
std::unique_ptr<Decoder> clockDecoder(const ModeTable& modes, Effort& effort, Random& random,
                                      Haste haste = Haste::Hasty);

}  // namespace crewline::engine::heuristic
