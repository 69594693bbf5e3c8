#include "analysis/stored_dates.hpp"

#include <algorithm>

#include "crewline/check.hpp"

namespace crewline {
namespace {

/// Friday evening and Monday morning are one date to a planner.
bool isSameDate(const WorkingTime& open, Time first, Time second) {
  if (first < 0 || second < 0) return first == second;
  return open.openBefore(first) == open.openBefore(second);
}

std::optional<Time> moveOf(const Booking& booking, Span stored, bool started) {
  const Span span = booking.span;
  if (!started && !isSameDate(*booking.open, span.begin, stored.begin)) {
    return span.begin - stored.begin;
  }
  if (!isSameDate(*booking.open, span.end, stored.end)) return span.end - stored.end;
  return std::nullopt;
}

}  // namespace

StoredDates compareWithStored(ProjectIndex& index, const Timetable& timetable) {
  const Project& project = index.project;
  StoredDates stored;
  stored.moves.resize(project.tasks.size());
  for (std::size_t position = 0; position < project.tasks.size(); ++position) {
    const Task& task = project.tasks[position];
    if (task.hidden || task.actualFinish) continue;
    if (!task.stored) {
      stored.complete = false;
      continue;
    }
    stored.finish = std::max(stored.finish.value_or(task.stored->end), task.stored->end);
    stored.moves[position] =
        moveOf(timetable.bookings[position], *task.stored, task.actualStart.has_value());
  }
  if (stored.finish) {
    stored.loads = loadsOf(index, storedTasks(index));
    stored.faults = checkStoredDates(project);
  }
  return stored;
}

}  // namespace crewline
