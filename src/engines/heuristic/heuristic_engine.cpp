#include "engines/heuristic/heuristic_engine.hpp"

#include <vector>

#include "bounds/lagrangian/relaxation.hpp"
#include "engines/heuristic/stretches/patches.hpp"
#include "engines/heuristic/stretches/stretch_team.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/random.hpp"

namespace crewline::engine {
namespace {

constexpr Work kHeuristicSlice = 2 * kWorkPerMillisecond;

/// Every thread improves schedules. The first also runs the specialist and the last raises the
/// bound, where those apply and for as long as they gain.
void improveOnThread(Search& search, int thread, Specialist specialist, const ImprovementTeam& team,
                     std::unique_ptr<Worker> stretches) {
  const std::uint64_t seed = Random(search.setup().seed).next() + thread;
  std::vector<std::unique_ptr<Worker>> workers;
  const bool first = thread == 0 && search.instance().hammocks.empty();
  if (first) workers.push_back(specialist(search));
  workers.push_back(team.worker(Random(seed).next()));
  workers.push_back(std::move(stretches));
  if (first && search.instance().goal == Goal::Deviation)
    workers.push_back(patchWorker(search, seed));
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

Engine heuristicEngine(Specialist specialist) {
  return [specialist](Search& search) {
    if (!search.instance().limits.empty()) return;
    const int threads = search.setup().threads;
    std::vector<std::unique_ptr<Worker>> stretches(threads);
    if (suitsStretches(search.instance())) stretches = stretchWorkers(search, threads);
    const ImprovementTeam team(search);
    inParallel(search, threads, [&](int thread) {
      improveOnThread(search, thread, specialist, team, std::move(stretches[thread]));
    });
  };
}

}  // namespace crewline::engine
