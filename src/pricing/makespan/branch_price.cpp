#include "pricing/makespan/branch_price.hpp"

namespace crewline::engine {

Engine branchPriceEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  refuse("branch-price", "any project yet");
}

}  // namespace crewline::engine
