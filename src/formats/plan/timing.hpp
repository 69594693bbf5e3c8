#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "formats/plan/plan.hpp"
#include "model/loads.hpp"
#include "model/working_time.hpp"

namespace crewline::formats::planner {

/// The dates that a plan may hold: 1900-01-01 up to 2200-01-01.
constexpr Moment kFirstMoment = -2'208'988'800;
constexpr Moment kLastMoment = 7'258'118'400;
/// The longest duration or lag: 100 years.
constexpr Seconds kLongestTime = 36'525 * kDay;

constexpr LinkType linkBetween(bool isFromStart, bool isToStart) {
  if (isFromStart) return isToStart ? LinkType::StartStart : LinkType::StartFinish;
  return isToStart ? LinkType::FinishStart : LinkType::FinishFinish;
}

constexpr bool isNotAfter(const Constraint& constraint) {
  return constraint.kind == Constraint::StartNotAfter ||
         constraint.kind == Constraint::FinishNotAfter;
}

/// Date arithmetic in working time. An answer that does not exist is kLastMoment.
class WorkClock {
 public:
  /// `open` counts ticks from `origin`, before which nothing is open.
  WorkClock(WorkingTime open, Moment origin) : open_(std::move(open)), origin_(origin) {}

  /// `moment` itself if work goes on just after it.
  [[nodiscard]] Moment nextOpen(Moment moment) const { return startBefore(moment, 0); }
  /// The first moment that is `work`, which may be negative, after `moment`.
  [[nodiscard]] Moment after(Moment moment, Seconds work) const;
  /// The open moment that leaves `work` to do until `finish`.
  [[nodiscard]] Moment startBefore(Moment finish, Seconds work) const;
  [[nodiscard]] Seconds between(Moment from, Moment to) const { return count(to) - count(from); }
  [[nodiscard]] std::vector<Span> shiftsIn(Span span) const;

 private:
  [[nodiscard]] Time ticksTo(Moment moment) const;
  [[nodiscard]] Seconds count(Moment moment) const;

  WorkingTime open_;
  Moment origin_;
};

/// Places a plan's activities as planning tools do: the end of one shift and the beginning of the
/// next are the same point of working time. The plan must outlive it and not change its calendars.
class Timing {
 public:
  explicit Timing(const Plan& plan) : plan_(plan) {}

  const WorkClock& clock(std::optional<int> calendar);
  const WorkClock& clock(const Activity& activity, const Method& method);

  /// The first dates that the plan's start and the activity's own constraints allow. With several
  /// methods, here and below, each end is the earliest that any of them gives.
  Span earliest(const Activity& activity);
  /// The first dates that `link` allows its successor, given its predecessor's.
  Span earliest(const Dependency& link, Span predecessor);
  /// The last start that keeps a NotAfter constraint.
  Moment latestStart(const Activity& activity, const Constraint& constraint);
  /// The last start that keeps all those that beat links; kLastMoment without any. Due dates count
  /// only if asked for.
  Moment mandatoryStart(const Activity& activity, bool withDueDates = false);
  /// The dates of an activity that starts, or else finishes, as soon as it can from `moment` on.
  Span placed(const Activity& activity, Moment moment, bool byStart = true);

 private:
  const WorkClock& clock(const std::set<int>& calendars);

  const Plan& plan_;
  std::map<std::set<int>, WorkClock> clocks_;
  std::int64_t shifts_ = 0;  // That the clocks hold.
};

constexpr Span laterOf(Span first, Span second) {
  return {std::max(first.begin, second.begin), std::max(first.end, second.end)};
}

/// From the first of the ends that start it, or from `now` without any, to the last that finishes
/// it. They lie at timeOf(end).
template <typename TimeOf>
Span spanOf(const Spanner& spanner, Moment now, TimeOf timeOf) {
  Span span{spanner.from.empty() ? now : kLastMoment, kFirstMoment};
  for (const Terminal end : spanner.from) span.begin = std::min<Moment>(span.begin, timeOf(end));
  for (const Terminal end : spanner.to) span.end = std::max<Moment>(span.end, timeOf(end));
  return {span.begin, std::max(span.begin, span.end)};
}

/// A plan's links by successor, and its activities with predecessors first. Those on or behind a
/// loop of links come last, by their stored starts.
struct LinkOrder {
  explicit LinkOrder(const Plan& plan);

  std::vector<std::vector<int>> linksInto;
  std::vector<int> activities;
  std::vector<int> places;  ///< By activity, in that order.
};

}  // namespace crewline::formats::planner
