#include "analysis/restraints.hpp"

#include <algorithm>

namespace crewline {

std::vector<Cause> Restraints::causesOf(int task) {
  const Booking& booking = timetable_.bookings[task];
  const Task& rules = timetable_.project.tasks[task];
  const std::optional<Time> earlier = booking.startUpTo(booking.span.begin - 1, 0);
  if (!earlier) return {{{task, Restraint::FirstStart}}};
  if (*earlier < rules.release) return {{{task, Restraint::Release}}};
  const Span span = booking.spanFrom(*earlier);
  if (span.end > std::min(timetable_.finish, rules.deadline.value_or(timetable_.finish))) {
    return {{{task, Restraint::LongerEarlier}}};
  }
  std::vector<Cause> causes;
  for (const int link : booking.ties) {
    const Tie& tie = timetable_.ties[link];
    const auto spanOf = [&](int end) { return end == task ? span : timetable_.bookings[end].span; };
    if (!tie.holds(spanOf(tie.from), spanOf(tie.to))) {
      causes.push_back({{task, Restraint::Link, link}, tie.otherThan(task)});
    }
  }
  spare_.giveBack(booking, booking.span.begin);
  for (const Need& need : booking.needs) addHolders(task, need, *earlier, causes);
  spare_.take(booking, booking.span.begin);
  return causes;
}

/// Adds those who hold the resource when it would be short, and let go before the task gets it.
void Restraints::addHolders(int task, const Need& need, Time earlier,
                            std::vector<Cause>& causes) const {
  const Booking& booking = timetable_.bookings[task];
  const std::optional<Time> period = spare_.shortageAt(booking, need, earlier);
  if (!period) return;
  const WorkingTime& open = *booking.open;
  const Time served =
      open.openPeriod(open.openBefore(booking.span.begin) + open.openIn(earlier, *period));
  const std::vector<Holding>& holdings = timetable_.holdings[need.resource];
  auto holding = std::partition_point(holdings.begin(), holdings.end(),
                                      [&](const Holding& one) { return one.span.end <= *period; });
  for (; holding != holdings.end() && holding->span.end <= served; ++holding) {
    if (holding->task == task || holding->span.begin > *period) continue;
    causes.push_back({{task, Restraint::Handover, need.resource}, holding->task});
  }
  if (causes.empty()) causes.push_back({{task, Restraint::Shortage, need.resource}});
}

}  // namespace crewline
