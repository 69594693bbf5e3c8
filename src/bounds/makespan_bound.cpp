#include "bounds/makespan_bound.hpp"

#include <algorithm>
#include <map>

#include "bounds/workload.hpp"
#include "instance/excerpt.hpp"

namespace crewline::engine {
namespace {

class PhaseBounds {
 public:
  explicit PhaseBounds(const Search* search) : search_(search) {}

  Cost boundOf(const Instance& instance) {
    auto windows = timeWindows(instance, instance.horizon);
    if (!windows) return kNoCost;
    Time path = 0;
    for (const Window& window : *windows) path = std::max(path, window.earliestFinish);
    if (stopped()) return path;
    Time bound = path;
    int cause = -1;
    windows.reset();
    for (const Workload& workload : workloadsOf(instance, unions_)) {
      if (stopped()) break;
      if (!windows) windows = timeWindows(instance, bound);
      if (windows && !workload.overflows(*windows)) continue;
      if (windows) cause = instance.resources[workload.resource()].source;
      bound = lastRefuted(instance, workload, bound) + 1;
      if (bound > instance.horizon) return kNoCost;
      windows.reset();
    }
    if (cause >= 0) gains_[cause] += bound - path;
    return bound;
  }

  [[nodiscard]] int mainResource() const {
    const auto most = std::ranges::max_element(gains_, {}, [](auto gain) { return gain.second; });
    return most == gains_.end() ? -1 : most->first;
  }
  [[nodiscard]] bool stopped() const { return search_ != nullptr && search_->over(); }

 private:
  /// Gallops, then bisects. Each refuted finish is a proof for all before it.
  [[nodiscard]] Time lastRefuted(const Instance& instance, const Workload& workload,
                                 Time refuted) const {
    Cost open = Cost{instance.horizon} + 1;
    for (Cost stride = std::max(1 + refuted / 64, workload.busyUntil() - refuted);
         refuted + 1 < open && !stopped(); stride = std::min<Cost>(2 * stride, kNever)) {
      const auto finish = static_cast<Time>(refuted + std::min(stride, (open - refuted) / 2));
      const auto windows = timeWindows(instance, finish);
      if (!windows || workload.overflows(*windows)) {
        refuted = finish;
      } else {
        open = finish;
      }
    }
    return refuted;
  }

  const Search* search_;
  Unions unions_;
  std::map<int, Cost> gains_;  // By resource of the project.
};

}  // namespace

MakespanBound makespanBound(const Instance& instance, const Search* search) {
  PhaseBounds bounds(search);
  const std::vector<std::vector<int>> phases = phasesOf(instance);
  if (phases.size() == 1) {
    const Cost whole = bounds.boundOf(instance);
    return {whole, bounds.mainResource()};
  }
  Cost bound = 0;
  for (const std::vector<int>& tasks : phases) {
    if (bound == kNoCost || bounds.stopped()) break;
    Excerpt phase(instance, tasks);
    for (Task& task : phase.instance.tasks) {
      task.release = std::max(task.release, static_cast<Time>(bound));
    }
    bound = bounds.boundOf(phase.instance);
  }
  // The phases that it did not reach still have their critical path.
  if (bounds.stopped()) bound = std::max(bound, bounds.boundOf(instance));
  return {bound, bounds.mainResource(), static_cast<int>(phases.size())};
}

bool overflowsWindows(const Instance& instance, const std::vector<Window>& windows) {
  Unions unions;
  return std::ranges::any_of(workloadsOf(instance, unions),
                             [&](const Workload& workload) { return workload.overflows(windows); });
}

}  // namespace crewline::engine
