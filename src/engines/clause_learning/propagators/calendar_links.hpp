#pragma once

#include <optional>
#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// What a term counts: plain time, or the readings of a clock at which work starts or finishes.
struct Dial {
  const WorkingTime* clock = nullptr;
  End end = End::Start;
  Time unit = 1;  ///< The readings in one step of the term.
};

Time timeOn(Dial dial, Time steps);

/// `condition` implies to >= f(from), for a rising function f that a calendar defines.
struct CalendarLink {
  Term from;
  Term to;
  int calendar = 0;
  /// At least this many more open periods lie before `to` than before `from`. Without it, `from` is
  /// a finish and `to` a start in the same shift.
  std::optional<Time> workingLag;
  Lit condition = kTrue;
  Dial fromDial;
  Dial toDial;
};

/// Shifts, pauses, lags in working time, and links from one clock to another. The inverse of f
/// gives both the backward direction and the weakest explanation.
class CalendarLinks : public Propagator {
 public:
  CalendarLinks(const Instance& instance, std::vector<CalendarLink> links)
      : instance_(instance), links_(std::move(links)) {}

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;

 private:
  enum Kind : int { kPushTo, kPullFrom, kDeny };

  [[nodiscard]] Time earliestTo(const CalendarLink& link, Time from) const;
  [[nodiscard]] Time latestFrom(const CalendarLink& link, Time to) const;

  const Instance& instance_;
  std::vector<CalendarLink> links_;
};

}  // namespace crewline::engine::clause_learning
