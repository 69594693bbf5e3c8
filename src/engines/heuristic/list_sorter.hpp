#pragma once

#include <cstdint>
#include <vector>

#include "instance/precedence.hpp"

namespace crewline::engine::heuristic {

/// Sorts lists of tasks by time, in linear time, and keeps them in the order of the arcs.
class ListSorter {
 public:
  ListSorter(const Instance& instance, const Precedence& precedence);

  /// `list` holds each task after its predecessors or, backwards, its successors, and does so again
  /// afterwards. It is sorted by ascending key, and ties keep their order. A key that would put a
  /// task too soon is raised. `keepsArcs` promises that the keys are times of a schedule that
  /// breaks no arc.
  void sort(std::vector<int>& list, std::vector<Time>& keys, bool backwards, bool keepsArcs);

 private:
  const Precedence& precedence_;
  bool overlapping_;  // Some arc lets a task start or finish before its predecessor does.
  std::vector<int> counts_;
  std::vector<int> sorted_;
};

}  // namespace crewline::engine::heuristic
