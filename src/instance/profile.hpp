#pragma once

#include <vector>

#include "instance/instance.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {

/// What is free of one resource over time, as steps: its cost depends on the number of changes and
/// not on the length of the horizon.
class Profile {
 public:
  /// All of the resource is free, up to `ceiling`.
  void reset(const Resource& resource, Amount ceiling);
  /// Adds `amount`, which is negative for taking, in the periods [begin, end).
  void add(Time begin, Time end, Amount amount);

  /// The first begin, at `from` or later, of `length` periods with `amount` free; else kNever.
  [[nodiscard]] Time nextRoom(Time from, Time length, Amount amount) const;
  /// The last begin, at `upTo` or earlier, of `length` periods with `amount` free; else negative.
  [[nodiscard]] Time previousRoom(Time upTo, Time length, Amount amount) const;
  /// The first period of [begin, end) with less than `amount` free; else kNever.
  [[nodiscard]] Time firstShortage(Time begin, Time end, Amount amount) const;

  [[nodiscard]] int stepCount() const { return static_cast<int>(steps_.size()) - 1; }

 private:
  [[nodiscard]] int stepAt(Time period) const;

  std::vector<CapacityStep> steps_;  // Neighbours differ. The last only marks the end of time.
};

}  // namespace crewline::engine
