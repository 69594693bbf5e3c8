#pragma once

#include <cstdint>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// A set of open periods that answers in logarithmic time, however far ahead the question lies.
/// It stores its shifts up to the end of the first repetition, never one entry a period.
class WorkingTime {
 public:
  /// Later than any valid time; the answer when no such period exists.
  static constexpr Time kNever = Time{1} << 60;

  /// Always open.
  WorkingTime();
  explicit WorkingTime(const Calendar& calendar);

  /// Where both are open. Throws InputError if that takes too many shifts to describe.
  [[nodiscard]] WorkingTime overlap(const WorkingTime& other) const;
  /// The same with `unit` periods counted as one; `unit` must divide `granularity()`.
  [[nodiscard]] WorkingTime coarsened(Time unit) const;

  [[nodiscard]] bool alwaysOpen() const;
  [[nodiscard]] bool isOpen(Time period) const { return shiftFrom(period).begin <= period; }
  /// The number of open periods in [0, time).
  [[nodiscard]] Time openBefore(Time time) const;
  [[nodiscard]] Time openIn(Time begin, Time end) const {
    return openBefore(end) - openBefore(begin);
  }
  /// The open period that has `index` open periods before it, or kNever.
  [[nodiscard]] Time openPeriod(Time index) const;
  /// The earliest time with `count` open periods before it, or kNever.
  [[nodiscard]] Time timeAfter(Time count) const;

  /// The whole shift that holds `period`, else the next; {kNever, kNever} if none is left.
  [[nodiscard]] Span shiftFrom(Time period) const;
  /// The whole shift that holds `period`, else the previous; {0, 0} if there is none.
  [[nodiscard]] Span shiftUpTo(Time period) const;
  /// The shifts cut to [begin, end).
  [[nodiscard]] std::vector<Span> shiftsIn(Time begin, Time end) const;

  /// From `repeatsFrom()` on, the set repeats every `period()`.
  [[nodiscard]] Time repeatsFrom() const { return repeatsFrom_; }
  [[nodiscard]] Time period() const { return period_; }
  /// The number of shifts up to the end of the first repetition.
  [[nodiscard]] std::int64_t storedShifts() const { return std::ssize(shifts_); }
  [[nodiscard]] Time longestShift() const { return longestShift_; }
  /// The greatest common divisor of all shift boundaries; 0 if there are none.
  [[nodiscard]] Time granularity() const;

  bool operator==(const WorkingTime&) const = default;

 private:
  /// `shifts` are sorted, apart, and complete up to repeatsFrom + period.
  WorkingTime(std::vector<Span> shifts, Time repeatsFrom, Time period);

  [[nodiscard]] Span shiftAround(Time openPeriod) const;
  /// The first stored shift that ends after `time`.
  [[nodiscard]] std::size_t indexAt(Time time) const;
  [[nodiscard]] Time storedOpenBefore(Time time) const;
  [[nodiscard]] Time storedEnd() const { return repeatsFrom_ + period_; }

  std::vector<Span> shifts_;
  std::vector<Time> openBeforeShift_;  // One longer than shifts_.
  Time repeatsFrom_ = 0;
  Time period_ = 1;
  Time openPerPeriod_ = 0;
  Time longestShift_ = 0;
};

}  // namespace crewline
