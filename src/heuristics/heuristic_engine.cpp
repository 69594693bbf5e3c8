#include "heuristics/heuristic_engine.hpp"

namespace crewline::engine {

Engine heuristicEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  refuse("heuristic", "any project yet");
}

}  // namespace crewline::engine
