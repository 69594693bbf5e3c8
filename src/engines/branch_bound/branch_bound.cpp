#include "engines/branch_bound/branch_bound.hpp"

#include <algorithm>
#include <utility>

#include "bounds/quick_bound.hpp"
#include "engines/branch_bound/tree_search.hpp"
#include "engines/heuristic/workers.hpp"
#include "model/settings.hpp"

namespace crewline::engine {
namespace branch_bound {
namespace {

/// Searches in each of some directions by turns. One is often many times easier than the other,
/// and nothing tells beforehand which.
class TreeWorker final : public Worker {
 public:
  TreeWorker(Search& search, std::vector<Direction> directions, const Rules& rules,
             std::size_t memoryBytes)
      : search_(search),
        directions_(std::move(directions)),
        rules_(rules),
        memoryBytes_(memoryBytes / directions_.size()),
        trees_(directions_.size()) {}

  bool run(Work slice) override {
    for (Work left = slice; left > 0 && !search_.over();) {
      if (!trees_[turn_] && !plant()) return false;
      const Work part = std::min(left, turnLeft_);
      if (!trees_[turn_]->run(part)) return false;
      left -= part;
      done_ += part;
      turnLeft_ -= part;
      if (turnLeft_ > 0) continue;
      turn_ = (turn_ + 1) % trees_.size();
      turnLeft_ = std::clamp(done_ / 8, kShortestTurn, kLongestTurn);
    }
    return !search_.settled();
  }

 private:
  static constexpr Work kShortestTurn = kWorkPerMillisecond / 5;
  /// Long turns keep a tree's part of the store in the cache.
  static constexpr Work kLongestTurn = 10 * kWorkPerMillisecond;

  bool plant() {
    std::optional<PackedInstance> model = packedInstanceOf(search_.instance(), directions_[turn_]);
    if (!model) {
      search_.exhaust();
      return false;
    }
    trees_[turn_] = std::make_unique<TreeSearch>(search_, std::move(*model), rules_, memoryBytes_);
    return true;
  }

  Search& search_;
  std::vector<Direction> directions_;
  Rules rules_;
  std::size_t memoryBytes_;
  std::vector<std::unique_ptr<TreeSearch>> trees_;
  std::size_t turn_ = 0;
  Work turnLeft_ = kShortestTurn;
  Work done_ = 0;
};

/// A depth-first search is slow to find good schedules, and needs one to prune by. So the first
/// schedule is improved between its early turns, which costs an easy project next to nothing.
void runBesideHeuristic(Search& search, TreeWorker& tree) {
  constexpr Work kHeuristicTurn = kWorkPerMillisecond / 4;
  const int tasks = search.instance().taskCount();
  const int turns = tasks * tasks / 10;
  std::unique_ptr<Worker> improvement;
  for (int turn = 0; turn < turns && tree.run((turn < 8 ? 1 : 6) * kHeuristicTurn); ++turn) {
    if (search.over()) return;
    if (!improvement) improvement = improvementWorker(search, search.setup().seed);
    if (!improvement->run(kHeuristicTurn)) return;
  }
}

std::vector<Direction> directionsFor(const Instance& instance, const std::string& wanted) {
  if (wanted == "forwards" || !reversible(instance)) return {Direction::Forwards};
  if (wanted == "backwards") return {Direction::Backwards};
  return {Direction::Forwards, Direction::Backwards};
}

}  // namespace
}  // namespace branch_bound

Engine branchBoundEngine(const Instance& instance, Settings& settings) {
  const branch_bound::Rules rules{.minimalDelays = settings.flag("minimal-delays", true),
                                  .criticalSequence = settings.flag("critical-sequence", true),
                                  .leftShift = settings.flag("left-shift", true),
                                  .cutset = settings.flag("cutset", true),
                                  .resourceBounds = settings.flag("resource-bounds", true)};
  const bool heuristic = settings.flag("heuristic", true);
  const std::string direction =
      settings.choice("direction", "both", {"both", "forwards", "backwards"});
  const auto memoryBytes = static_cast<std::size_t>(settings.integer("memory", 1024, 0, 1 << 20))
                           << 20;
  if (const auto feature = branch_bound::unsupportedFeature(instance))
    refuse("branch-bound", *feature);
  const std::vector<branch_bound::Direction> directions =
      branch_bound::directionsFor(instance, direction);

  return [=](Search& search) {
    search.addStat("nodes", 0);
    if (heuristic) {
      raiseQuickBound(search);
      findFirstSchedule(search);
    }
    const int threads = std::min<int>(search.setup().threads, std::ssize(directions));
    inParallel(search, threads, [&](int thread) {
      branch_bound::TreeWorker worker(search,
                                      threads == 1 ? directions : std::vector{directions[thread]},
                                      rules, memoryBytes / threads);
      if (heuristic && thread == 0) branch_bound::runBesideHeuristic(search, worker);
      while (!search.over() && worker.run(kWorkPerSecond)) {
      }
    });
  };
}

std::unique_ptr<Worker> branchBoundWorker(Search& search, std::size_t memoryBytes) {
  if (branch_bound::unsupportedFeature(search.instance())) return nullptr;
  return std::make_unique<branch_bound::TreeWorker>(
      search, branch_bound::directionsFor(search.instance(), "both"), branch_bound::Rules{},
      memoryBytes);
}

}  // namespace crewline::engine
