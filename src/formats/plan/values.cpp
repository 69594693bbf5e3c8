#include "formats/plan/values.hpp"

#include <charconv>
#include <cmath>
#include <string>

#include <algorithm>
#include "formats/plan/timing.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner {

std::optional<double> parseNumber(std::string_view text) {
  constexpr double kLargest = 1e12;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !(std::abs(value) <= kLargest)) {
    return std::nullopt;
  }
  return value;
}

std::optional<Seconds> parseTimeOfDay(std::string_view text) {
  // Some producers add parts of a second or a zone; planning tools go by the wall clock.
  std::string time = lowerCase(trimmed(text.substr(0, text.find_first_of(".Z+-"))));
  const bool afternoon = time.ends_with("pm");
  const bool twelveHours = afternoon || time.ends_with("am");
  if (twelveHours) time = std::string(trimmed(std::string_view(time).substr(0, time.size() - 2)));
  if (time.find(':') == 1) time.insert(time.begin(), '0');
  if (time.empty()) return std::nullopt;
  const std::optional<Seconds> seconds = parseDateTime("1970-01-01 " + time);
  if (!seconds || !twelveHours) return seconds;
  return *seconds % (12 * kHour) + (afternoon ? 12 * kHour : 0);
}

std::optional<Moment> parseMoment(std::string_view text) {
  const std::size_t parting = text.find_first_of("T ");
  std::string date(text.substr(0, parting));
  std::ranges::replace(date, '/', '-');
  // Some versions leave out the leading zero of a month or day.
  if (date.size() > 6 && date[6] == '-') date.insert(5, "0");
  if (date.size() == 9) date.insert(8, "0");
  std::optional<Moment> moment = parseDateTime(date);
  if (moment && parting != std::string_view::npos) {
    const std::optional<Seconds> time = parseTimeOfDay(text.substr(parting + 1));
    moment = time ? std::optional(*moment + *time) : std::nullopt;
  }
  return moment && *moment >= kFirstMoment && *moment < kLastMoment ? moment : std::nullopt;
}

}  // namespace crewline::formats::planner
