#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "crewline/solve.hpp"
#include "instance/search.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

/// Whether the chosen engine takes every project, unlike the papers'.
bool isGeneral(const Options& options);
/// Throws InputError for limits or threads out of range.
Search::Setup setupOf(const Options& options);

/// One search for one goal. Schedules and values are those of its instance.
struct Stage {
  const Instance& instance;
  Search::Setup setup;
  const std::optional<Schedule>& incumbent;
  Cost bound = 0;
  double timeLimit = 0;
  double enoughTime = 0;  ///< It ends then if it has a schedule.
  /// Told the best value and the bound; false stops the search. May be empty.
  std::function<bool(Cost, Cost)> onProgress;
};

struct Outcome {
  std::optional<Schedule> schedule;
  Cost bound = 0;  ///< kNoCost: infeasible.
  Search::Findings findings;
  std::map<std::string, double> stats;
  Work spent = 0;
  std::optional<double> firstScheduleSeconds;
};

/// Runs the chosen engine on a reduction of the instance, and watches the clock.
Outcome runStage(Stage stage, const Options& options, const Stopwatch& stopwatch);

}  // namespace crewline::engine
