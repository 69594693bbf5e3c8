#include "crewline/solve.hpp"

#include "solve/run_engine.hpp"

namespace crewline {

Result solve(const Project& project, const Options& options) {
  return engine::runEngine(project, options, engine::Stopwatch());
}

}  // namespace crewline
