#include "engines/heuristic/stretches/patches.hpp"

#include <algorithm>
#include <numeric>

#include <utility>
#include "engines/heuristic/occupancy.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"
#include "instance/excerpt.hpp"
#include "instance/random.hpp"
#include "instance/targets.hpp"

namespace crewline::engine {
namespace heuristic {
namespace {

class PatchWorker final : public Worker {
 public:
  PatchWorker(Search& search, std::uint64_t seed, Improver improver)
      : search_(search),
        instance_(search.instance()),
        improver_(std::move(improver)),
        effort_(search),
        random_(seed),
        capacities_(mostCapacities(instance_)),
        occupancy_(instance_, capacities_, effort_),
        targets_(instance_.tasks.size()),
        chosen_(instance_.tasks.size()) {
    for (const Target& target : instance_.targets) targets_[target.task] = &target;
  }

  bool run(Work slice) override {
    if (search_.best() == kNoCost) return true;
    if (search_.best() < cost_) adopt(search_.bestSchedule().value_or(schedule_));
    for (const Work end = effort_.done() + slice;
         effort_.done() < end && cost_ > 0 && !search_.over();) {
      if (seeds_.empty()) beginRound();
      const int seed = seeds_.back();
      seeds_.pop_back();
      if (costOf(seed) > 0) improve(seed);
    }
    if (cost_ < search_.best()) search_.offer(schedule_);
    return true;
  }

 private:
  static constexpr double kFewestTasks = 4;
  static constexpr double kMostTasks = 100;

  [[nodiscard]] const Mode& modeOf(int task) const {
    return instance_.tasks[task].modes[schedule_[task].mode];
  }

  [[nodiscard]] Cost costOf(int task) const {
    const Target* target = targets_[task];
    return target == nullptr
               ? 0
               : costAt(instance_, *target, endOf(instance_, task, schedule_[task], target->end));
  }

  void adopt(Schedule schedule) {
    schedule_ = std::move(schedule);
    cost_ = objectiveOf(instance_, schedule_);
    occupancy_.clear();
    for (const int task : beginRound()) occupancy_.take(modeOf(task), schedule_[task].start);
  }

  /// Returns the tasks by start. That order grows stale in a round, which only blurs the choice.
  std::vector<int> beginRound() {
    std::vector<int> byStart(schedule_.size());
    std::iota(byStart.begin(), byStart.end(), 0);
    std::ranges::stable_sort(byStart, {}, [this](int task) { return schedule_[task].start; });
    users_.assign(instance_.resources.size(), {});
    seeds_.clear();
    for (const int task : byStart) {
      for (const Use& use : modeOf(task).uses)
        users_[use.resource].emplace_back(schedule_[task].start, task);
      if (costOf(task) > 0) seeds_.push_back(task);
    }
    random_.shuffle(seeds_);
    effort_.add(15 * Work{instance_.taskCount()});
    return byStart;
  }

  void addUsersNear(int task, Time time, std::vector<int>& frontier) const {
    constexpr int kReach = 3;
    for (const Use& use : modeOf(task).uses) {
      const auto& users = users_[use.resource];
      const auto place = std::ranges::lower_bound(users, std::pair(time, 0)) - users.begin();
      for (auto at = std::max<std::ptrdiff_t>(0, place - kReach);
           at < std::min(place + kReach, std::ssize(users)); ++at) {
        frontier.push_back(users[at].second);
      }
    }
  }

  /// Grows a set from the seed, along links and among those that take turns on a resource.
  std::vector<int> gather(int seed, Time wanted) {
    constexpr std::size_t kMostArcs = 8;
    std::vector<int> tasks;
    std::vector<int> frontier{seed};
    while (!frontier.empty() && static_cast<double>(tasks.size()) < size_) {
      // The older entries come first, so that the set stays close to its seed.
      const auto place =
          frontier.begin() + random_.below(std::min<std::int64_t>(std::ssize(frontier), 12));
      const int task = *place;
      frontier.erase(place);
      if (std::exchange(chosen_[task], 1) != 0) continue;
      tasks.push_back(task);
      for (const bool before : {true, false}) {
        const std::vector<int>& arcs =
            before ? instance_.tasks[task].arcsIn : instance_.tasks[task].arcsOut;
        for (std::size_t next = 0; next < std::min(arcs.size(), kMostArcs); ++next) {
          const Arc& arc =
              instance_
                  .arcs[arcs[arcs.size() > kMostArcs ? random_.below(std::ssize(arcs)) : next]];
          frontier.push_back(before ? arc.from : arc.to);
        }
      }
      addUsersNear(task, schedule_[task].start, frontier);
      if (task == seed) addUsersNear(task, wanted, frontier);
    }
    for (const int task : tasks) chosen_[task] = 0;
    return tasks;
  }

