#pragma once

#include "heuristics/schedule_builder.hpp"
#include "pricing/makespan/master.hpp"

namespace crewline::engine::makespan {

/// Offers the search schedules made by serial schedule generation.
class SerialSchedules {
 public:
  SerialSchedules(Search& search, heuristics::Effort& effort);

  /// The paper's start: five in random order, one by earliest start and one by most successors.
  void offerPublished();
  /// One in the order of the solution's mean starts and in its heaviest modes, then justified.
  void offerNear(const StartTable& table, const std::vector<Share>& solution);

 private:
  void offer(const std::vector<int>& list, heuristics::Scheme scheme);
  std::vector<int> randomList();
  [[nodiscard]] std::vector<int> mostSuccessorsFirst() const;

  Search& search_;
  Random random_;
  heuristics::Network network_;
  heuristics::ModeTable modes_;
  std::optional<heuristics::ScheduleBuilder> builder_;  ///< Nothing if no schedule can exist.
};

}  // namespace crewline::engine::makespan
