#include "analysis/timetable.hpp"

#include <algorithm>

#include "model/demands.hpp"
#include "model/limits.hpp"

namespace crewline {
namespace {

std::vector<Need> needsOf(const ProjectIndex& index, const Mode& mode) {
  std::vector<Need> needs;
  for (const auto& [id, profile] : mode.demands) {
    const int resource = index.resources.find(id);
    if (index.project.resources[resource].type != ResourceType::Renewable) continue;
    const Amount ceiling = ceilingOf(index.project.resources[resource]);
    forEachRun(mode, id, profile, [&](Span worked, Amount amount) {
      needs.push_back({resource, worked, std::min(amount, ceiling)});
    });
  }
  return needs;
}

}  // namespace

Span Booking::stepAround(Time start) const {
  const Steps& steps = mode->duration;
  const auto begun = [start](Step step) { return step.from <= start; };
  const auto next = std::partition_point(steps.begin(), steps.end(), begun);
  return {std::prev(next)->from, next == steps.end() ? WorkingTime::kNever : next->from};
}

Span Booking::spanFrom(Time start) const {
  const Time duration = durationAt(start);
  return {start, duration == 0 ? start : open->timeAfter(open->openBefore(start) + duration)};
}

std::optional<Time> Booking::startFrom(Time time, Time limit) const {
  while (time <= limit) {
    const Time duration = durationAt(time);
    if (duration == 0) return time;
    const Span shift = open->shiftFrom(time);
    const bool begun = shift.begin <= time;
    if (begun && (pausable || time + duration <= shift.end)) return time;
    time = std::min(begun ? shift.end : shift.begin, stepAround(time).end);
  }
  return std::nullopt;
}

std::optional<Time> Booking::startUpTo(Time time, Time limit) const {
  while (time >= limit) {
    const Time duration = durationAt(time);
    if (duration == 0) return time;
    const Span shift = open->shiftUpTo(time);
    const Time first = std::max(shift.begin, stepAround(time).begin);
    const Time last = std::min(time, shift.end - (pausable ? 1 : duration));
    if (last >= std::max(first, limit)) return last;
    time = first - 1;
  }
  return std::nullopt;
}

std::vector<Span> Booking::stretches(const Need& need, Time start) const {
  const Time end = std::min(need.worked.end, durationAt(start));
  if (end <= need.worked.begin) return {};
  const Time before = open->openBefore(start);
  return open->shiftsIn(open->openPeriod(before + need.worked.begin),
                        open->timeAfter(before + end));
}

bool Tie::holds(Span first, Span second) const {
  const Time tail = leavesFromStart(link->type) ? first.begin : first.end;
  const Time head = arrivesAtStart(link->type) ? second.begin : second.end;
  const Time distance = link->lagCalendar ? lagTime->openIn(tail, head) : head - tail;
  if (link->maxLag && distance > *link->maxLag) return false;
  return link->lag == 0 ? head >= tail : distance >= link->lag;
}

Timetable::Timetable(ProjectIndex& index, const std::vector<ScheduledTask>& schedule)
    : project(index.project), bookings(project.tasks.size()) {
  const std::vector<PlacedTask> placed = placedTasks(index, schedule);
  for (const PlacedTask& entry : placed) {
    const Task& task = project.tasks[entry.task];
    const Mode& mode = task.modes[entry.mode];
    bookings[entry.task] = {&mode, &index.workingTime(task, mode), task.pausable, entry.span,
                            needsOf(index, mode)};
    finish = std::max(finish, entry.span.end);
  }
  ties.reserve(project.links.size());
  for (const Link& link : project.links) {
    const Tie tie{&link, index.tasks.find(link.from), index.tasks.find(link.to),
                  &index.calendar(link.lagCalendar)};
    for (const int task : {tie.from, tie.to}) {
      bookings[task].ties.push_back(static_cast<int>(ties.size()));
    }
    ties.push_back(tie);
  }
  loads = loadsOf(index, placed);
  holdings = holdingsOf(index, placed, Count::Levelled);
  hammocks = placedHammocks(index, placed);
  for (std::vector<Holding>& held : holdings) {
    std::stable_sort(held.begin(), held.end(),
                     [](const Holding& a, const Holding& b) { return a.span.end < b.span.end; });
  }
}

}  // namespace crewline
