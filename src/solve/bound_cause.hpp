#pragma once

#include "crewline/result.hpp"
#include "instance/search.hpp"

namespace crewline::engine {

/// Names what sets the bound on a makespan. The findings and `bound` are in the project's periods.
Rule boundCauseOf(const Project& project, const Instance& instance,
                  const Search::Findings& findings, Cost bound);

}  // namespace crewline::engine
