#pragma once

#include <optional>
#include <vector>

#include "instance/clocks.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine {

/// Cuts out of an instance the periods in which nothing can work. With one calendar none is left.
///
/// A reading of the clock stands for a whole pause: work finishes at its beginning, starts at its
/// end, and a milestone may lie anywhere in it. The two instances have the same schedules unless
/// some rule can tell those times apart.
class WorkingClock {
 public:
  /// Nothing if a rule can, or if there is nothing to cut. The instance must outlive it.
  static std::optional<WorkingClock> of(const Instance& instance);

  /// The instance on this clock, with the same tasks, modes, arcs and resources.
  [[nodiscard]] Instance instance() const;

  /// The reading at which a task that starts at this time starts.
  [[nodiscard]] Time startReading(int task, Time start) const;
  /// With every milestone as early in its pause as its links and release allow.
  [[nodiscard]] Schedule restore(Schedule schedule) const;
  [[nodiscard]] Time restoreMakespan(Time reading) const;
  /// The least reading whose restored makespan is this time or later.
  [[nodiscard]] Time leastMakespanReading(Time time) const;

 private:
  enum class Kind : std::uint8_t {
    Job,
    Milestone,
    /// One period without resources, just before the clock's open ones: what readers put before a
    /// milestone that waits for working time. It becomes a milestone at the end of a pause.
    Gate,
  };

  explicit WorkingClock(const Instance& instance);

  bool chooseClock();
  [[nodiscard]] bool opensJustBefore(int calendar) const;
  bool pausesAreAlike();
  [[nodiscard]] bool gatesLeadToWork() const;

  const Instance* original_;
  TaskOrder order_;
  std::vector<Kind> kinds_;
  SharedTime clock_;
  std::vector<SharedTime>
      calendars_;                   // By calendar that matters, on the clock; null if always open.
  std::vector<Time> gateReleases_;  // By task, if there are gates.
  Time lastMilestoneRelease_ = 0;
};

}  // namespace crewline::engine
