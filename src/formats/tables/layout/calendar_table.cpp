#include "formats/tables/layout/calendar_table.hpp"

#include <algorithm>
#include <bitset>

#include "formats/plan/timing.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/name_index.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::tables {
namespace {

using planner::kDay;
using planner::kHour;

/// The shifts that begin on one day; a night shift ends after kDay.
using Shifts = std::vector<Span>;

struct TypedCalendar {
  std::string name;
  std::array<Shifts, 7> week;
  bool hasWeek = false;
  std::map<Seconds, Shifts> dates;
};

/// "7", "07:30" or "5:30 pm".
std::optional<Seconds> timeOfDay(std::string_view text) {
  const bool afternoon = text.ends_with("pm");
  const bool twelveHour = afternoon || text.ends_with("am");
  if (twelveHour) text = strip(text.substr(0, text.size() - 2));
  const std::size_t colon = text.find_first_of(":.");
  const std::string_view minuteText =
      colon == std::string_view::npos ? "00" : text.substr(colon + 1);
  std::optional<unsigned> hour = wholly<unsigned>(text.substr(0, colon));
  const std::optional<unsigned> minute = wholly<unsigned>(minuteText);
  if (!hour || !minute || minuteText.size() != 2 || *minute > 59) return std::nullopt;
  if (twelveHour && *hour <= 12) hour = *hour % 12 + (afternoon ? 12 : 0);
  const Seconds time = *hour * kHour + *minute * planner::kMinute;
  return time <= kDay ? std::optional(time) : std::nullopt;
}

Shifts shiftsOf(const Entry& entry) {
  Shifts shifts;
  if (!entry.given() || isListed(keyOf(entry.text()), "off closed holiday 0")) return shifts;
  const std::string text = folded(entry.text());
  for (const std::string_view shift : splitList(text, ";,")) {
    const std::optional<Span> hours = shiftNamed(shift);
    if (shifts.size() == kMostShiftsInCell) {
      entry.fail("too many shifts: the limit is " + std::to_string(kMostShiftsInCell));
    }
    if (!hours) {
      entry.fail(inQuotes(shift) + R"( is not a shift such as "07:00-17:00", nor "off")");
    }
    shifts.push_back(*hours);
  }
  return shifts;
}

/// The first and last midnight of "2027-12-24" or "2027-12-24 to 2027-12-31".
Span daysOf(const Entry& entry, const DateReader& dates) {
  const std::string text = folded(entry.text());
  const std::size_t to = std::min(text.find(" to "), text.find(" - "));
  const bool isRange = to != std::string::npos;
  const auto first = isRange ? dates.date(entry, text.substr(0, to)) : dates.date(entry);
  const auto last = isRange ? dates.date(entry, text.substr(to + 3)) : first;
  if (!first || !last || first->hasTime || last->hasTime || last->moment < first->moment) {
    entry.fail(inQuotes(entry.text()) +
               R"( is not like "Mon-Fri", "2027-12-24" or "2027-12-24 to 2027-12-31")");
  }
  if (first->moment < planner::kFirstMoment || last->moment >= planner::kLastMoment) {
    entry.fail(inQuotes(entry.text()) + " is outside the years 1900 to 2199");
  }
  return {first->moment, last->moment};
}

planner::WorkDay workDay(const Shifts& yesterday, const Shifts& today) {
  planner::WorkDay day;
  for (const Span shift : yesterday) {
    if (shift.end > kDay) planner::addShift(day, 0, shift.end - kDay);
  }
  for (const Span shift : today) planner::addShift(day, shift.begin, std::min(shift.end, kDay));
  return day;
}

planner::WorkCalendar splitAtMidnight(TypedCalendar typed) {
  if (!typed.hasWeek) typed.week = planner::standardCalendar().week;
  const auto on = [&typed](Seconds midnight) -> const Shifts& {
    const auto found = typed.dates.find(midnight);
    return found != typed.dates.end() ? found->second : typed.week.at(planner::weekdayOf(midnight));
  };
  planner::WorkCalendar calendar{typed.name};
  for (int day = 0; day < 7; ++day) {
    calendar.week.at(day) = workDay(typed.week.at((day + 6) % 7), typed.week.at(day));
  }
  for (const auto& [midnight, shifts] : typed.dates) {
    calendar.exceptions[midnight] = workDay(on(midnight - kDay), shifts);
    calendar.exceptions[midnight + kDay] = workDay(shifts, on(midnight + kDay));
  }
  return calendar;
}

}  // namespace

