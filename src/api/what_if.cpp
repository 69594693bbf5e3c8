#include "api/what_if.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "analysis/work_units.hpp"
#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/calendar_table.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::api {
namespace {

namespace planner = formats::planner;
namespace tables = formats::tables;

/// Hours on some weekdays, or on one date.
struct AddedShift {
  std::bitset<7> weekdays;
  std::optional<Seconds> date;
  Span hours;  ///< After midnight; a night shift ends on the next day.
};

AddedShift shiftIn(const std::string& text) {
  const std::string plain = tables::folded(tables::plainSigns(text));
  for (std::size_t gap = 0; (gap = plain.find(' ', gap + 1)) != std::string::npos;) {
    const std::string days = plain.substr(0, gap);
    const std::optional<Span> hours = tables::shiftNamed(plain.substr(gap + 1));
    const AddedShift shift{tables::weekdaysOf(days), parseDateTime(days), hours.value_or(Span{})};
    if (hours && (shift.weekdays.any() || (shift.date && *shift.date % planner::kDay == 0)))
      return shift;
  }
  throw InputError(formats::inQuotes(text) +
                   R"( is not a shift such as "Sun 07:00-17:00", "Mon-Fri 18:00-06:00" or )"
                   R"("2027-03-14 07:00-12:00")");
}

/// The whole periods of the shift on one day; all of that day where periods are days.
Span periodsOn(const Timeline& timeline, Seconds midnight, Span hours) {
  if (timeline.periodSeconds >= planner::kDay) {
    const Time day = periodFrom(timeline, midnight);
    return {day, day + 1};
  }
  return {periodFrom(timeline, midnight + hours.begin), periodAt(timeline, midnight + hours.end)};
}

/// Sorted, cut to [0, end), and with those that touch joined.
void tidySpans(std::vector<Span>& spans, Time end) {
  std::ranges::sort(spans, {}, &Span::begin);
  std::vector<Span> joined;
  for (const Span span : spans) {
    const Span cut{std::max<Time>(0, span.begin), std::min(end, span.end)};
    if (cut.begin >= cut.end) continue;
    if (joined.empty() || joined.back().end < cut.begin) joined.push_back(cut);
    joined.back().end = std::max(joined.back().end, cut.end);
  }
  spans = std::move(joined);
}

void addShiftTo(Calendar& calendar, const Timeline& timeline, const AddedShift& shift) {
  if (shift.date) {
    calendar.opened.push_back(periodsOn(timeline, *shift.date, shift.hours));
    tidySpans(calendar.opened, limits::kTime);
    return;
  }
  const Time week = planner::kWeek / timeline.periodSeconds;
  tidySpans(calendar.shifts, calendar.period.value_or(limits::kTime));
  const std::vector<Span> own = calendar.shifts;
  Time end = own.empty() ? 0 : own.back().end;
  Time repeats = 1;
  if (calendar.period) {
    end = std::lcm(*calendar.period, week);
    repeats = end / *calendar.period;
  }
  if (end > limits::kTime || repeats * std::ssize(own) + 7 * (end / week) > limits::kShifts) {
    throw InputError(fmt::format("the calendar {} is too long to take a weekly shift",
                                 formats::inQuotes(calendar.id)));
  }
  for (Time from = end / repeats; from < end; from += end / repeats) {
    for (const Span span : own) calendar.shifts.push_back({from + span.begin, from + span.end});
  }
  if (calendar.period) calendar.period = end;
  for (Seconds midnight = planner::floorTo(timeline.start, planner::kDay) - planner::kDay;
       periodAt(timeline, midnight) < end; midnight += planner::kDay) {
    if (shift.weekdays[planner::weekdayOf(midnight)])
      calendar.shifts.push_back(periodsOn(timeline, midnight, shift.hours));
  }
  tidySpans(calendar.shifts, end);
}

/// The calendars of working time with that id or name, in any letter case, or all for "*".
std::set<std::string> calendarsCalled(const Project& project, const std::string& word) {
  std::set<std::string> leave;
  for (const Task& task : project.tasks) {
    for (const Mode& mode : task.modes) {
      if (mode.avoids) leave.insert(*mode.avoids);
    }
  }
  std::set<std::string> found;
  std::vector<std::string> known;
  for (const Calendar& calendar : project.calendars) {
    if (leave.contains(calendar.id)) continue;
    if (calendar.id == word) return {word};
    if (word == "*" || tables::folded(calendar.id) == tables::folded(word) ||
        tables::folded(calendar.name) == tables::folded(word))
      found.insert(calendar.id);
    if (!calendar.id.ends_with(planner::kEarlySuffix)) known.push_back(calendar.id);
  }
  if (!found.empty()) return found;
  if (known.empty()) throw InputError("no shift can be added: the project works round the clock");
  throw InputError(fmt::format("no calendar is called {}; work is done in {}",
                               formats::inQuotes(word), tables::someOf(known)));
}

/// The same steps with `from` as period 0.
void rebase(Steps& steps, Time from) {
  for (Step& step : steps) step.from = step.from == 0 ? 0 : std::max<Time>(0, step.from - from);
  while (steps.size() > 1 && steps[1].from == 0) steps.erase(steps.begin());
}

void rebase(Calendar& calendar, Time from) {
  const auto move = [](std::vector<Span>& spans, Time by, Time end) {
    for (Span& span : spans) span = {span.begin - by, span.end - by};
    tidySpans(spans, end);
  };
  move(calendar.closed, from, limits::kTime);
  move(calendar.opened, from, limits::kTime);
  if (!calendar.period) return move(calendar.shifts, from, limits::kTime);
  const Time period = *calendar.period;
  tidySpans(calendar.shifts, period);
  for (const Span span : std::vector(calendar.shifts))
    calendar.shifts.push_back({span.begin + period, span.end + period});
  move(calendar.shifts, from - planner::floorTo(from, period), period);
}

void rebase(Task& task, Time from) {
  if (task.release > 0) task.release = std::max<Time>(0, task.release - from);
  if (task.deadline) task.deadline = std::max<Time>(0, *task.deadline - from);
  for (std::optional<Time>* time : {&task.due, &task.actualStart, &task.actualFinish}) {
    if (*time) **time -= from;
  }
  if (task.stored) task.stored = Span{task.stored->begin - from, task.stored->end - from};
  const auto isPast = [from](const Mode& mode) { return mode.onlyStart && *mode.onlyStart < from; };
  if (std::ranges::any_of(task.modes, isPast)) {
    throw InputError(fmt::format("the task {} has a mode that must start before the new start",
                                 formats::inQuotes(task.id)));
  }
  for (Mode& mode : task.modes) {
    rebase(mode.duration, from);
    if (mode.onlyStart) *mode.onlyStart -= from;
  }
}

}  // namespace

