#include "engines/heuristic/schedule_builder.hpp"

#include <algorithm>
#include <functional>

#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

constexpr int kPlacementsPerTask = 12;
constexpr int kPushesPerTask = 8;
constexpr int kSparePlacements = 32;
constexpr double kPromotionChance = 0.3;

}  // namespace

ScheduleBuilder::ScheduleBuilder(const ModeTable& modes, Effort& effort, Random& random)
    : instance_(modes.instance()),
      precedence_(modes.precedence()),
      modes_(modes),
      effort_(effort),
      random_(random),
      placer_(modes, effort, random),
      ends_(instance_.taskCount()),
      rank_(instance_.taskCount()),
      waiting_(instance_.taskCount()) {}

void ScheduleBuilder::reset(const std::vector<int>& list, const Schedule& choice) {
  const int count = instance_.taskCount();
  schedule_ = choice;
  schedule_.resize(count, {.mode = -1});
  modes_.fillModes(schedule_, 0, random_);
  placer_.ledger.open(schedule_);
  placer_.occupancy.clear();
  placed_.assign(count, 0);
  pushPending_.assign(count, 0);
  placedCount_ = mostPlaced_ = 0;
  ready_.clear();
  for (int rank = 0; rank < count; ++rank) {
    const int task = list[rank];
    const Window& window = precedence_.windows()[task];
    ends_[task] = {window.earliestStart, window.earliestFinish};
    rank_[task] = rank;
    waiting_[task] = static_cast<int>(precedence_.predecessors(task).size());
    if (waiting_[task] == 0) enqueue(task);
  }
  effort_.add(count);
}

void ScheduleBuilder::enqueue(int task) {
  ready_.push_back({scheme_ == Scheme::Parallel ? ends_[task].start : 0, rank_[task], task});
  std::push_heap(ready_.begin(), ready_.end(), std::greater());
}

Fitness ScheduleBuilder::build(const std::vector<int>& list, Scheme scheme, const Schedule& choice,
                               ModeFreedom freedom) {
  scheme_ = scheme;
  reset(list, choice);
  int placementsLeft = kPlacementsPerTask * instance_.taskCount() + kSparePlacements;
  while (!ready_.empty() && placementsLeft > 0 && !effort_.over()) {
    std::pop_heap(ready_.begin(), ready_.end(), std::greater());
    const auto [start, rank, task] = ready_.back();
    ready_.pop_back();
    const Window window{ends_[task].start, ends_[task].finish, kNever - 1, kNever - 1};
    const std::optional<Placement> placement =
        placer_.best(task, schedule_[task].mode, window, Towards::Early, freedom);
    if (!placement) break;
    if (scheme == Scheme::Parallel && placement->start > start) {
      ends_[task].start = placement->start;
      enqueue(task);
      continue;
    }
    --placementsLeft;
    place(task, *placement);
    if (!pushHeads(task)) break;
    mostPlaced_ = std::max(mostPlaced_, placedCount_);
    if (waiting_[task] < 0) continue;
    waiting_[task] = -1;
    for (const int successor : precedence_.successors(task)) {
      if (--waiting_[successor] == 0) enqueue(successor);
    }
  }
  for (int task = 0; task < instance_.taskCount(); ++task) {
    schedule_[task].start = ends_[task].start;
  }
  return fitness();
}

void ScheduleBuilder::place(int task, Placement placement) {
  placer_.ledger.change(modes_.index(task, schedule_[task].mode),
                        modes_.index(task, placement.mode));
  schedule_[task] = placement;
  ends_[task] = {placement.start, finishOf(instance_, modeOf(task), placement.start)};
  placer_.occupancy.take(modeOf(task), placement.start);
  placed_[task] = 1;
  ++placedCount_;
}

void ScheduleBuilder::unplace(int task) {
  placer_.occupancy.release(modeOf(task), schedule_[task].start);
  placed_[task] = 0;
  --placedCount_;
}

