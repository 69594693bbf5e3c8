#include "formats/plan/placement.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "crewline/errors.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {
namespace {

bool movable(const Activity& activity) {
  return activity.scheduled() && !activity.actualFinish && !activity.fixed;
}

/// Ids may read differently in another encoding, so only those in ASCII are compared.
bool sameTask(const Activity& activity, const Task& task) {
  const auto isAscii = [](unsigned char byte) { return byte < 0x80; };
  return task.id.starts_with(activity.id) || !std::ranges::all_of(activity.id, isAscii);
}

}  // namespace

Stint Stint::of(const std::vector<Assignment>& parts) {
  if (parts.empty()) return {};
  Stint stint{parts.front().delay, {}, parts.front().calendar};
  if (const std::optional<Seconds> length = parts.back().length)
    stint.end = parts.back().delay + *length;
  return stint;
}

Span Stint::datesIn(const Activity& activity, Span dates, Timing& timing) const {
  const WorkClock& clock = timing.clock(activity.apart.empty() ? activity.calendar : calendar);
  const Moment joins = std::min(dates.end, clock.nextOpen(clock.after(dates.begin, begin)));
  return {joins, end ? std::clamp(clock.after(dates.begin, *end), joins, dates.end) : dates.end};
}

NewDates solvedDates(const Plan& plan, const Project& project, const Result& result) {
  std::unordered_map<std::string_view, Span> solved;
  for (const ScheduledTask& task : result.tasks) solved[task.id] = {task.start, task.finish};
  const auto changed = [] {
    return UnsupportedError(
        "the project no longer has the tasks of the file that it was read from");
  };
  if (!project.timeline) throw changed();
  NewDates dates(plan.activities.size());
  auto task = project.tasks.begin();
  for (std::size_t index = 0; index < dates.size(); ++index) {
    const Activity& activity = plan.activities[index];
    if (!activity.scheduled()) continue;
    if (task == project.tasks.end() || !sameTask(activity, *task)) throw changed();
    const auto periods = solved.find(task->id);
    if (periods == solved.end()) throw UnsupportedError("the result has no dates for " + task->id);
    if (movable(activity)) {
      dates[index] = {secondsAt(*project.timeline, periods->second.begin),
                      secondsAt(*project.timeline, periods->second.end)};
      if (secondsAt(*project.timeline, periods->second.end) >= kLastMoment) {
        throw UnsupportedError("task " + task->id +
                               " finishes after 2199, which the file cannot hold");
      }
    }
    ++task;
  }
  if (!std::all_of(task, project.tasks.end(), [](const Task& rest) { return rest.hidden; })) {
    throw changed();
  }
  return dates;
}

NewDates spannedDates(const Plan& plan, const NewDates& dates) {
  Notes unheard;
  Timing timing(plan);
  NewDates spanned(dates.size());
  for (const Spanner& spanner : spannersOf(plan, unheard)) {
    const Activity& activity = plan.activities[spanner.activity];
    const Moment now = activity.notBefore.value_or(plan.start);
    const Span span = spanOf(spanner, now, [&](Terminal end) {
      const Span own = dates[end.activity].value_or(
          plan.activities[end.activity].stored.value_or(Span{now, now}));
      return timing.clock(end.lagCalendar).after(end.atStart ? own.begin : own.end, end.lag);
    });
    const WorkClock& clock = timing.clock(activity.calendar);
    const Moment start = std::min(span.end, clock.nextOpen(span.begin));
    spanned[spanner.activity] = {start, clock.after(start, clock.between(start, span.end))};
  }
  return spanned;
}

bool movesAnything(const Plan& plan, const NewDates& dates) {
  for (std::size_t index = 0; index < dates.size(); ++index) {
    if (dates[index] && dates[index] != plan.activities[index].stored) return true;
  }
  return false;
}

NewDates earliestDates(const Plan& plan) {
  Plan resolved = plan;
  Notes unheard;
  const std::vector<Span> earliest = resolve(resolved, unheard);
  NewDates dates(plan.activities.size());
  for (std::size_t index = 0; index < dates.size(); ++index) {
    if (movable(plan.activities[index])) dates[index] = earliest[index];
  }
  return dates;
}

std::vector<Moment> recalculatedStarts(const Plan& plan, const NewDates& dates) {
  Plan resolved = plan;
  for (std::size_t index = 0; index < dates.size(); ++index) {
    if (dates[index]) resolved.activities[index].stored = dates[index];
    resolved.activities[index].levelled = true;
  }
  Notes unheard;
  std::vector<Span> spans = resolve(resolved, unheard);
  Timing timing(resolved);
  const LinkOrder order(resolved);
  std::vector<Moment> starts(spans.size());
  for (const int index : order.activities) {
    if (!resolved.activities[index].scheduled()) continue;
    Span driven = timing.earliest(resolved.activities[index]);
    for (const int into : order.linksInto[index]) {
      const Dependency& link = resolved.dependencies[into];
      driven = laterOf(driven, timing.earliest(link, spans[link.from]));
    }
    starts[index] = driven.begin;
    spans[index] = index < std::ssize(dates) ? dates[index].value_or(driven) : driven;
  }
  starts.resize(dates.size());
  return starts;
}

}  // namespace crewline::formats::planner
