#pragma once

#include <span>
#include <vector>

#include "instance/instance.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {

/// What the arcs say about the order in which to place tasks. A task's predecessors are the tails
/// of its arcs, except that within a cycle structure (tasks that all reach each other, as maximum
/// lags make them do) only those count that must start strictly earlier.
class Precedence {
 public:
  explicit Precedence(const Instance& instance);

  /// False if the arcs, calendars and dates alone rule out every schedule.
  [[nodiscard]] bool consistent() const { return consistent_; }
  [[nodiscard]] bool acyclic() const { return acyclic_; }
  [[nodiscard]] const std::vector<Window>& windows() const { return windows_; }
  /// Every task, after its predecessors.
  [[nodiscard]] const std::vector<int>& order() const { return order_; }
  [[nodiscard]] std::span<const int> predecessors(int task) const { return before_.of(task); }
  [[nodiscard]] std::span<const int> successors(int task) const { return after_.of(task); }

  /// The task's cycle structure; an arc never leads to one with a higher number.
  [[nodiscard]] int structure(int task) const { return structure_[task]; }
  [[nodiscard]] bool onCycle(int task) const { return onCycle_[task] != 0; }

 private:
  struct Neighbours {
    std::vector<int> first{0};
    std::vector<int> tasks;
    [[nodiscard]] std::span<const int> of(int task) const {
      return {tasks.data() + first[task], tasks.data() + first[task + 1]};
    }
  };

  void linkNeighbours(const Instance& instance);
  void orderTasks(int count);

  bool consistent_ = false;
  bool acyclic_ = true;
  std::vector<Window> windows_;
  std::vector<int> structure_;
  std::vector<char> onCycle_;
  std::vector<int> order_;
  Neighbours before_;
  Neighbours after_;
};

}  // namespace crewline::engine
