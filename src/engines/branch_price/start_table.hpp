#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instance/schedule.hpp"

namespace crewline::engine::branch_price {

/// One way to place a task: a column that the master may be given.
struct Start {
  int task = 0;
  int mode = 0;
  Time start = 0;
  Time finish = 0;

  [[nodiscard]] Time at(End end) const { return end == End::Start ? start : finish; }
};

/// Every start of every task up to a horizon, numbered by task, then mode, then time.
class StartTable {
 public:
  /// What would make the table or a master over it too large, in words for `refuse`.
  static std::optional<std::string> excess(const Instance& original, Time horizon);

  StartTable(const Instance& original, Time horizon);

  /// The original with this horizon, without arcs from a task to itself, and with a last task of
  /// no duration that follows all others: the sink, whose start is the objective.
  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int sink() const { return instance_.taskCount() - 1; }

  [[nodiscard]] int size() const { return static_cast<int>(starts_.size()); }
  const Start& operator[](int index) const { return starts_[index]; }
  [[nodiscard]] const Mode& modeOf(const Start& start) const {
    return instance_.tasks[start.task].modes[start.mode];
  }
  /// The task's starts are those from first(task) to before first(task + 1).
  [[nodiscard]] int first(int task) const { return first_[task]; }

  /// By task, the starts of a schedule of the original; nothing if it ends after the horizon.
  [[nodiscard]] std::optional<std::vector<int>> startsOf(const Schedule& schedule) const;
  /// The schedule of the original, from a start for each task.
  [[nodiscard]] Schedule scheduleOf(const std::vector<int>& starts) const;

 private:
  void listStarts(int task);
  void addSink();

  Instance instance_;
  std::vector<Start> starts_;
  std::vector<int> first_{0};
};

}  // namespace crewline::engine::branch_price
