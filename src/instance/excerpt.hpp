#pragma once

#include <unordered_map>
#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

/// Some tasks as an instance of their own, with the arcs among them and the resources that they
/// use. Making one costs nothing for the tasks that are left out.
struct Excerpt {
  Excerpt(const Instance& whole, std::vector<int> chosen);

  Instance instance;
  std::vector<int> tasks;                ///< By its task, that of the whole.
  std::vector<int> resources;            ///< Likewise.
  std::unordered_map<int, int> numbers;  ///< By task of the whole that it holds, its own.
};

/// Splits the tasks wherever every path passes one task: each phase finishes before any task of the
/// next can start, and no arc asks more than that. A plain chain is not split.
std::vector<std::vector<int>> phasesOf(const Instance& instance);

}  // namespace crewline::engine