  /// The tasks must be out of the occupancy.
  [[nodiscard]] Excerpt cutOut(const std::vector<int>& tasks, Time wanted) const {
    Excerpt patch(instance_, tasks);
    Instance& part = patch.instance;
    part.goal = Goal::Deviation;
    std::ranges::fill(part.budgets, 0);
    Interval span{wanted, wanted};
    for (int own = 0; own < part.taskCount(); ++own) {
      const int task = tasks[own];
      span = {std::min(span.begin, schedule_[task].start),
              std::max(span.end, finishOf(instance_, task, schedule_[task]))};
      std::ranges::transform(part.budgets, modeOf(task).spending, part.budgets.begin(),
                             std::plus());
      if (targets_[task] != nullptr) part.targets.emplace_back(*targets_[task]).task = own;
      for (const int index : instance_.tasks[task].arcsIn) {
        const Arc& arc = instance_.arcs[index];
        if (!patch.numbers.contains(arc.from)) patch.tieHead(instance_, arc, schedule_[arc.from]);
      }
      for (const int index : instance_.tasks[task].arcsOut) {
        const Arc& arc = instance_.arcs[index];
        if (!patch.numbers.contains(arc.to)) patch.tieTail(instance_, arc, schedule_[arc.to]);
      }
    }
    const Time margin = (span.end - span.begin) / 4 + 1;
    const Time from = std::max(0, span.begin - margin);
    part.horizon = std::min(instance_.horizon, span.end + margin);
    for (Task& task : part.tasks) task.release = std::max(task.release, from);
    for (int resource = 0; resource < part.resourceCount(); ++resource) {
      part.resources[resource].capacity =
          occupancy_.freeFrom(patch.resources[resource], from, part.horizon);
    }
    patch.beginAt(from);
    return patch;
  }

  void improve(int seed) {
    constexpr Work kSetUpPerTask = 400;
    const Target& target = *targets_[seed];
    const Time start = schedule_[seed].start;
    const Time goal =
        std::clamp(lastTimeBy(instance_, target.end, target.time), 0, instance_.horizon);
    const double way = random_.chance(0.5) ? 1 : random_.fraction();
    const auto wanted = static_cast<Time>(
        std::max(0.0, start + way * (goal - endOf(instance_, seed, schedule_[seed], target.end))));
    const std::vector<int> tasks = gather(seed, wanted);

    for (const int task : tasks) occupancy_.release(modeOf(task), schedule_[task].start);
    const Excerpt patch = cutOut(tasks, wanted);
    effort_.add(kSetUpPerTask * std::ssize(tasks));
    Schedule known;
    for (const int task : tasks)
      known.push_back({schedule_[task].mode, schedule_[task].start - patch.origin});
    const Schedule best = solve(patch.instance, known);
    cost_ += objectiveOf(patch.instance, best) - objectiveOf(patch.instance, known);
    for (std::size_t own = 0; own < tasks.size(); ++own) {
      schedule_[tasks[own]] = patch.widen(best[own]);
      occupancy_.take(modeOf(tasks[own]), schedule_[tasks[own]].start);
    }
    search_.addStat("patches", 1);
  }

  /// Patches grow while they are solved to the end, and shrink while they are not.
  Schedule solve(const Instance& part, const Schedule& known) {
    constexpr Work kWorkPerTask = kWorkPerMillisecond / 25;
    Search own(part, {.seed = random_.next(), .workLimit = kWorkPerTask * part.taskCount()});
    own.offer(known);
    const std::unique_ptr<Worker> worker =
        improver_ ? improver_(own) : improvementWorker(own, random_.next());
    for (bool goesOn = true; goesOn && !own.over() && !effort_.over();)
      goesOn = worker->run(kWorkPerMillisecond / 4);
    effort_.add(own.spent());
    if (improver_)
      size_ = std::clamp(size_ * (own.settled() ? 1.02 : 0.97), kFewestTasks, kMostTasks);
    return own.bestSchedule().value_or(known);
  }

  Search& search_;
  const Instance& instance_;
  Improver improver_;
  Effort effort_;
  Random random_;
  std::vector<Amount> capacities_;
  Occupancy occupancy_;
  std::vector<const Target*> targets_;  // By task.
  std::vector<char> chosen_;
  std::vector<std::vector<std::pair<Time, int>>> users_;  // By resource: starts and tasks.
  std::vector<int> seeds_;                                // Those that this round has yet to try.
  Schedule schedule_;
  Cost cost_ = kNoCost;
  double size_ = 16;
};

}  // namespace
}  // namespace heuristic

std::unique_ptr<Worker> patchWorker(Search& search, std::uint64_t seed, Improver improver) {
  return std::make_unique<heuristic::PatchWorker>(search, seed, std::move(improver));
}

}  // namespace crewline::engine
