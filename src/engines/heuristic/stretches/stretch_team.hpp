#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "instance/search.hpp"

namespace crewline::engine {

/// Hires a worker that improves the schedule of a search.
using Improver = std::function<std::unique_ptr<Worker>(Search&)>;

/// Whether the instance is large enough to gain from `stretchWorkers`, and of a kind that they
/// take.
bool suitsStretches(const Instance& instance);

/// Workers that shorten the best schedule a stretch of about `tasksPerStretch` at a time, each as a
/// project of its own. On a long plan they share each round, in consecutive parts. A stretch
/// goes to population search or, if there is one, mostly to the improver.
std::vector<std::unique_ptr<Worker>> stretchWorkers(Search& search, int count,
                                                    const Improver& improver = {},
                                                    int tasksPerStretch = 100);

}  // namespace crewline::engine
