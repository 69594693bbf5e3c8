#include "crewline/solve.hpp"

#include "crewline/check.hpp"
#include "solve/run_engine.hpp"

namespace crewline {

Result solve(const Project& project, const Options& options) {
  const engine::Stopwatch stopwatch;
  validate(project);
  return engine::runEngine(project, options, stopwatch);
}

}  // namespace crewline
