#pragma once

#include "engines/branch_price/master.hpp"
#include "engines/heuristic/schedule_builder.hpp"

namespace crewline::engine::branch_price {

/// Offers the search schedules made by serial schedule generation.
class SerialSchedules {
 public:
  SerialSchedules(Search& search, Effort& effort);

  /// The paper's start: five in random order, one by earliest start and one by most successors.
  void offerPublished();
  /// One in the order of the solution's mean starts and in its heaviest modes, then justified.
  void offerNear(const StartTable& table, const std::vector<Share>& solution);

 private:
  void offer(const std::vector<int>& list, heuristic::Scheme scheme);
  std::vector<int> randomList();
  [[nodiscard]] std::vector<int> mostSuccessorsFirst() const;

  Search& search_;
  Random random_;
  Precedence precedence_;
  ModeTable modes_;
  std::optional<heuristic::ScheduleBuilder> builder_;  ///< Nothing if no schedule can exist.
};

}  // namespace crewline::engine::branch_price
