#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

#include "engines/heuristic/placer.hpp"

namespace crewline::engine::heuristic {

enum class Scheme : std::uint8_t {
  Serial,    ///< Places the first task of the list whose predecessors are placed.
  Parallel,  ///< Places the task that can start soonest; the list breaks ties.
};

/// The parallel scheme looks at every waiting task after each finish, which is slow beyond this.
constexpr int kMostTasksInParallelScheme = 2000;

/// Schedule generation and justification under every rule. For example:
///
///     const Precedence network(instance);
///     const ModeTable modes(instance, network, mostCapacities(instance));
///     if (!modes.viable()) return;
///     ScheduleBuilder builder(modes, effort, random);
///     builder.build(priorityList(modes, Rule::LatestFinish, 0, random), Scheme::Serial, {});
///     if (builder.justify().feasible()) search.offer(builder.schedule());
class ScheduleBuilder {
 public:
  ScheduleBuilder(const ModeTable& modes, Effort& effort, Random& random);

  /// Places each task as early as it fits. One that a maximum lag then pulls later is taken out and
  /// placed again, a limited number of times. `list` holds every task, in any order. Tasks start in
  /// the modes of `choice`; where it is empty or names no usable mode, in the cheapest.
  Fitness build(const std::vector<int>& list, Scheme scheme, const Schedule& choice,
                ModeFreedom freedom = {});
  /// Moves each task of the schedule last built as late as it can go, then as early. This never
  /// makes it less fit.
  Fitness justify(ModeFreedom freedom = {});

  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

 private:
  struct Ends {
    Time start = 0;
    Time finish = 0;
    Time& operator[](End end) { return end == End::Start ? start : finish; }
  };
  struct Turn {
    Time start = 0;  // For the parallel scheme only.
    int rank = 0;
    int task = 0;
    auto operator<=>(const Turn&) const = default;
  };

  void reset(const std::vector<int>& list, const Schedule& choice);
  void enqueue(int task);
  void place(int task, Placement placement);
  void unplace(int task);
  bool pushHeads(int task);
  void alignEnds(int task);
  void shiftAll(Towards side, ModeFreedom freedom);
  [[nodiscard]] Fitness fitness() const;
  [[nodiscard]] const Mode& modeOf(int task) const {
    return instance_.tasks[task].modes[schedule_[task].mode];
  }

  const Instance& instance_;
  const Precedence& precedence_;
  const ModeTable& modes_;
  Effort& effort_;
  Random& random_;
  Placer placer_;
  Scheme scheme_ = Scheme::Serial;
  Schedule schedule_;
  std::vector<Ends> ends_;  // Exact for a placed task, the earliest possible for another.
  std::vector<char> placed_;
  int mostPlaced_ = 0;
  int placedCount_ = 0;
  std::vector<int> rank_;     // By task, its place in the list, until a conflict promotes it.
  std::vector<int> waiting_;  // By task, predecessors never placed; -1 once it has been.
  std::vector<Turn> ready_;   // A heap.
  std::vector<int> pushed_;   // Tasks whose ends have yet to push their arcs' heads.
  std::vector<char> pushPending_;
  std::vector<std::pair<Time, int>> shiftOrder_;
};

}  // namespace crewline::engine::heuristic