void addShift(Project& project, const std::string& calendar, const std::string& shift,
              const WarningHandler& warn) {
  const AddedShift added = shiftIn(shift);
  if (!project.timeline || planner::kDay % project.timeline->periodSeconds != 0)
    throw InputError("a shift can be added only to a project with dates, whose periods make a day");
  validate(project);
  const Timeline timeline = *project.timeline;
  const Span sample =
      periodsOn(timeline, planner::floorTo(timeline.start, planner::kDay), added.hours);
  if (sample.begin >= sample.end)
    throw InputError("the shift " + formats::inQuotes(shift) + " holds no whole period");
  if ((sample.end - sample.begin) * timeline.periodSeconds < added.hours.end - added.hours.begin) {
    warn(fmt::format("the shift {} was cut to the project's whole periods, of {} minutes",
                     formats::inQuotes(shift), static_cast<double>(timeline.periodSeconds) / 60));
  }
  const std::set<std::string> chosen = calendarsCalled(project, calendar);
  for (Calendar& one : project.calendars) {
    const bool early = one.id.ends_with(planner::kEarlySuffix);
    if (!chosen.contains(one.id) &&
        !(early && chosen.contains(one.id.substr(0, one.id.size() - planner::kEarlySuffix.size()))))
      continue;
    addShiftTo(one, {timeline.start + (early ? timeline.periodSeconds : 0), timeline.periodSeconds},
               added);
  }
}

void extendTask(Project& project, const std::string& id, const std::string& length) {
  validate(project);
  ProjectIndex index(project);
  const int at = index.tasks.find(id);
  const std::string task = formats::inQuotes(id);
  if (at == IdIndex::kAbsent)
    throw InputError(fmt::format("no task has the id {}{}", task, index.tasks.suggestionFor(id)));
  Task& extended = project.tasks[at];
  if (extended.actualFinish) throw InputError("the task " + task + " has finished");

  const std::size_t digits = std::min(length.size(), length.find_first_not_of("0123456789."));
  const std::optional<double> count = tables::wholly<double>(length.substr(0, digits));
  const std::string word = tables::keyOf(length.substr(digits));
  const std::optional<tables::TimeUnit> unit =
      digits == length.size() ? tables::TimeUnit{tables::TimeUnit::Period} : tables::timeUnit(word);
  if (!count || !unit || unit->elapsed || unit->kind > tables::TimeUnit::Day ||
      (unit->kind != tables::TimeUnit::Period && !project.timeline)) {
    throw InputError(fmt::format("{} is not a number of periods{}", formats::inQuotes(length),
                                 project.timeline
                                     ? R"(, nor a length such as "2d", "4h" or "30min")"
                                     : ", which a project without dates needs"));
  }
  const WorkUnits units(index);
  const auto period = static_cast<double>(project.timeline.value_or(Timeline{}).periodSeconds);
  for (Mode& mode : extended.modes) {
    const std::array<double, 4> seconds{
        period, 60, 3600,
        static_cast<double>(units.secondsInDay(index.workingTime(extended, mode)))};
    const double periods =
        std::min<double>(limits::kTime, *count * seconds.at(unit->kind) / period);
    for (Step& step : mode.duration) step.value += static_cast<Time>(std::ceil(periods - 1e-9));
  }
}

void moveStart(Project& project, const std::string& date) {
  validate(project);
  const Time from = startFrom(*project.timeline, date);
  project.timeline->start += from * project.timeline->periodSeconds;
  if (project.horizon) project.horizon = std::max<Time>(0, *project.horizon - from);
  for (Calendar& calendar : project.calendars) rebase(calendar, from);
  for (Task& task : project.tasks) rebase(task, from);
  for (Resource& resource : project.resources) {
    rebase(resource.capacity, from);
    rebase(resource.forcedLoad, from);
  }
}

}  // namespace crewline::api
