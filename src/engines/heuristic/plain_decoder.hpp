#pragma once

#include <cstdint>
#include <memory>

#include "engines/heuristic/decoder.hpp"

namespace crewline::engine::heuristic {

enum class Instructions : std::uint8_t { Fastest, Portable };

/// A vectorised decoder for instances with flat demands on a few resources, short durations, and no
/// pauses, cycles or lags in working time. Under the resource cost goal, resources may also have
/// calendars. Null for any other instance.
std::unique_ptr<Decoder> plainDecoder(const ModeTable& modes, Effort& effort, Random& random,
                                      Instructions instructions = Instructions::Fastest);

}  // namespace crewline::engine::heuristic
