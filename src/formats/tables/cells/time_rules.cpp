#include "formats/tables/cells/time_rules.hpp"

#include <algorithm>
#include <cmath>

#include "crewline/errors.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/cells/working_week.hpp"
#include "formats/tables/layout/calendar_table.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {

using planner::kDay;
using planner::kHour;

TimeRules::TimeRules(const Book& book, const NumberReader& numbers, bool lagsHaveUnits,
                     const Input& input, planner::Plan& plan, planner::Notes& notes)
    : book_(book),
      numbers_(numbers),
      input_(input),
      plan_(plan),
      notes_(notes),
      dates_(book, input.options),
      timing_(plan) {
  dated_ = speaksOfTime(lagsHaveUnits);
  if (!dated_) return;
  chooseCalendars();
  measureDays();
  const TypedDate start = chooseStart();
  plan.start = start.moment;
  if (start.hasTime || !projectCalendar_) return;
  // A project that is to start on a day starts with that day's first shift.
  Seconds firstShift = kDay;
  for (const planner::WorkCalendar& calendar : plan.calendars) {
    const planner::WorkDay& day = planner::shiftsOn(calendar, start.moment);
    if (!day.empty()) firstShift = std::min(firstShift, day.front().begin);
  }
  plan.start += firstShift % kDay;
}

bool TimeRules::speaksOfTime(bool lagsHaveUnits) const {
  const std::vector<Entry> durations = book_.entries({Field::Duration});
  const auto unit = durations.empty() ? std::nullopt : timeUnit(durations.front().column->unit);
  if (unit && unit->kind == TimeUnit::Period) {
    if (input_.options.start) input_.warn("ignored the start date, since the table counts periods");
    return false;
  }
  if (lagsHaveUnits || input_.options.start || book_.setting(Setting::StatusDate).given() ||
      !book_.entries({Field::Unit}).empty() || book_.setting(Setting::Start).given() ||
      !book_.records(Subject::Calendars).empty()) {
    return true;
  }
  const auto isNotWholePeriods = [this](const Entry& entry) {
    const std::optional<Length> length =
        numbers_.length(entry, likeliestOfThree(entry.text()).value_or(entry.text()));
    return length && (length->hasUnit || length->plain != std::floor(length->plain));
  };
  std::vector<Entry> moments =
      book_.entries({Field::Start, Field::Finish, Field::Release, Field::Deadline, Field::Due,
                     Field::ConstraintDate, Field::From, Field::ActualStart, Field::ActualFinish});
  if (const Entry horizon = book_.setting(Setting::Horizon); horizon.given())
    moments.push_back(horizon);
  return unit || std::any_of(durations.begin(), durations.end(), isNotWholePeriods) ||
         std::any_of(moments.begin(), moments.end(), [&](const Entry& entry) {
           return dates_.date(entry) || isNotWholePeriods(entry);
         });
}

std::vector<DatedRow> TimeRules::datedRows() const {
  std::vector<DatedRow> rows;
  for (const Record& record : book_.records(Subject::Tasks)) {
    const auto dateIn = [this](const Entry& entry) {
      const std::optional<TypedDate> date = entry.given() ? dates_.date(entry) : std::nullopt;
      return date && date->moment >= planner::kFirstMoment && date->moment < planner::kLastMoment
                 ? date
                 : std::nullopt;
    };
    const std::optional<TypedDate> start = dateIn(record[Field::Start]);
    const Entry duration = record[Field::Duration];
    if (!start || record[Field::Calendar].given()) continue;
    DatedRow row{*start, dateIn(record[Field::Finish])};
    if (duration.given()) {
      const Length length = numbers_.length(duration, record[Field::Unit]);
      if (length.elapsed || length.weeks != 0 || (length.seconds != 0 && length.days != 0))
        continue;
      (length.seconds != 0 ? row.hours : row.days) =
          length.seconds / kHour + length.days + length.plain;
    }
    rows.push_back(row);
  }
  return rows;
}

void TimeRules::chooseCalendars() {
  plan_.calendars = readCalendars(book_, dates_);
  if (plan_.calendars.empty()) plan_.calendars.push_back(weekShownBy(datedRows()));
  for (int index = 0; index < std::ssize(plan_.calendars); ++index) {
    calendarNames_.addId(plan_.calendars[index].name, index);
  }
  const Entry chosen = book_.setting(Setting::Calendar);
  projectCalendar_ = calendar(chosen, calendarNames_.find(chosen, "Standard").value_or(0));
  if (projectCalendar_ && book_.records(Subject::Calendars).empty()) {
    const bool standard = plan_.calendars[0].week == planner::standardCalendar().week;
    input_.warn(std::string("read no calendar table; ") +
                (standard ? "assumed " : "took the working week from the dates: ") +
                describeWeek(plan_.calendars[0]));
  }
}

