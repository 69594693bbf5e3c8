#pragma once

#include <map>
#include <vector>

#include "crewline/result.hpp"

namespace crewline::engine {

/// What is known of the least resource cost at each horizon. A schedule serves every later horizon
/// and a bound every earlier one, so each search teaches something about many.
class Frontier {
 public:
  /// The bound at a horizon that has no schedule.
  static constexpr crewline::Amount kImpossible = crewline::Amount{1} << 62;

  /// Neighbouring horizons that share their cheapest known schedule.
  struct Stretch {
    crewline::Time first = 0;
    crewline::Time last = 0;
    crewline::Amount cost = kImpossible;
    const Result* result = nullptr;  ///< Null without a schedule; valid until the next is added.
  };

  /// It covers the horizons from `first` to `last`, where `floor` is a lower bound.
  Frontier(crewline::Time first, crewline::Time last, crewline::Amount floor);

  /// Keeps a result, whose objective is its cost, unless one as short and as cheap is known.
  void addSchedule(Result result);
  void addBound(crewline::Time horizon, crewline::Amount bound);

  [[nodiscard]] crewline::Amount boundAt(crewline::Time horizon) const;
  /// All horizons, in order.
  [[nodiscard]] std::vector<Stretch> stretches() const;
  [[nodiscard]] bool proven(const Stretch& stretch) const {
    return boundAt(stretch.last) >= stretch.cost;
  }
  /// The first horizon of an unproven stretch that may have a cheaper schedule.
  [[nodiscard]] crewline::Time firstUnproven(const Stretch& stretch) const;

 private:
  crewline::Time first_;
  crewline::Time last_;
  std::map<crewline::Time, Result> schedules_;         // By horizon; costs fall.
  std::map<crewline::Time, crewline::Amount> bounds_;  // Likewise.
};

}  // namespace crewline::engine
