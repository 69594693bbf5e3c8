#include "pricing/turnaround/branch_price_cut.hpp"

namespace crewline::engine {

Engine branchPriceCutEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  refuse("branch-price-cut", "any project yet");
}

}  // namespace crewline::engine
