#pragma once

#include "instance/search.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {

struct MakespanBound {
  Cost value = 0;     ///< kNoCost: no schedule exists.
  int resource = -1;  ///< The project's resource whose work adds most to the critical path.
  int phases = 1;
};

/// The first finish that neither the links nor any resource's work refutes. Where every path passes
/// one task, each phase is bounded from the bound of the one before. It ends early, with a weaker
/// bound, once the search is over.
MakespanBound makespanBound(const Instance& instance, const Search* search = nullptr);

/// Whether the work of some resource cannot fit into these windows.
bool overflowsWindows(const Instance& instance, const std::vector<Window>& windows);

}  // namespace crewline::engine
