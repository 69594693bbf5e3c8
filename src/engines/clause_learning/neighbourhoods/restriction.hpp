#pragma once

#include <vector>

#include "instance/random.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine::clause_learning {

enum class Neighbourhood : std::uint8_t {
  Scattered,  ///< Tasks anywhere.
  Window,     ///< The tasks of one stretch of time.
  Windows,    ///< Those of two shorter stretches.
  Resource,   ///< The users of one resource, in a longer stretch.
};
constexpr int kNeighbourhoodCount = 4;

/// Marks about `share` of the tasks as free.
std::vector<char> chooseFreeTasks(const Instance& instance, const Schedule& schedule,
                                  Neighbourhood kind, double share, Random& random);

/// The instance in which the other tasks keep their modes and the order in which they hand each
/// resource on, but not their times, so that the schedule can contract. `schedule` solves it.
class Restriction {
 public:
  Restriction(const Instance& whole, const Schedule& schedule, std::vector<char> free,
              Random& random);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  /// Between the two instances' numbering of modes.
  [[nodiscard]] Schedule narrow(Schedule schedule) const;
  [[nodiscard]] Schedule widen(Schedule schedule) const;

 private:
  void chain(Random& random);

  Instance instance_;
  Schedule origin_;
  std::vector<char> free_;
};

}  // namespace crewline::engine::clause_learning
