#pragma once

#include <vector>

#include "instance/clocks.hpp"
#include "instance/effort.hpp"
#include "instance/profile.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::heuristic {

/// Where crews are full for long, a search through every gap makes a pass quadratic.
enum class Haste : std::uint8_t {
  Thorough,
  /// Looks at some hundred gaps, then skips to as many before the resource's last placement. In a
  /// list by time that loses only gaps which many earlier tasks have passed over.
  Hasty,
};

/// What placed tasks leave free of all resources, each on its own clock, and where a mode fits in.
class Occupancy {
 public:
  /// `capacities` limit the resources besides their own limits.
  Occupancy(const Instance& instance, const std::vector<Amount>& capacities, Effort& effort);

  Haste haste = Haste::Thorough;

  void clear();
  void take(const Mode& mode, Time start) { add(mode, readingOf(mode, start), -1); }
  void release(const Mode& mode, Time start) { add(mode, readingOf(mode, start), 1); }

  /// The first start in the range at which the mode is allowed and has room; else kNever, which
  /// may also mean that the search is over.
  [[nodiscard]] Time earliestFit(const Mode& mode, StartRange range) const;
  /// The last such start; else negative.
  [[nodiscard]] Time latestFit(const Mode& mode, StartRange range) const;

  /// What is free of the resource, as a capacity that is 0 before `from` and holds on from `until`.
  [[nodiscard]] std::vector<CapacityStep> freeFrom(int resource, Time from,
                                                   Time until = kNever) const;

  // Placing by readings of the mode's own calendar, at all of which it is taken to be allowed.
  void add(const Mode& mode, Time reading, int sign);
  [[nodiscard]] Time firstRoom(const Mode& mode, Time first, Time last) const;
  [[nodiscard]] Time lastRoom(const Mode& mode, Time first, Time last) const;

 private:
  [[nodiscard]] Time readingOf(const Mode& mode, Time start) const {
    return readingAt(workingTimeOf(instance_, mode.calendar), start);
  }
  /// `reading` if the use has room there, else one with no room for it anywhere in between.
  [[nodiscard]] Time delayFor(const Mode& mode, const Use& use, Time reading, Time limit) const;
  [[nodiscard]] Time advanceFor(const Mode& mode, const Use& use, Time reading, Time limit) const;
  [[nodiscard]] Time scanOn(const Mode& mode, Time first, Time last) const;
  [[nodiscard]] Time scanBack(const Mode& mode, Time first, Time last) const;
  void count(const Use& use, const WorkingTime* pauses) const;

  const Instance& instance_;
  const std::vector<Amount>& capacities_;
  Effort& effort_;
  std::vector<std::vector<CapacityStep>> steps_;  // By resource, its capacity on its clock.
  std::vector<Profile> profiles_;
};

}  // namespace crewline::engine::heuristic
