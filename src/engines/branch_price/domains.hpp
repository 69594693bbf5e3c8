#pragma once

#include <algorithm>
#include <vector>

#include "engines/branch_price/start_table.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::branch_price {

/// The starts that a node still allows. Only these are priced or may be above 0 in the master.
class Domains {
 public:
  /// What is left to one task. Its starts lie in [first, end) of the table.
  struct Range {
    int first = 0;
    int end = 0;
    int count = 0;
    Window window;
  };

  explicit Domains(const StartTable& table)
      : table_(&table), allowed_(table.size(), 1), ranges_(table.instance().taskCount()) {
    for (int task = 0; task < std::ssize(ranges_); ++task) {
      ranges_[task] = {table.first(task), table.first(task + 1)};
      removeIf(task, [](int) { return false; });
    }
  }

  [[nodiscard]] bool allows(int start) const { return allowed_[start] != 0; }
  const Range& operator[](int task) const { return ranges_[task]; }
  [[nodiscard]] bool fixed(int task) const { return ranges_[task].count == 1; }
  /// Some task has no start left.
  [[nodiscard]] bool empty() const { return empty_; }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Domains) + allowed_.size() + ranges_.size() * sizeof(Range);
  }

  /// Calls visit(start) for each that the task has left.
  template <typename Visit>
  void forEach(int task, Visit&& visit) const {
    for (int index = ranges_[task].first; index < ranges_[task].end; ++index) {
      if (allows(index)) visit(index);
    }
  }

  /// Removes the task's starts for which rejects(start) holds, and says whether there were any.
  template <typename Rejects>
  bool removeIf(int task, Rejects&& rejects) {
    Range left{.window = {kNever, kNever, -1, -1}};
    forEach(task, [&](int index) {
      if (rejects(index)) {
        allowed_[index] = 0;
        return;
      }
      const Start& start = (*table_)[index];
      if (left.count++ == 0) left.first = index;
      left.end = index + 1;
      left.window = {std::min(left.window.earliestStart, start.start),
                     std::min(left.window.earliestFinish, start.finish),
                     std::max(left.window.latestStart, start.start),
                     std::max(left.window.latestFinish, start.finish)};
    });
    const bool removed = left.count < ranges_[task].count;
    ranges_[task] = left;
    empty_ = empty_ || left.count == 0;
    return removed;
  }

  /// Marks the node as having no schedule.
  void refute() { empty_ = true; }

 private:
  const StartTable* table_;
  std::vector<char> allowed_;
  std::vector<Range> ranges_;
  bool empty_ = false;
};

}  // namespace crewline::engine::branch_price
