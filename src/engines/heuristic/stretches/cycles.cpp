#include "engines/heuristic/stretches/cycles.hpp"

#include <algorithm>
#include <deque>

#include "engines/heuristic/occupancy.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"
#include "instance/excerpt.hpp"
#include "instance/precedence.hpp"
#include "instance/time_scale.hpp"

namespace crewline::engine {
namespace heuristic {
namespace {

class CycleWorker final : public Worker {
 public:
  CycleWorker(Search& search, Improver improver, const Precedence& precedence)
      : search_(search), whole_(search.instance()), improver_(std::move(improver)) {
    std::vector<std::vector<int>> members;
    for (int task = 0; task < whole_.taskCount(); ++task) {
      members.resize(std::max<std::size_t>(members.size(), precedence.structure(task) + 1));
      members[precedence.structure(task)].push_back(task);
    }
    std::for_each(members.rbegin(), members.rend(), [this](std::vector<int>& tasks) {
      if (!tasks.empty()) open_.push_back(&blocks_.emplace_back(whole_, std::move(tasks)));
    });
  }

  bool run(Work slice) override {
    if (search_.best() != kNoCost) return false;
    if (open_.empty()) {
      if (const std::optional<Schedule> schedule = joined()) search_.offer(*schedule);
      return false;
    }
    // They take turns, so that a hard one does not hide one that has no schedule.
    Block& block = *open_.front();
    open_.pop_front();
    if (!block.search)
      openSearch(block.search.emplace(block.excerpt.instance, Search::Setup{.parent = &search_}));
    Search& own = *block.search;
    if (!block.worker && !own.over()) block.worker = improver_(own);
    const bool goesOn = !own.over() && block.worker->run(slice);
    if (own.bound() == kNoCost) search_.exhaust();
    if (own.best() == kNoCost) {
      block.polishedAt = own.spent() + kPolishingPerTask * std::ssize(block.excerpt.tasks);
      if (!goesOn) return false;
    }
    if (goesOn && own.spent() < block.polishedAt) {
      open_.push_back(&block);
    } else {
      block.worker.reset();
    }
    return true;
  }

 private:
  static constexpr Work kPolishingPerTask = kWorkPerMillisecond / 2;

  struct Block {
    Block(const Instance& whole, std::vector<int> tasks) : excerpt(whole, std::move(tasks)) {
      Instance& own = excerpt.instance;
      own.horizon = std::min(own.horizon, sufficientHorizon(own));
    }

    Excerpt excerpt;
    std::optional<Search> search;
    std::unique_ptr<Worker> worker;
    Work polishedAt = 0;
  };

  /// The least delay from `delay` on at which each task has room by itself; kNever if none.
  [[nodiscard]] Time delayWithRoom(const Block& block, const Schedule& own, Time delay,
                                   const Occupancy& occupancy) const {
    for (std::size_t task = 0, fitting = 0; fitting < own.size(); task = (task + 1) % own.size()) {
      const Mode& mode = whole_.tasks[block.excerpt.tasks[task]].modes[own[task].mode];
      const Time wanted = std::min(kNever, own[task].start + delay);
      const Time start = occupancy.earliestFit(mode, {wanted, whole_.horizon});
      if (start == kNever) return kNever;
      fitting = start == wanted ? fitting + 1 : 1;
      delay = start - own[task].start;
    }
    return delay;
  }

  /// Says whether all of the block fitted, and takes its room if so.
  bool place(const Block& block, const Schedule& own, Time delay, Occupancy& occupancy) const {
    const auto modeOf = [&](std::size_t task) -> const Mode& {
      return whole_.tasks[block.excerpt.tasks[task]].modes[own[task].mode];
    };
    for (std::size_t task = 0; task < own.size(); ++task) {
      const Time start = own[task].start + delay;
      if (occupancy.earliestFit(modeOf(task), {start, start}) == start) {
        occupancy.take(modeOf(task), start);
        continue;
      }
      while (task-- > 0) occupancy.release(modeOf(task), own[task].start + delay);
      return false;
    }
    return true;
  }

  /// Delaying a block may break a rule that depends on the date, so the result is checked.
  [[nodiscard]] std::optional<Schedule> joined() const {
    Effort effort(search_);
    const std::vector<Amount> capacities = mostCapacities(whole_);
    Occupancy occupancy(whole_, capacities, effort);
    occupancy.clear();
    Schedule schedule(whole_.taskCount());
    for (const Block& block : blocks_) {
      const std::optional<Schedule> own =
          block.search ? block.search->bestSchedule() : std::nullopt;
      if (!own) return std::nullopt;
      const std::vector<int>& tasks = block.excerpt.tasks;
      Time delay = 0;
      for (std::size_t task = 0; task < tasks.size(); ++task) {
        for (const int index : whole_.tasks[tasks[task]].arcsIn) {
          const Arc& arc = whole_.arcs[index];
          if (block.excerpt.numbers.contains(arc.from)) continue;
          const Time head =
              earliestHead(whole_, arc, endOf(whole_, arc.from, schedule[arc.from], arc.fromEnd));
          delay = std::max(delay, head - endOf(whole_, arc.to, (*own)[task], arc.toEnd));
        }
      }
      for (;; ++delay) {
        delay = delayWithRoom(block, *own, delay, occupancy);
        if (delay == kNever || effort.over()) return std::nullopt;
        if (place(block, *own, delay, occupancy)) break;
      }
      for (std::size_t task = 0; task < tasks.size(); ++task)
        schedule[tasks[task]] = {(*own)[task].mode, (*own)[task].start + delay};
    }
    return isFeasible(whole_, schedule) ? std::optional(schedule) : std::nullopt;
  }

  Search& search_;
  const Instance& whole_;
  Improver improver_;
  std::deque<Block> blocks_;  // Each after those with an arc to it.
  std::deque<Block*> open_;
};

}  // namespace
}  // namespace heuristic

std::unique_ptr<Worker> cycleWorker(Search& search, Improver improver) {
  const Precedence precedence(search.instance());
  if (!precedence.consistent() || precedence.acyclic()) return nullptr;
  return std::make_unique<heuristic::CycleWorker>(search, std::move(improver), precedence);
}

}  // namespace crewline::engine