// Within cycle structures the push runs on through unplaced tasks, so that a broken maximum lag
// shows at once. False if it does not come to rest: the modes close a cycle of positive length.
bool ScheduleBuilder::pushHeads(int task) {
  const std::size_t mostPushes = kPushesPerTask * instance_.tasks.size() + kSparePlacements;
  pushed_.assign(1, task);
  for (std::size_t next = 0; next < pushed_.size(); ++next) {
    if (next > mostPushes) return false;
    const int tail = pushed_[next];
    pushPending_[tail] = 0;
    if (!placed_[tail]) alignEnds(tail);
    const std::vector<int>& arcs = instance_.tasks[tail].arcsOut;
    effort_.add(4 + std::ssize(arcs) * 2 / 3);
    for (const int index : arcs) {
      const Arc& arc = instance_.arcs[index];
      const Time earliest = earliestHead(instance_, arc, ends_[tail][arc.fromEnd]);
      if (earliest <= ends_[arc.to][arc.toEnd]) continue;
      if (earliest == kNever) return false;
      ends_[arc.to][arc.toEnd] = earliest;
      if (placed_[arc.to]) {
        unplace(arc.to);
        // If they meet again, the task that found no room should choose first.
        if (random_.chance(kPromotionChance)) {
          rank_[task] = std::min(rank_[task], rank_[arc.to] - 1);
        }
        enqueue(arc.to);
      }
      if (precedence_.onCycle(arc.to) && !pushPending_[arc.to]) {
        pushPending_[arc.to] = 1;
        pushed_.push_back(arc.to);
      }
    }
  }
  return true;
}

void ScheduleBuilder::alignEnds(int task) {
  Ends earliest{kNever, kNever};
  for (const int index : modes_.usable(task)) {
    const Mode& mode = instance_.tasks[task].modes[index];
    const Time start = std::max(nextStart(instance_, mode, ends_[task].start),
                                firstStartFinishingFrom(instance_, mode, ends_[task].finish));
    if (start == kNever) continue;
    earliest.start = std::min(earliest.start, start);
    earliest.finish = std::min(earliest.finish, finishOf(instance_, mode, start));
  }
  ends_[task] = earliest;
}

Fitness ScheduleBuilder::justify(ModeFreedom freedom) {
  if (mostPlaced_ == instance_.taskCount()) {
    shiftAll(Towards::Late, freedom);
    shiftAll(Towards::Early, freedom);
  }
  return fitness();
}

void ScheduleBuilder::shiftAll(Towards side, ModeFreedom freedom) {
  const std::vector<int>& order = precedence_.order();
  const int count = instance_.taskCount();
  Time makespan = 0;
  shiftOrder_.clear();
  for (int rank = 0; rank < count; ++rank) {
    const Ends ends = ends_[order[rank]];
    makespan = std::max(makespan, ends.finish);
    shiftOrder_.emplace_back(side == Towards::Early ? ends.start : ends.finish, rank);
  }
  std::sort(shiftOrder_.begin(), shiftOrder_.end());
  if (side == Towards::Late) std::reverse(shiftOrder_.begin(), shiftOrder_.end());
  effort_.add(8 * count);

  for (const auto& [time, rank] : shiftOrder_) {
    if (effort_.over()) return;
    const int task = order[rank];
    const Time due = std::min({instance_.tasks[task].deadline, instance_.horizon, makespan});
    Window window{0, 0, kNever, std::max(due, ends_[task].finish)};
    const auto endOf = [this](int other, End end) { return ends_[other][end]; };
    if (!narrowToNeighbours(instance_, task, endOf, window, effort_)) continue;
    unplace(task);
    place(
        task,
        placer_.best(task, schedule_[task].mode, window, side, freedom).value_or(schedule_[task]));
  }
}

Fitness ScheduleBuilder::fitness() const {
  const int missing = instance_.taskCount() - mostPlaced_;
  if (missing > 0) return incomplete(missing);
  Fitness fitness{placer_.ledger.excess(), 0};
  for (int task = 0; task < instance_.taskCount(); ++task) {
    const Time due = std::min(instance_.tasks[task].deadline, instance_.horizon);
    fitness.violation += std::max<Cost>(0, Cost{ends_[task].finish} - due);
    fitness.makespan = std::max(fitness.makespan, ends_[task].finish);
  }
  return fitness;
}

}  // namespace crewline::engine::heuristic
