#pragma once

#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// Levels the crews of a turnaround: a resource-cost project whose tasks each need one resource and
/// stay within one shift. It starts with levelling by binary search, then sweeps the cheaper crews
/// ever more widely, and settles the search if it refutes them all. Null for any other project.
std::unique_ptr<Worker> shiftLevellingWorker(Search& search);

}  // namespace crewline::engine
