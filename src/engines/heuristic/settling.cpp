#include "engines/heuristic/settling.hpp"

#include <algorithm>

#include <utility>
#include "engines/heuristic/hammock_holds.hpp"
#include "engines/heuristic/occupancy.hpp"
#include "engines/heuristic/placer.hpp"
#include "instance/targets.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

class Settler {
 public:
  Settler(const Instance& instance, const Settlement& terms, Schedule& schedule, Effort& effort)
      : instance_(instance),
        terms_(terms),
        schedule_(schedule),
        effort_(effort),
        hurryAt_(effort.done() + terms.thoroughWork),
        wishes_(instance, terms.targets),
        occupancy_(instance, terms.capacities, effort),
        hammocks_(instance, occupancy_),
        order_(topologicalOrder(instance).tasks),
        finishes_(schedule.size()),
        late_(schedule.size()) {
    for (const int task : terms.late) late_[task] = 1;
    readFinishes();
  }

  void run() {
    if (!terms_.late.empty()) freeFollowers();
    // With plain links one round is enough, and the next only confirms it.
    constexpr int kMostRounds = 50;
    for (int round = 0; round < kMostRounds; ++round) {
      const bool later =
          pass(Towards::Late, [this](int task) { return late_[task] != 0 || isEarly(task); });
      const bool sooner = pass(Towards::Early, [this](int task) { return late_[task] == 0; });
      if ((!later && !sooner) || occupancy_.haste == Haste::Hasty) return;
    }
  }

 private:
  /// A time, and a place in the order.
  using Turn = std::pair<Time, int>;

  [[nodiscard]] const Mode& modeOf(int task) const {
    return instance_.tasks[task].modes[schedule_[task].mode];
  }

  [[nodiscard]] bool isEarly(int task) const {
    const Window& wish = wishes_.of(task);
    return schedule_[task].start < wish.earliestStart || finishes_[task] < wish.earliestFinish;
  }

  void readFinishes() {
    for (int task = 0; task < instance_.taskCount(); ++task)
      finishes_[task] = finishOf(instance_, task, schedule_[task]);
  }

  /// Puts the tasks that start before `time` into the occupancy. Changes at its end are the
  /// cheapest, so a pass that moves tasks earlier loads no more than it must.
  void loadUpTo(Time time) {
    for (; loaded_ < byStart_.size() && byStart_[loaded_].first < time; ++loaded_) {
      const int task = order_[byStart_[loaded_].second];
      occupancy_.take(modeOf(task), schedule_[task].start);
    }
  }

  /// A late task must not hold back what follows it, so it first goes early with all the rest. If
  /// that helps no other task, they all stay where they were.
  void freeFollowers() {
    const Schedule before = schedule_;
    pass(Towards::Early, [](int /*task*/) { return true; });
    for (int task = 0; task < instance_.taskCount(); ++task) {
      if (late_[task] == 0 && schedule_[task] != before[task]) return;
    }
    schedule_ = before;
    readFinishes();
  }

  /// By start, or by falling finish.
  std::vector<Turn> turnsFor(Towards side) {
    std::vector<Turn> turns;
    turns.reserve(order_.size());
    for (const int task : order_) {
      turns.emplace_back(side == Towards::Early ? schedule_[task].start : finishes_[task],
                         turns.size());
    }
    std::ranges::sort(turns);
    if (side == Towards::Late) std::ranges::reverse(turns);
    effort_.add(8 * Work{instance_.taskCount()});
    return turns;
  }

  /// Says whether any task moved.
  template <typename Chosen>
  bool pass(Towards side, Chosen chosen) {
    if (std::ranges::none_of(order_, chosen)) return false;
    byStart_ = turnsFor(Towards::Early);
    loaded_ = 0;
    occupancy_.clear();
    hammocks_.forget();
    for (int hammock = 0; hammock < std::ssize(instance_.hammocks); ++hammock) {
      loadUpTo(kNever);
      hammocks_.hold(hammock, spanOf(hammock));
    }
    bool moved = false;
    for (const auto& [time, rank] : side == Towards::Early ? byStart_ : turnsFor(side)) {
      if (effort_.done() > hurryAt_) occupancy_.haste = Haste::Hasty;
      if (chosen(order_[rank])) moved |= shift(order_[rank], side);
    }
    return moved;
  }

  bool shift(int task, Towards side) {
    const Placement old = schedule_[task];
    const auto endOf = [this](int other, End end) {
      return end == End::Start ? schedule_[other].start : finishes_[other];
    };
    Window window = wishes_.around(task, old.start, finishes_[task]);
    window.latestFinish =
        std::min({window.latestFinish, terms_.lastFinish, instance_.tasks[task].deadline});
    if (side == Towards::Early) {
      window.latestStart = old.start - 1;
      window.latestFinish = finishes_[task];
    } else {
      window.earliestStart = old.start + 1;
    }
    if (!narrowToNeighbours(instance_, task, endOf, window, effort_)) return false;

    hammocks_.confine(task, window);
    // The steps of a duration that depends on the start are modes of one source.
    const std::vector<Mode>& modes = instance_.tasks[task].modes;
    bool lifted = false;
    for (int index = 0; index < std::ssize(modes); ++index) {
      if (modes[index].source != modes[old.mode].source) continue;
      const StartRange range = startsWithin(instance_, modes[index], window);
      if (range.empty()) continue;
      if (!std::exchange(lifted, true)) {
        loadUpTo(side == Towards::Early ? finishes_[task] + 1 : kNever);
        occupancy_.release(modes[old.mode], old.start);
      }
      const Time start = side == Towards::Early ? occupancy_.earliestFit(modes[index], range)
                                                : occupancy_.latestFit(modes[index], range);
      if (start < 0 || start == kNever) continue;
      schedule_[task] = {index, start};
      (side == Towards::Early ? window.latestStart : window.earliestStart) = start;
    }
    if (!lifted) return false;
    take(task);
    if (schedule_[task] == old) return false;
    const auto follows = [this](const HammockHolds::Tie& tie) {
      return hammocks_.tryHold(tie.hammock, spanOf(tie.hammock));
    };
    if (std::ranges::all_of(hammocks_.tiesOf(task), follows)) return true;
    // The task and its hammocks each had room, but not together.
    occupancy_.release(modeOf(task), schedule_[task].start);
    schedule_[task] = old;
    take(task);
    for (const HammockHolds::Tie& tie : hammocks_.tiesOf(task))
      hammocks_.hold(tie.hammock, spanOf(tie.hammock));
    return false;
  }

  void take(int task) {
    occupancy_.take(modeOf(task), schedule_[task].start);
    finishes_[task] = finishOf(instance_, task, schedule_[task]);
  }

  [[nodiscard]] Interval spanOf(int hammock) const {
    return readingsOf(instance_, instance_.hammocks[hammock], [this](Anchor at) {
      return at.end == End::Start ? schedule_[at.task].start : finishes_[at.task];
    });
  }

  const Instance& instance_;
  const Settlement& terms_;
  Schedule& schedule_;
  Effort& effort_;
  Work hurryAt_;
  Wishes wishes_;
  Occupancy occupancy_;
  HammockHolds hammocks_;
  std::vector<int> order_;
  std::vector<Time> finishes_;
  std::vector<char> late_;
  std::vector<Turn> byStart_;  // As the pass found them.
  std::size_t loaded_ = 0;
};

}  // namespace

void settle(const Instance& instance, const Settlement& terms, Schedule& schedule, Effort& effort) {
  Settler(instance, terms, schedule, effort).run();
}

}  // namespace crewline::engine::heuristic