std::bitset<7> weekdaysOf(std::string_view text) {
  std::bitset<7> days;
  if (isListed(keyOf(text), "daily everyday all")) return days.set();
  for (const std::string_view range : splitList(text, ";,")) {
    const std::vector<std::string_view> ends = splitList(range, "-");
    if (ends.empty() || ends.size() > 2 || std::any_of(range.begin(), range.end(), isDigit))
      return {};
    const std::optional<int> first = weekdayNamed(keyOf(ends.front()));
    const std::optional<int> last = weekdayNamed(keyOf(ends.back()));
    if (!first || !last) return {};
    for (int day = *first; day != *last; day = (day + 1) % 7) days.set(day);
    days.set(*last);
  }
  return days;
}

std::optional<Span> shiftNamed(std::string_view text) {
  const std::vector<std::string_view> ends = splitList(text, "-");
  const auto begin = ends.size() == 2 ? timeOfDay(ends[0]) : std::nullopt;
  const auto end = ends.size() == 2 ? timeOfDay(ends[1]) : std::nullopt;
  if (!begin || !end || *begin == kDay) return std::nullopt;
  return Span{*begin, *end > *begin ? *end : *end + kDay};
}

std::vector<planner::WorkCalendar> readCalendars(const Book& book, const DateReader& dates) {
  std::vector<TypedCalendar> typed;
  NameIndex names;
  std::size_t current = 0;
  std::int64_t listed = 0;
  for (const Record& record : book.records(Subject::Calendars)) {
    if (const std::string& name = record[Field::Calendar].text(); !name.empty()) {
      current = names.find(record[Field::Calendar], name).value_or(typed.size());
      names.addId(name, static_cast<int>(current));
      if (current == typed.size()) typed.push_back({name});
    }
    if (std::ssize(typed) > limits::kCalendars)
      record[Field::Calendar].fail("too many calendars: the limit is " +
                                   std::to_string(limits::kCalendars));
    if (typed.empty()) record[Field::Calendar].fail("the calendar has no name");
    const Entry days = record[Field::Days];
    if (days.cell == nullptr) days.fail("the days are missing");
    const Shifts shifts = shiftsOf(record[Field::Hours]);
    const auto add = [&](Shifts& day) {
      listed += 1 + std::ssize(shifts);
      if (listed > limits::kShifts) {
        days.fail("too many days and shifts in the calendars: the limit is " +
                  std::to_string(limits::kShifts));
      }
      if (shifts.empty()) day.clear();
      day.insert(day.end(), shifts.begin(), shifts.end());
    };
    TypedCalendar& calendar = typed[current];
    if (const std::bitset<7> weekdays = weekdaysOf(plainSigns(days.text())); weekdays.any()) {
      calendar.hasWeek = true;
      for (int day = 0; day < 7; ++day) {
        if (weekdays[day]) add(calendar.week.at(day));
      }
    } else {
      const Span range = daysOf(days, dates);
      for (Seconds day = range.begin; day <= range.end; day += kDay) add(calendar.dates[day]);
    }
  }
  std::vector<planner::WorkCalendar> calendars(typed.size());
  std::transform(typed.begin(), typed.end(), calendars.begin(), splitAtMidnight);
  return calendars;
}

}  // namespace crewline::formats::tables
