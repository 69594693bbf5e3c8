#include "heuristics/workers.hpp"

namespace crewline::engine {

std::unique_ptr<Worker> relaxationWorker(Search& /*search*/) {
  return nullptr;
}

}  // namespace crewline::engine