void TimeRules::measureDays() {
  if (projectCalendar_ && planner::hasWeeklyWork(plan_.calendars[*projectCalendar_])) {
    daySeconds_ = weekSeconds_ = 0;
    for (const planner::WorkDay& day : plan_.calendars[*projectCalendar_].week) {
      double seconds = 0;
      for (const Span shift : day) seconds += static_cast<double>(shift.end - shift.begin);
      daySeconds_ = std::max(daySeconds_, seconds);
      weekSeconds_ += seconds;
    }
  }
  if (const Entry entry = book_.setting(Setting::HoursPerDay); entry.given()) {
    const double hours = numbers_.number(entry, entry.text()).value_or(0);
    if (hours <= 0 || hours > 24)
      entry.fail(inQuotes(entry.text()) + " is not above 0 and up to 24");
    weekSeconds_ *= hours * kHour / daySeconds_;
    daySeconds_ = hours * kHour;
  }
}

TypedDate TimeRules::chooseStart() const {
  if (const std::optional<std::string>& start = input_.options.start) {
    const std::optional<Seconds> moment = parseDateTime(*start);
    if (!moment)
      throw InputError("the start must be a date such as 2027-03-01, not " + inQuotes(*start));
    return {*moment, start->find(':') != std::string::npos};
  }
  for (const Setting setting : {Setting::StatusDate, Setting::Start}) {
    const Entry entry = book_.setting(setting);
    if (!entry.given()) continue;
    if (const std::optional<TypedDate> date = dates_.date(entry)) return *date;
    entry.fail(inQuotes(entry.text()) + " is not a date such as 2027-03-01");
  }
  const auto earliest = [this](std::initializer_list<Field> fields) {
    std::optional<TypedDate> first;
    for (const Entry& entry : book_.entries(fields)) {
      const std::optional<TypedDate> date = dates_.date(entry);
      if (date && (!first || date->moment < first->moment)) first = date;
    }
    return first;
  };
  if (const auto first = earliest({Field::Start, Field::ActualStart})) return *first;
  if (const auto first = earliest({Field::Release})) {
    input_.warn("the table has no start date; assumed its earliest release, " +
                dateCell(first->moment).text + "; --start DATE sets another");
    return *first;
  }
  const Entry horizon = book_.setting(Setting::Horizon);
  const bool horizonIsDate = (horizon.given() && dates_.date(horizon)) ||
                             parseDateTime(input_.options.horizon.value_or(""));
  if (horizonIsDate ||
      earliest({Field::Deadline, Field::Due, Field::ConstraintDate, Field::From})) {
    throw InputError(input_.path +
                     ": there are dates to keep but no start date; give --start DATE, or a row "
                     R"("Start date" above the header)");
  }
  // A fixed day, so that the same file always gives the same result.
  input_.warn("the table has no start date; assumed Monday 2024-01-01; --start DATE sets another");
  return {secondsOf({2024, 1, 1}).value_or(0), false};
}

void TimeRules::noteUnusedCalendars() const {
  for (int index = 0; index < std::ssize(plan_.calendars); ++index) {
    const std::string& name = plan_.calendars[index].name;
    if (index != projectCalendar_ && !namedCalendars_.contains(index) &&
        !book_.records(Subject::Calendars).empty() && calendarNames_.knows(name))
      notes_.add("calendars that no task or resource uses", inQuotes(name));
  }
}

std::optional<int> TimeRules::calendar(const Entry& entry, std::optional<int> fallback) const {
  if (entry.cell == nullptr) return fallback;
  if (const std::optional<int> index = calendarNames_.find(entry, entry.text())) {
    namedCalendars_.insert(*index);
    return index;
  }
  const std::string key = keyOf(entry.text());
  if (!entry.given() || isListed(key, "kein ohne aucun ninguno nenhum nessuno geen нет"))
    return fallback;
  if (isListed(key, "24hours 24h 247 24x7 24stunden 24heures 24horas 24ore 24uur 24часа")) {
    return std::nullopt;
  }
  if (!book_.records(Subject::Calendars).empty() && key != "standard") {
    entry.fail("there is no calendar " + inQuotes(entry.text()) +
               calendarNames_.suggestionFor(entry.text()));
  }
  if (key != "standard") {
    notes_.add("uses of calendars that the file does not describe, which were ignored",
               inQuotes(entry.text()));
  }
  return fallback;
}

