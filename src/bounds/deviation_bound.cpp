#include "bounds/deviation_bound.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <utility>
#include "bounds/workload.hpp"
#include "instance/targets.hpp"

namespace crewline::engine {
namespace {

constexpr int kNoTarget = -1;

/// Each task's work counts towards one due finish that waits for it. Whichever k of those come
/// first, the resource has done at least the k smallest shares by then.
class QueueBound {
 public:
  QueueBound(const Instance& instance, const std::vector<Window>& windows)
      : instance_(instance),
        windows_(windows),
        owners_(instance.tasks.size(), kNoTarget),
        claimed_(instance.targets.size()) {
    for (const Target& target : instance.targets) {
      if (target.end == End::Finish && target.lateCost > 0)
        owners_[target.task] = static_cast<int>(dues_.size());
      // What the window alone costs is counted apart.
      dues_.push_back(std::max(
          target.time, projectTimeOf(instance, End::Finish, windows[target.task].earliestFinish)));
    }
    const std::vector<int> order = topologicalOrder(instance).tasks;
    for (auto task = order.rbegin(); task != order.rend(); ++task) {
      if (owners_[*task] == kNoTarget) owners_[*task] = soonestFollower(*task);
    }
  }

  /// The gains of different resources add up if no target counts twice.
  Cost gain() && {
    if (std::ranges::count(owners_, kNoTarget) == instance_.taskCount()) return 0;
    Unions unions;
    const std::vector<Workload> workloads = workloadsOf(instance_, unions);
    std::multimap<Cost, const Workload*, std::greater<>> byGain;
    for (const Workload& workload : workloads) byGain.emplace(gainOf(workload), &workload);
    Cost sum = 0;
    for (const auto& [alone, workload] : byGain) {
      const Cost gain = alone > 0 ? gainOf(*workload) : 0;
      if (gain == 0) continue;
      sum += gain;
      for (const Workload::Piece& piece : workload->pieces()) {
        if (owners_[piece.job.task] != kNoTarget) claimed_[owners_[piece.job.task]] = 1;
      }
    }
    return sum;
  }

 private:
  struct Share {
    Cost work = 0;
    Time earliest = kNever;
  };

  [[nodiscard]] int soonestFollower(int task) const {
    int soonest = kNoTarget;
    for (const int index : instance_.tasks[task].arcsOut) {
      const Arc& arc = instance_.arcs[index];
      const int owner = owners_[arc.to];
      if (owner == kNoTarget || !waitsForFinish(instance_, arc)) continue;
      if (soonest == kNoTarget || dues_[owner] < dues_[soonest]) soonest = owner;
    }
    return soonest;
  }

  /// Costs are cut into layers, in each of which all targets weigh the same.
  [[nodiscard]] Cost gainOf(const Workload& workload) const {
    std::map<int, Share> shares;
    std::set<Cost> weights;
    for (const Workload::Piece& piece : workload.pieces()) {
      const int owner = owners_[piece.job.task];
      if (owner == kNoTarget || claimed_[owner] != 0) continue;
      Share& share = shares[owner];
      share = {share.work + piece.work,
               std::min(share.earliest, windows_[piece.job.task].earliestStart)};
      weights.insert(instance_.targets[owner].lateCost);
    }
    Cost gain = 0;
    Cost below = 0;
    for (const Cost weight : weights) {
      if (weight <= below + below / 4) continue;
      std::erase_if(shares, [&](const auto& share) {
        return instance_.targets[share.first].lateCost < weight;
      });
      gain += (weight - std::exchange(below, weight)) * latenessOf(workload, shares);
    }
    return gain;
  }

  [[nodiscard]] Cost latenessOf(const Workload& workload,
                                const std::map<int, Share>& shares) const {
    const Cost supply = workload.mostSupply();
    if (supply == 0) return 0;
    std::vector<Cost> works;
    std::vector<std::pair<Time, Cost>> byDue;
    Time first = kNever;
    for (const auto& [owner, share] : shares) {
      works.push_back(share.work);
      byDue.emplace_back(dues_[owner], share.work);
      first = std::min(first, share.earliest);
    }
    std::ranges::sort(works);
    std::ranges::sort(byDue);
    const auto lateness = [&](Cost work, Time due) {
      const Cost reading = readingAt(workload.clock(), first) + (work + supply - 1) / supply;
      const Time done =
          finishAt(workload.clock(), static_cast<Time>(std::min<Cost>(reading, kNever)));
      return work == 0 ? 0
                       : std::max<Cost>(0, Cost{projectTimeOf(instance_, End::Finish, done)} - due);
    };
    Cost sum = 0;
    Cost worst = 0;  // Of all that are due by a date, one finishes last.
    for (Cost rank = 0, smallest = 0, soonest = 0; rank < std::ssize(works); ++rank) {
      sum += lateness(smallest += works[rank], byDue[rank].first);
      worst = std::max(worst, lateness(soonest += byDue[rank].second, byDue[rank].first));
    }
    return std::max(sum, worst);
  }

  const Instance& instance_;
  const std::vector<Window>& windows_;
  std::vector<int> owners_;    // By task, a target.
  std::vector<Time> dues_;     // By target, in the project's periods.
  std::vector<char> claimed_;  // By target.
};

}  // namespace

Cost deviationBound(const Instance& instance, const std::vector<Window>& windows) {
  return leastCostIn(instance, instance.targets, windows) + QueueBound(instance, windows).gain();
}

}  // namespace crewline::engine
