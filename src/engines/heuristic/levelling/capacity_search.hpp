#pragma once

#include <memory>
#include <vector>

#include "engines/heuristic/population.hpp"

namespace crewline::engine::heuristic {

/// Lowers the resource cost by trying capacities that are cheaper than the best schedule's peaks,
/// each with a population that looks for a schedule within the horizon. The nearer a trial is to
/// one, the more of the work it gets.
class CapacitySearch {
 public:
  /// The search must have a schedule.
  CapacitySearch(Search& search, const Precedence& precedence, Effort& effort, Random& random);

  /// Does a little more. False when no cheaper capacities are left to try.
  bool step();
  /// How often it has improved the best schedule.
  [[nodiscard]] int gains() const { return gains_; }

 private:
  struct Trial {
    Trial(const Instance& instance, const Precedence& precedence, std::vector<Amount> capacities)
        : modes(instance, precedence, std::move(capacities)) {}

    ModeTable modes;
    std::unique_ptr<Population> population;
    Work spent = 0;
  };

  void followIncumbent();
  [[nodiscard]] Cost costOf(const std::vector<Amount>& capacities) const;
  [[nodiscard]] std::vector<Amount> scaledDown() const;
  [[nodiscard]] std::vector<Amount> traded();
  void open(std::vector<Amount> capacities);
  void advance(Trial& trial);
  [[nodiscard]] static double claimOf(const Trial& trial);

  Search& search_;
  const Instance& instance_;
  const Precedence& precedence_;
  Effort& effort_;
  Random& random_;
  std::vector<Amount> least_;
  std::vector<Amount> most_;
  std::vector<Amount> units_;
  Cost cost_ = kNoCost;  // Of the incumbent.
  Schedule incumbent_;
  std::vector<Amount> peaks_;
  double cut_ = 0.5;  // The part of the way from the peaks to the least capacities to try next.
  std::vector<std::unique_ptr<Trial>> trials_;
  int gains_ = 0;
  std::int64_t steps_ = 0;  // Since the incumbent changed.
};

}  // namespace crewline::engine::heuristic