Seconds TimeRules::seconds(const Entry& entry, const Length& length) const {
  double seconds = length.plain * kHour;
  if (dated_) {
    if (length.plain != 0) {
      notes_.add("lengths of time without a unit, taken as working days",
                 "row " + std::to_string(entry.row));
    }
    seconds = length.seconds +
              (length.days + length.plain) * (length.elapsed ? kDay : daySeconds_) +
              length.weeks * (length.elapsed ? planner::kWeek : weekSeconds_);
  } else if (length.hasUnit || length.plain != std::floor(length.plain)) {
    entry.fail(inQuotes(entry.text()) + " is not in whole periods, as the table's durations are");
  }
  if (std::abs(seconds) > planner::kLongestTime) {
    entry.fail(inQuotes(entry.text()) + " is over the limit of " +
               (dated_ ? "100 years" : "876,600 periods"));
  }
  return std::llround(seconds);
}

TypedDate TimeRules::moment(const Entry& entry, bool isEnd) const {
  if (const std::optional<TypedDate> date = dated_ ? dates_.date(entry) : std::nullopt) {
    if (date->moment < planner::kFirstMoment || date->moment >= planner::kLastMoment) {
      entry.fail(inQuotes(entry.text()) + " is outside the years 1900 to 2199");
    }
    return {date->moment + (isEnd && !date->hasTime ? kDay : 0), date->hasTime};
  }
  const std::optional<Length> length = numbers_.length(entry, entry.text());
  if (!length || length->percent != 0 || entry.text().find(':') != std::string::npos) {
    entry.fail(inQuotes(entry.text()) +
               (dated_ ? " is not a date such as 2027-03-01"
                       : " is neither a period nor a date such as 2027-03-01"));
  }
  const Seconds offset = seconds(entry, *length);
  if (!projectCalendar_ || length->elapsed) return {plan_.start + offset, true};
  const planner::WorkClock& clock = timing_.clock(projectCalendar_);
  const Seconds reached = std::max(plan_.start, clock.after(plan_.start, offset));
  return {isEnd ? reached : clock.nextOpen(reached), true};
}

Seconds TimeRules::beginning(const Entry& entry) const {
  return moment(entry, false).moment;
}

Seconds TimeRules::end(const Entry& entry) const {
  return moment(entry, true).moment;
}

void TimeRules::learnFinishes(const std::vector<std::array<Record, 2>>& sequences) {
  int touching = 0;
  for (const auto& [first, second] : sequences) {
    const Entry finish = first[Field::Finish];
    if (first[Field::Duration].column == nullptr && finish.given() &&
        finish.text() == second[Field::Start].text() && dated_ && !moment(finish, true).hasTime)
      ++touching;
  }
  finishesAreOpen_ = touching >= 3 && 3 * touching >= 2 * std::ssize(sequences);
  if (finishesAreOpen_)
    input_.warn(
        "most tasks start on the day that their predecessors finish, so a finish was taken as the "
        "day after the last");
}

std::optional<Span> TimeRules::storedDates(const Record& record,
                                           std::optional<int> calendar) const {
  const Entry startEntry = record[Field::Start];
  const Entry finishEntry = record[Field::Finish];
  if (!startEntry.given() || !finishEntry.given()) return std::nullopt;
  const TypedDate start = moment(startEntry, false);
  const TypedDate finish = moment(finishEntry, true);
  Span span{start.moment, finish.moment - (finishesAreOpen_ && !finish.hasTime ? kDay : 0)};
  const bool instant = finishesAreOpen_ && span.begin == span.end;
  if (calendar) {
    const planner::WorkDay& first = planner::shiftsOn(plan_.calendars[*calendar], span.begin);
    const planner::WorkDay& last = planner::shiftsOn(plan_.calendars[*calendar], span.end - kDay);
    if (!start.hasTime && !first.empty()) span.begin += first.front().begin;
    if (!finish.hasTime && !last.empty()) span.end -= kDay - last.back().end;
  }
  if (instant) span.end = span.begin;
  return span;
}

Seconds TimeRules::workIn(Span span, std::optional<int> calendar) const {
  return calendar ? timing_.clock(calendar).between(span.begin, span.end) : span.end - span.begin;
}

}  // namespace crewline::formats::tables
