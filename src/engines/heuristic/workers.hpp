#pragma once

#include <cstdint>
#include <memory>

#include "instance/search.hpp"

namespace crewline::engine {

/// A few priority-rule passes with justification, starting from the search's hint if it has one.
/// Offers each schedule as soon as it has it, and gives up quickly where it finds none.
void findFirstSchedule(Search& search);

/// The quick bound and the first schedule, the quicker one first.
void openSearch(Search& search);

/// Notes the makespan that a planning tool's levelling would give: the tasks one by one, least late
/// start first, each as early as it fits. For targets it notes the best of several rules.
/// It gives up after about half a second.
void levelByRule(Search& search);

/// Population search for the makespan, levelling for resource cost. It takes up better schedules
/// that others offer, and several with different seeds may run at once.
std::unique_ptr<Worker> improvementWorker(Search& search, std::uint64_t seed);

/// Makes improvement workers whose populations breed together.
class ImprovementTeam {
 public:
  explicit ImprovementTeam(Search& search);
  [[nodiscard]] std::unique_ptr<Worker> worker(std::uint64_t seed) const;

  struct Shared;

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace crewline::engine
