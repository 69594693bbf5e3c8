#pragma once

#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

/// What is free of one resource over time, as steps: its cost depends on the number of changes and
/// not on the length of the horizon. Changes near either end are the cheapest.
class Profile {
 public:
  /// All of the capacity is free, up to `ceiling`.
  void reset(const std::vector<CapacityStep>& capacity, Amount ceiling);
  /// Adds `amount`, which is negative for taking, in the periods [begin, end).
  void add(Time begin, Time end, Amount amount);

  /// The first begin, at `from` or later, of `length` periods with `amount` free; else kNever. It
  /// may give up past `limit`, with a begin before which there is no room.
  [[nodiscard]] Time nextRoom(Time from, Time length, Amount amount, Time limit = kNever) const;
  /// The same looking back, with a negative result for none.
  [[nodiscard]] Time previousRoom(Time upTo, Time length, Amount amount, Time limit = 0) const;
  /// The first period of [begin, end) with less than `amount` free; else kNever.
  [[nodiscard]] Time firstShortage(Time begin, Time end, Amount amount) const;
  /// The last such period; else negative.
  [[nodiscard]] Time lastShortage(Time begin, Time end, Amount amount) const;

  [[nodiscard]] int stepCount() const { return count_; }
  [[nodiscard]] int stepAt(Time period) const;
  /// Where a step begins; the first or last for a number beyond them.
  [[nodiscard]] Time beginOf(int step) const;
  [[nodiscard]] Amount freeIn(int step) const { return steps()[step].amount; }
  /// About the step in which the last change began.
  [[nodiscard]] int lastChanged() const { return lastChanged_; }
  /// The steps that were read or moved since this was last called.
  [[nodiscard]] int takeVisits() const;

 private:
  [[nodiscard]] CapacityStep* steps() { return store_.data() + first_; }
  [[nodiscard]] const CapacityStep* steps() const { return store_.data() + first_; }
  void insert(int place, CapacityStep step);
  void erase(int place);

  // Neighbours differ. One more after the last marks the end of time, and room is kept on both
  // sides.
  std::vector<CapacityStep> store_;
  int first_ = 0;
  int count_ = 0;
  int lastChanged_ = 0;
  mutable int lastFound_ = 0;  // The next question is often about the same step.
  mutable int visits_ = 0;
};

}  // namespace crewline::engine
