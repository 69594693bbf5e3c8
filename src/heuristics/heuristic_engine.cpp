#include "heuristics/heuristic_engine.hpp"

#include <vector>

#include "heuristics/shift_scheduling/shift_levelling.hpp"
#include "heuristics/workers.hpp"
#include "instance/bounds.hpp"
#include "instance/random.hpp"

namespace crewline::engine {
namespace {

constexpr Work kHeuristicSlice = 2 * kWorkPerMillisecond;

/// Every thread improves schedules. The first also levels by shifts and the last raises the bound,
/// where those apply and for as long as they gain.
void improveOnThread(Search& search, int thread) {
  const std::uint64_t seed = Random(search.setup().seed).next() + thread;
  std::vector<std::unique_ptr<Worker>> workers;
  if (thread == 0) workers.push_back(shiftLevellingWorker(search));
  workers.push_back(improvementWorker(search, Random(seed).next()));
  if (thread == search.setup().threads - 1) workers.push_back(relaxationWorker(search));
  while (!search.over()) {
    std::erase(workers, nullptr);
    if (workers.empty()) return;
    for (std::unique_ptr<Worker>& worker : workers) {
      if (worker && !search.over() && !worker->run(kHeuristicSlice)) worker.reset();
    }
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
