#include "learning/team.hpp"

#include <algorithm>

namespace crewline::engine {

LearningTeam::LearningTeam(Search& search) : shared_(std::make_shared<Shared>(search)) {}

const learning::Insights& LearningTeam::Shared::insights() {
  std::call_once(derived_, [this] { insights_ = learning::insightsInto(search.instance()); });
  return insights_;
}

LearningTeam::Shared::Generation LearningTeam::Shared::generation() {
  const std::lock_guard lock(mutex_);
  Cost limit = search.best() - 1;
  if (search.instance().goal == Goal::Makespan) {
    limit = std::min<Cost>(limit, search.instance().horizon);
  }
  if (!generation_.exchange || limit < generation_.limit - generation_.limit / 3) {
    generation_ = {limit, std::make_shared<learning::Exchange>()};
  }
  return generation_;
}

}  // namespace crewline::engine
