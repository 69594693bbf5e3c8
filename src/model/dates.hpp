#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "crewline/dates.hpp"

namespace crewline {

/// Wall-clock seconds after 1970-01-01 00:00, without a zone.
using Seconds = std::int64_t;
constexpr Seconds kSecondsPerDay = 86'400;

/// Rounds towards minus infinity; `divisor` is above 0.
constexpr std::int64_t floorDivide(std::int64_t value, std::int64_t divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

struct DateTime {
  std::int64_t year = 1970;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
};

/// Nothing unless it is a real time in the years 1 to 9999. 24:00:00 is the end of its day.
std::optional<Seconds> secondsOf(const DateTime& date);
DateTime dateTimeOf(Seconds seconds);

/// Reads YYYY-MM-DD, optionally followed by "T" or a space and HH:MM or HH:MM:SS.
std::optional<Seconds> parseDateTime(std::string_view text);
/// As "2027-03-01T07:30:00".
std::string formatDateTime(Seconds seconds);

/// Throws InputError unless its start and period are within the limits.
void validateTimeline(const Timeline& timeline);
/// When period `time` begins. A time beyond the limits counts as the nearest one within them.
Seconds secondsAt(const Timeline& timeline, Time time);
/// The last period that begins at or before the instant; negative before the timeline's start.
Time periodAt(const Timeline& timeline, Seconds seconds);
/// The first period that begins at or after the instant.
Time periodFrom(const Timeline& timeline, Seconds seconds);

}  // namespace crewline
