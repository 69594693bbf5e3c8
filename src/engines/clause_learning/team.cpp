#include "engines/clause_learning/team.hpp"

#include <algorithm>

namespace crewline::engine {

LearningTeam::LearningTeam(Search& search) : shared_(std::make_shared<Shared>(search)) {}

const clause_learning::Deductions& LearningTeam::Shared::deductions() {
  std::call_once(derived_, [this] { deductions_ = clause_learning::deduce(search.instance()); });
  return deductions_;
}

LearningTeam::Shared::Generation LearningTeam::Shared::generation() {
  const std::lock_guard lock(mutex_);
  Cost limit = search.best() - 1;
  if (search.instance().goal == Goal::Makespan) {
    limit = std::min<Cost>(limit, search.instance().horizon);
  }
  if (!generation_.exchange || limit < generation_.limit - generation_.limit / 3) {
    generation_ = {limit, std::make_shared<clause_learning::Exchange>()};
  }
  return generation_;
}

}  // namespace crewline::engine
