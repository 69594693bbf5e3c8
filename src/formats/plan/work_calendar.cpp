#include "formats/plan/work_calendar.hpp"

#include <algorithm>

#include "crewline/errors.hpp"
#include "model/limits.hpp"

namespace crewline::formats::planner {
namespace {

WorkDay commonShifts(const WorkDay& first, const WorkDay& second) {
  WorkDay common;
  for (const Span a : first) {
    for (const Span b : second) {
      const Span both{std::max(a.begin, b.begin), std::min(a.end, b.end)};
      if (both.begin < both.end) common.push_back(both);
    }
  }
  return common;
}

WorkDay eitherShifts(const WorkDay& first, const WorkDay& second) {
  WorkDay either = first;
  for (const Span shift : second) addShift(either, shift.begin, shift.end);
  return either;
}

WorkCalendar merged(const WorkCalendar& first, const WorkCalendar& second,
                    WorkDay (*merge)(const WorkDay&, const WorkDay&)) {
  WorkCalendar both{.name = first.name + " and " + second.name};
  for (int day = 0; day < 7; ++day) both.week[day] = merge(first.week[day], second.week[day]);
  for (const WorkCalendar* calendar : {&first, &second}) {
    for (const auto& [day, shifts] : calendar->exceptions) {
      both.exceptions[day] = merge(shiftsOn(first, day), shiftsOn(second, day));
    }
  }
  return both;
}

}  // namespace

WorkCalendar standardCalendar() {
  WorkCalendar calendar{.name = "Standard"};
  for (int day = 1; day <= 5; ++day) {
    calendar.week[day] = {{8 * kHour, 12 * kHour}, {13 * kHour, 17 * kHour}};
  }
  return calendar;
}

void addShift(WorkDay& day, Seconds begin, Seconds end) {
  Span shift{begin, end <= begin ? kDay : end};
  if (shift.begin >= shift.end) return;
  std::erase_if(day, [&shift](Span other) {
    if (other.end < shift.begin || other.begin > shift.end) return false;
    shift = {std::min(shift.begin, other.begin), std::max(shift.end, other.end)};
    return true;
  });
  day.insert(std::ranges::upper_bound(day, shift.begin, {}, &Span::begin), shift);
}

const WorkDay& shiftsOn(const WorkCalendar& calendar, Moment midnight) {
  const auto exception = calendar.exceptions.find(midnight);
  return exception == calendar.exceptions.end() ? calendar.week[weekdayOf(midnight)]
                                                : exception->second;
}

WorkDay without(const WorkDay& first, const WorkDay& second) {
  WorkDay gaps{{0, kDay}};
  for (const Span shift : second) {
    gaps.back().end = shift.begin;
    gaps.push_back({shift.end, kDay});
  }
  return commonShifts(first, gaps);
}

bool hasWeeklyWork(const WorkCalendar& calendar) {
  return !std::ranges::all_of(calendar.week, &WorkDay::empty);
}

Calendar inPeriods(const WorkCalendar& calendar, const Timeline& timeline) {
  const auto append = [&timeline](std::vector<Span>& spans, Moment midnight, Span shift, Time end) {
    const auto period = [&](Seconds time) {
      return std::clamp<Time>((midnight + time - timeline.start) / timeline.periodSeconds, 0, end);
    };
    const Span span{period(shift.begin), period(shift.end)};
    if (span.begin >= span.end) return;
    if (!spans.empty() && spans.back().end == span.begin) {
      spans.back().end = span.end;
    } else {
      spans.push_back(span);
    }
  };

  const Time week = kWeek / timeline.periodSeconds;
  Calendar result{.period = week, .name = calendar.name};
  const Moment firstDay = floorTo(timeline.start, kDay);
  for (Moment day = firstDay; day <= firstDay + kWeek; day += kDay) {
    for (const Span shift : calendar.week[weekdayOf(day)]) append(result.shifts, day, shift, week);
  }
  for (const auto& [day, shifts] : calendar.exceptions) {
    if (shifts == calendar.week[weekdayOf(day)]) continue;
    append(result.closed, day, {0, kDay}, limits::kTime);
    for (const Span shift : shifts) append(result.opened, day, shift, limits::kTime);
  }
  return result;
}

int CalendarPool::add(WorkCalendar calendar) {
  constexpr std::size_t kMostCalendars = 5'000;
  constexpr std::size_t kMostExceptionDays = 2'000'000;
  std::erase_if(calendar.exceptions, [&calendar](const auto& exception) {
    return exception.second == calendar.week[weekdayOf(exception.first)];
  });
  const auto known = std::ranges::find_if(calendars_, [&calendar](const WorkCalendar& other) {
    return other.week == calendar.week && other.exceptions == calendar.exceptions;
  });
  if (known != calendars_.end()) return static_cast<int>(known - calendars_.begin());
  exceptionDays_ += calendar.exceptions.size();
  if (calendars_.size() == kMostCalendars || exceptionDays_ > kMostExceptionDays) {
    throw InputError("over 5,000 different calendars, or 2,000,000 days of exceptions, are in use");
  }
  calendars_.push_back(std::move(calendar));
  return static_cast<int>(calendars_.size()) - 1;
}

int CalendarPool::shared(int first, int second) {
  if (first == second) return first;
  if (const auto known = shared_.find({first, second}); known != shared_.end())
    return known->second;
  WorkCalendar both = merged(calendars_[first], calendars_[second], commonShifts);
  return shared_[{first, second}] = hasWeeklyWork(both) ? add(std::move(both)) : first;
}

int CalendarPool::united(const std::set<int>& calendars) {
  if (calendars.size() == 1) return *calendars.begin();
  if (const auto known = united_.find(calendars); known != united_.end()) return known->second;
  WorkCalendar all = calendars_[*calendars.begin()];
  for (auto other = std::next(calendars.begin()); other != calendars.end(); ++other) {
    all = merged(all, calendars_[*other], eitherShifts);
  }
  return united_[calendars] = add(std::move(all));
}

}  // namespace crewline::formats::planner
