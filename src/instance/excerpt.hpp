#pragma once

#include <unordered_map>
#include <vector>

#include "instance/schedule.hpp"

namespace crewline::engine {

/// Some tasks as an instance of their own, with the arcs among them and the resources that they
/// use. Its goal is the makespan. Making one costs nothing for the tasks that are left out.
struct Excerpt {
  Excerpt(const Instance& whole, std::vector<int> chosen);

  /// Keeps the head of one of the whole's arcs after its tail, which lies outside at that place.
  void tieHead(const Instance& whole, const Arc& arc, Placement tail);
  void tieTail(const Instance& whole, const Arc& arc, Placement head);
  /// Counts time from `first` where nothing depends on the date: a short horizon is quicker.
  void beginAt(Time first);
  /// A task's place in the whole.
  [[nodiscard]] Placement widen(Placement placement) const {
    return {placement.mode, placement.start + origin};
  }

  Instance instance;
  std::vector<int> tasks;                ///< By its task, that of the whole.
  std::vector<int> resources;            ///< Likewise.
  std::unordered_map<int, int> numbers;  ///< By task of the whole that it holds, its own.
  Time origin = 0;
};

/// Splits the tasks wherever every path passes one task: each phase finishes before any task of the
/// next can start, and no arc asks more than that. A plain chain is not split.
std::vector<std::vector<int>> phasesOf(const Instance& instance);

}  // namespace crewline::engine
