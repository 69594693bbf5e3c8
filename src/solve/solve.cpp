#include "crewline/solve.hpp"

#include "crewline/check.hpp"
#include "solve/certify.hpp"
#include "solve/conflict/explain.hpp"
#include "solve/pins.hpp"
#include "solve/run_engine.hpp"

namespace crewline {

Result solve(const Project& project, const Options& options) {
  const engine::Stopwatch stopwatch;
  validate(project);
  const engine::Pins pins = engine::pinsOf(project, options);

  Options watched = options;
  bool stopped = false;
  if (options.onProgress) {
    watched.onProgress = [&](const Progress& progress) {
      stopped = !options.onProgress(progress) || stopped;
      return !stopped;
    };
  }
  const auto run = [&](const Project& whole) {
    return options.proof ? engine::runWithProof(whole, watched, stopwatch)
                         : engine::runEngine(whole, watched, stopwatch);
  };
  Result result;
  if (pins.empty()) {
    result = run(project);
  } else {
    watched.startFrom = withPins(options.startFrom, project, pins);
    result = run(withPins(project, pins));
    restoreModes(pins, result);
  }
  if (result.status == Status::Infeasible && options.explainConflict && !stopped) {
    result.conflict = engine::conflict::explain(project, pins, options, stopwatch);
  }
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace crewline
