#include "formats/mspdi/calendars.hpp"

#include <algorithm>

namespace crewline::formats::planner::mspdi {
namespace {

constexpr int kMostBases = 16;
constexpr std::int64_t kMostVisitedDays = 20'000'000;
constexpr std::string_view kTooManyDays =
    "takes the calendars' exceptions past 20,000,000 days in all";

/// Of a WeekDay or Exception. A working day that lists no shifts has the usual ones.
WorkDay shiftsOf(const Element& day, std::string_view calendar, Notes& notes) {
  WorkDay shifts;
  const std::vector<Element> times = day.child("WorkingTimes").children("WorkingTime");
  if (!day.flag("DayWorking", !times.empty())) return shifts;
  for (const Element& time : times) {
    const std::optional<Seconds> begin = time.timeOfDay("FromTime");
    const std::optional<Seconds> end = time.timeOfDay("ToTime");
    if (begin.has_value() != end.has_value())
      notes.add("shifts with only one end, ignored", calendar);
    if (!begin || !end) continue;
    if (*end > 0 && *end <= *begin) {
      notes.add("shifts that do not end after they begin, taken to end at midnight", calendar);
    }
    addShift(shifts, *begin, *end);
  }
  return shifts.empty() ? standardCalendar().week[1] : shifts;
}

/// The days that `owner` lists, from Sunday.
std::array<std::optional<WorkDay>, 7> weekOf(const Element& owner, std::string_view calendar,
                                             Notes& notes) {
  std::array<std::optional<WorkDay>, 7> week;
  for (const Element& day : owner.child("WeekDays").children("WeekDay")) {
    const std::int64_t type = day.code("DayType", 0, 7).value_or(0);
    if (type > 0) week[type - 1] = shiftsOf(day, calendar, notes);
  }
  return week;
}

/// Tells which days of its period an Exception applies to.
class Recurrence {
 public:
  Recurrence(const Element& exception, int weekStart)
      : type_(exception.integer("Type").value_or(kDaily)),
        period_(std::max<std::int64_t>(1, exception.integer("Period").value_or(1))),
        weekdays_(exception.integer("DaysOfWeek").value_or(0)),
        month_(exception.integer("Month").value_or(0) + 1),
        monthDay_(exception.integer("MonthDay").value_or(1)),
        position_(exception.integer("MonthPosition").value_or(0)),
        item_(exception.integer("MonthItem").value_or(0)),
        first_(floorTo(exception.child("TimePeriod").date("FromDate").value_or(0), kDay)),
        firstWeek_(first_ - (weekdayOf(first_) - weekStart + 7) % 7 * kDay) {}

  /// A single stretch of days, which prevails over the recurring ones.
  [[nodiscard]] bool plain() const {
    return !(type_ >= kYearly && type_ <= kWeekly) && period_ == 1;
  }

  [[nodiscard]] bool holdsOn(Moment day) const {
    if (type_ == kWeekly) {
      return (weekdays_ >> weekdayOf(day) & 1) != 0 && (day - firstWeek_) / kWeek % period_ == 0;
    }
    if (type_ == kWeekdays && isWeekend(day)) return false;
    if (type_ < kYearly || type_ > kWeekly) return (day - first_) / kDay % period_ == 0;
    const DateTime date = dateTimeOf(day);
    const DateTime first = dateTimeOf(first_);
    const bool inMonth =
        type_ <= kYearlyByPosition
            ? date.month == month_
            : ((date.year - first.year) * 12 + date.month - first.month) % period_ == 0;
    if (!inMonth) return false;
    if (type_ == kYearlyByPosition || type_ == kMonthlyByPosition)
      return atPosition(day, date.month);
    return date.day == monthDay_ || (date.day < monthDay_ && dateTimeOf(day + kDay).day == 1);
  }

 private:
  enum { kDaily = 1, kYearly, kYearlyByPosition, kMonthlyByPosition = 5, kWeekly, kWeekdays = 8 };
  enum { kAnyDay, kWeekday, kWeekendDay, kSunday };
  static constexpr int kLast = 4;

  static bool isWeekend(Moment day) { return weekdayOf(day) % 6 == 0; }

  [[nodiscard]] bool isItem(Moment day) const {
    if (item_ >= kSunday) return weekdayOf(day) == item_ - kSunday;
    return item_ == kAnyDay || isWeekend(day) == (item_ == kWeekendDay);
  }

  [[nodiscard]] bool atPosition(Moment day, int month) const {
    if (!isItem(day)) return false;
    const Seconds step = position_ == kLast ? kDay : -kDay;
    const std::int64_t wanted = position_ == kLast ? 0 : position_;
    int others = 0;
    for (Moment other = day + step; others <= wanted; other += step) {
      if (!isItem(other)) continue;
      if (dateTimeOf(other).month != month) break;
      ++others;
    }
    return others == wanted;
  }

