#include "solve/portfolio.hpp"

namespace crewline::engine {

Engine autoEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  refuse("auto", "any project yet");
}

}  // namespace crewline::engine
