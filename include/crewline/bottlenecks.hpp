#pragma once

#include <string>
#include <vector>

#include "crewline/solve.hpp"

namespace crewline {

/// What one more unit of a resource gains.
struct Relief {
  std::string resource;
  bool tried = false;            ///< False if the search ended first.
  std::optional<Time> makespan;  ///< Absent without a schedule.
  Time gain = 0;            ///< Elapsed periods, against the base; 0 if either has no schedule.
  Amount latenessGain = 0;  ///< The same for lateness, where that goal comes first.
  bool proven = false;      ///< Both its search and the base's are.
  bool operator==(const Relief&) const = default;
};

struct Bottlenecks {
  Result base;                  ///< The earliest finish with the project's own limits.
  std::vector<Relief> reliefs;  ///< The largest gain first.
  double seconds = 0;
  bool operator==(const Bottlenecks&) const = default;
};

/// Tries one more unit of each renewable resource that is ever too full to take another task. The
/// objective is the makespan, whatever the project's own, and the limits cover all the searches.
/// Throws as `solve` does. The progress callback is told only the time.
Bottlenecks bottlenecks(const Project& project, const Options& options = {});

/// As JSON.
std::string serializeBottlenecks(const Project& project, const Bottlenecks& ranking);

}  // namespace crewline
