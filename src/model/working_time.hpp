#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// A set of open periods that answers in near-constant time, however far ahead the question lies.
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
  /// Where either is open; nothing if that takes too many shifts to be worth describing.
  [[nodiscard]] std::optional<WorkingTime> united(const WorkingTime& other) const;
  /// This set where only the open periods of `clock` are counted; nothing likewise.
  [[nodiscard]] std::optional<WorkingTime> onClock(const WorkingTime& clock) const;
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
  /// The number of those that reach into the repetition.
  [[nodiscard]] std::int64_t repeatingShifts() const {
    return storedShifts() - static_cast<std::int64_t>(indexAt(repeatsFrom_));
  }
  [[nodiscard]] Time longestShift() const { return longestShift_; }
  /// The greatest common divisor of all shift boundaries; 0 if there are none.
  [[nodiscard]] Time granularity() const;

  bool operator==(const WorkingTime&) const = default;

 private:
  /// `shifts` are sorted, apart, and complete up to repeatsFrom + period.
  WorkingTime(std::vector<Span> shifts, Time repeatsFrom, Time period);

  /// Narrows a search among ascending keys to those that share the sought one's high bits.
  struct Directory {
    int lowBits = 0;
    std::vector<std::int32_t> keysBelow;  // By high bits, how many keys lie below that range.

    template <typename Key>
    void fill(std::size_t count, Key keyOf);
    /// The number of keys up to and including `value`.
    template <typename Key>
    [[nodiscard]] std::size_t countUpTo(Time value, Key keyOf) const;
    bool operator==(const Directory&) const = default;
  };

  /// The end of the first common repetition; nothing if too many shifts lie before it.
  [[nodiscard]] std::optional<Time> commonEnd(const WorkingTime& other) const;
  void fillDirectories();
  [[nodiscard]] Span shiftAround(Time openPeriod) const;
  /// The first stored shift that ends after `time`.
  [[nodiscard]] std::size_t indexAt(Time time) const;
  [[nodiscard]] Time storedOpenBefore(Time time) const;
  [[nodiscard]] Time storedEnd() const { return repeatsFrom_ + period_; }

  std::vector<Span> shifts_;
  std::vector<Time> openBeforeShift_;  // One longer than shifts_.
  Directory byEnd_;
  Directory byOpenPeriods_;
  Time repeatsFrom_ = 0;
  Time period_ = 1;
  Time openPerPeriod_ = 0;
  Time longestShift_ = 0;
};

}  // namespace crewline
