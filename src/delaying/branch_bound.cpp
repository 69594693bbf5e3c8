#include "delaying/branch_bound.hpp"

namespace crewline::engine {

Engine branchBoundEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  refuse("branch-bound", "any project yet");
}

}  // namespace crewline::engine