  std::int64_t type_, period_, weekdays_, month_, monthDay_, position_, item_;
  Moment first_;
  Moment firstWeek_;
};

}  // namespace

Calendars::Calendars(const Element& project, Plan& plan, Notes& notes)
    : pool_(plan),
      notes_(notes),
      weekStart_(static_cast<int>(
          std::clamp<std::int64_t>(project.integer("WeekStartDay").value_or(0), 0, 6))) {
  for (const Element& calendar : project.child("Calendars").children("Calendar")) {
    if (const auto uid = calendar.integer("UID")) elements_.try_emplace(*uid, calendar);
  }
}

template <typename Visit>
void Calendars::forEachDay(const Element& owner, const Visit& visit) {
  const Element period = owner.child("TimePeriod");
  const std::optional<Moment> from = period.date("FromDate");
  const std::optional<Moment> to = period.date("ToDate");
  if (!from || !to)
    return notes_.add("calendar exceptions and work weeks without both their dates, ignored",
                      "line " + std::to_string(owner.line()));
  for (Moment day = floorTo(*from, kDay); day <= *to; day += kDay) {
    if (++daysVisited_ > kMostVisitedDays) period.fail("ToDate", kTooManyDays);
    visit(day);
  }
}

Calendars::Layers Calendars::inheritedBy(const Element& element, int depth) {
  const auto base = elements_.find(element.integer("BaseCalendarUID").value_or(-1));
  if (base == elements_.end() || element.flag("IsBaseCalendar")) return {standardCalendar()};
  if (depth == kMostBases) {
    element.skip("BaseCalendarUID", "leads round in a loop, or through over 16 levels");
    return {standardCalendar()};
  }
  if (!bases_.contains(base->first)) bases_.emplace(base->first, read(base->second, depth + 1));
  const Layers& layers = bases_.at(base->first);
  daysVisited_ += std::ssize(layers.calendar.exceptions) + std::ssize(layers.workWeeks);
  if (daysVisited_ > kMostVisitedDays) element.fail("BaseCalendarUID", kTooManyDays);
  return layers;
}

Calendars::Layers Calendars::read(const Element& element, int depth) {
  Layers layers = inheritedBy(element, depth);
  WorkCalendar& calendar = layers.calendar;
  calendar.name = element.text("Name");
  const auto week = weekOf(element, calendar.name, notes_);
  for (int day = 0; day < 7; ++day) calendar.week[day] = week[day].value_or(calendar.week[day]);
  std::erase_if(layers.workWeeks,
                [&week](const auto& entry) { return week[weekdayOf(entry.first)].has_value(); });
  for (const Element& workWeek : element.child("WorkWeeks").children("WorkWeek")) {
    forEachDay(workWeek, [&layers, days = weekOf(workWeek, calendar.name, notes_)](Moment day) {
      if (const std::optional<WorkDay>& shifts = days[weekdayOf(day)])
        layers.workWeeks[day] = *shifts;
    });
  }

  std::vector<Element> exceptions = element.child("Exceptions").children("Exception");
  if (exceptions.empty()) {  // The older form, which newer files repeat.
    exceptions = element.child("WeekDays").children("WeekDay");
    std::erase_if(exceptions, [](const Element& day) { return day.integer("DayType") > 0; });
  }
  std::stable_partition(exceptions.begin(), exceptions.end(), [this](const Element& exception) {
    return !Recurrence(exception, weekStart_).plain();
  });
  for (const Element& exception : exceptions) {
    const Recurrence recurrence(exception, weekStart_);
    forEachDay(exception, [&, shifts = shiftsOf(exception, calendar.name, notes_)](Moment day) {
      if (recurrence.holdsOn(day)) calendar.exceptions[day] = shifts;
    });
  }
  return layers;
}

std::optional<int> Calendars::of(const Element& owner) {
  const std::int64_t uid = owner.integer("CalendarUID").value_or(-1);
  if (const auto known = known_.find(uid); known != known_.end()) return known->second;
  const auto element = elements_.find(uid);
  if (element == elements_.end()) {
    if (uid > 0) notes_.add("calendars that are not in the file, ignored", owner.text("Name"));
    return std::nullopt;
  }
  Layers layers = read(element->second, 0);
  layers.calendar.exceptions.merge(layers.workWeeks);
  return known_[uid] = pool_.add(std::move(layers.calendar));
}

}  // namespace crewline::formats::planner::mspdi
