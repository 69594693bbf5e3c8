#include "analysis/analysis.hpp"

#include <algorithm>

#include "analysis/late_dates.hpp"
#include "crewline/check.hpp"
#include "crewline/errors.hpp"

namespace crewline {
namespace {

/// Float and the chain mean nothing for a schedule that already breaks a rule.
const Project& checkedProject(const Project& project, const Result& result) {
  const std::vector<Rule> broken = check(project, result);
  if (!broken.empty()) throw InputError("the result fails its check: " + broken.front().text);
  return project;
}

}  // namespace

Analysis::Analysis(const Project& analysed, const Result& result)
    : project(checkedProject(analysed, result)),
      index(project),
      timetable(index, result.tasks),
      units(index),
      late(lateDates(timetable)),
      rows(outlineOf(timetable)),
      stored(compareWithStored(index, timetable)),
      shown{0, timetable.finish} {
  floats.reserve(late.size());
  for (std::size_t task = 0; task < late.size(); ++task) {
    const Booking& booking = timetable.bookings[task];
    floats.push_back(booking.open->openIn(booking.span.begin, late[task].begin));
  }
  chain = criticalChain(timetable, floats);
  const auto show = [this](Span span) {
    shown = {std::min(shown.begin, span.begin), std::max(shown.end, span.end)};
  };
  for (const OutlineRow& row : rows) {
    show(row.span);
    if (row.task == OutlineRow::kHeading || !stored.moves[row.task]) continue;
    show(project.tasks[row.task].stored.value_or(row.span));
  }
}

bool Analysis::isToDo(int task) const {
  return !project.tasks[task].hidden && !project.tasks[task].actualFinish;
}

}  // namespace crewline
