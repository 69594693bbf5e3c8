#pragma once

#include <vector>

#include "instance/effort.hpp"
#include "instance/profile.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::heuristic {

/// What placed tasks leave free of all resources, and where a mode fits into that.
class Occupancy {
 public:
  /// `capacities` limit the resources besides their own limits.
  Occupancy(const Instance& instance, const std::vector<Amount>& capacities, Effort& effort);

  void clear();
  void take(const Mode& mode, Time start) { add(mode, start, -1); }
  void release(const Mode& mode, Time start) { add(mode, start, 1); }

  /// The first start in the range at which the mode is allowed and has room; else kNever, which
  /// may also mean that the search is over.
  [[nodiscard]] Time earliestFit(const Mode& mode, StartRange range) const;
  /// The last such start; else negative.
  [[nodiscard]] Time latestFit(const Mode& mode, StartRange range) const;

 private:
  void add(const Mode& mode, Time start, int sign);
  /// `start` if the use has room, else a start with no room for it anywhere in between.
  [[nodiscard]] Time delayFor(const Mode& mode, const Use& use, Time start) const;
  [[nodiscard]] Time advanceFor(const Mode& mode, const Use& use, Time start) const;
  [[nodiscard]] Time firstShortage(const Mode& mode, const Use& use, Time start) const;
  void count(const Mode& mode, const Use& use) const;

  const Instance& instance_;
  const std::vector<Amount>& capacities_;
  Effort& effort_;
  std::vector<Profile> profiles_;
};

}  // namespace crewline::engine::heuristic
