#include "heuristics/heuristic_engine.hpp"

#include "heuristics/workers.hpp"
#include "instance/bounds.hpp"
#include "instance/random.hpp"

namespace crewline::engine {
namespace {

constexpr Work kHeuristicSlice = 2 * kWorkPerMillisecond;

/// The last thread gives a part of its time to the bound, for as long as that rises.
void improveOnThread(Search& search, int thread) {
  const std::uint64_t seed = Random(search.setup().seed).next() + thread;
  const std::unique_ptr<Worker> improvement = improvementWorker(search, Random(seed).next());
  std::unique_ptr<Worker> relaxation;
  if (thread == search.setup().threads - 1) relaxation = relaxationWorker(search);
  while (!search.over() && improvement->run(kHeuristicSlice)) {
    if (relaxation && !relaxation->run(kHeuristicSlice)) relaxation.reset();
  }
}

}  // namespace

Engine heuristicEngine(const Instance& /*instance*/, Settings& /*settings*/) {
  return [](Search& search) {
    search.raiseBound(quickBound(search.instance()));
    findFirstSchedule(search);
    if (search.over()) return;
    inParallel(search, search.setup().threads,
               [&](int thread) { improveOnThread(search, thread); });
  };
}

}  // namespace crewline::engine
