#include "model/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "crewline/errors.hpp"
#include "model/limits.hpp"

namespace crewline {
namespace {

constexpr std::string_view kDatePattern = "0000-00-00T00:00:00";
constexpr std::size_t kDayLength = 10;
constexpr std::size_t kMinuteLength = 16;

Seconds requireDate(std::string_view text) {
  if (const std::optional<Seconds> seconds = parseDateTime(text)) return *seconds;
  throw InputError(
      fmt::format(R"("{}" is not a date such as 2027-03-01 or 2027-03-01T07:30)", text));
}

}  // namespace

std::optional<Seconds> secondsOf(const DateTime& date) {
  const auto within = [](std::int64_t value, int least, int most) {
    return least <= value && value <= most;
  };
  const bool endOfDay = date.hour == 24 && date.minute == 0 && date.second == 0;
  if (!within(date.year, 1, 9999) || !within(date.month, 1, 12) || !within(date.day, 1, 31) ||
      !(within(date.hour, 0, 23) || endOfDay) || !within(date.minute, 0, 59) ||
      !within(date.second, 0, 59)) {
    return std::nullopt;
  }
  const auto day = std::chrono::year(static_cast<int>(date.year)) / date.month / date.day;
  if (!day.ok()) return std::nullopt;
  return std::chrono::sys_days(day).time_since_epoch().count() * kSecondsPerDay + date.hour * 3600 +
         date.minute * 60 + date.second;
}

DateTime dateTimeOf(Seconds seconds) {
  // <chrono> ends at the year 32767, but the calendar repeats every 400 years.
  constexpr std::int64_t kDaysPerCycle = 146'097;
  const std::int64_t days = floorDivide(seconds, kSecondsPerDay);
  const std::int64_t cycles = floorDivide(days, kDaysPerCycle);
  const std::chrono::year_month_day day{
      std::chrono::sys_days(std::chrono::days(days - cycles * kDaysPerCycle))};
  const auto clock = static_cast<int>(seconds - days * kSecondsPerDay);
  return {.year = static_cast<int>(day.year()) + 400 * cycles,
          .month = static_cast<int>(static_cast<unsigned>(day.month())),
          .day = static_cast<int>(static_cast<unsigned>(day.day())),
          .hour = clock / 3600,
          .minute = clock / 60 % 60,
          .second = clock % 60};
}

std::optional<Seconds> parseDateTime(std::string_view text) {
  if (text.size() != kDayLength && text.size() != kMinuteLength &&
      text.size() != kDatePattern.size()) {
    return std::nullopt;
  }
  std::array<int, 6> fields{};
  std::size_t field = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (kDatePattern[at] == '0') {
      if (text[at] < '0' || text[at] > '9') return std::nullopt;
      fields[field] = fields[field] * 10 + text[at] - '0';
    } else if (text[at] == kDatePattern[at] || (at == kDayLength && text[at] == ' ')) {
      ++field;
    } else {
      return std::nullopt;
    }
  }
  return secondsOf({fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]});
}

std::string formatDateTime(Seconds seconds) {
  const DateTime date = dateTimeOf(seconds);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", date.year, date.month, date.day,
                     date.hour, date.minute, date.second);
}

void validateTimeline(const Timeline& timeline) {
  if (timeline.periodSeconds < 1 || timeline.periodSeconds > limits::kPeriodSeconds) {
    throw InputError(
        fmt::format("a period must last from 1 to {} seconds", limits::kPeriodSeconds));
  }
  if (timeline.start < limits::kFirstDate || timeline.start > limits::kLastDate) {
    throw InputError("the start date must lie in the years 1 to 9999");
  }
}

Seconds secondsAt(const Timeline& timeline, Time time) {
  return timeline.start + std::clamp(time, -limits::kTime, limits::kTime) * timeline.periodSeconds;
}

Time periodAt(const Timeline& timeline, Seconds seconds) {
  return floorDivide(seconds - timeline.start, timeline.periodSeconds);
}

Time periodFrom(const Timeline& timeline, Seconds seconds) {
  return periodAt(timeline, seconds - 1) + 1;
}

std::string dateOf(const Timeline& timeline, Time time) {
  validateTimeline(timeline);
  std::string text = formatDateTime(secondsAt(timeline, time));
  text[text.find('T')] = ' ';
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  return text;
}

Time startFrom(const Timeline& timeline, std::string_view date) {
  validateTimeline(timeline);
  return periodFrom(timeline, requireDate(date));
}

Time finishBy(const Timeline& timeline, std::string_view date) {
  validateTimeline(timeline);
  return periodAt(timeline, requireDate(date) + (date.size() == kDayLength ? kSecondsPerDay : 0));
}

}  // namespace crewline
