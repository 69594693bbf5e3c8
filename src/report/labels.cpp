#include "report/labels.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>
#include <vector>

#include "crewline/costs.hpp"
#include "model/wording.hpp"

namespace crewline::report {
namespace {

std::string withCommas(std::string number) {
  const std::size_t firstDigit = number.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(number.find('.'), number.size()); at > firstDigit + 3;) {
    at -= 3;
    number.insert(at, 1, ',');
  }
  return number;
}

std::string momentLabel(const Project& project, Time time, bool isFinish) {
  if (!project.timeline) return "period " + numberLabel(time);
  constexpr std::array kDaysFromThursday{"Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"};
  const bool wholeDays = project.timeline->periodSeconds % kSecondsPerDay == 0;
  const Seconds seconds = secondsAt(*project.timeline, time) -
                          (wholeDays && isFinish && time != 0 ? kSecondsPerDay : 0);
  const std::int64_t days = floorDivide(seconds, kSecondsPerDay);
  const DateTime date = dateTimeOf(seconds);
  const std::string day =
      fmt::format("{} {} {} {}", kDaysFromThursday.at(days - 7 * floorDivide(days, 7)), date.day,
                  monthLabel(date), date.year);
  return day + (wholeDays ? "" : fmt::format(" {:02}:{:02}", date.hour, date.minute));
}

}  // namespace

std::string numberLabel(std::int64_t value) {
  return withCommas(std::to_string(value));
}

std::string decimalLabel(double value) {
  std::string digits = fmt::format("{:.2f}", value);
  if (digits.ends_with(".00")) digits.resize(digits.size() - 3);
  return withCommas(std::move(digits));
}

std::string countLabel(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", numberLabel(count), noun, count == 1 ? "" : "s");
}

std::string amountLabel(const Resource& resource, Amount amount) {
  return withCommas(wording::amount(resource, amount));
}

std::string costLabel(const Project& project, double cost) {
  return decimalLabel(cost / static_cast<double>(costScale(project)));
}

std::string costLabel(const Project& project, Amount cost) {
  return costLabel(project, static_cast<double>(cost));
}

std::string_view monthLabel(const DateTime& date) {
  constexpr std::array kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                               "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  return kMonths.at(date.month - 1);
}

std::string startLabel(const Project& project, Time time) {
  return momentLabel(project, time, false);
}

std::string finishLabel(const Project& project, Time time) {
  return momentLabel(project, time, true);
}

std::string elapsedLabel(const Project& project, Time periods) {
  if (!project.timeline) return countLabel(periods, "period");
  constexpr std::array<std::pair<Seconds, const char*>, 4> kUnits{
      {{kSecondsPerDay, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}}};
  Seconds left = periods * project.timeline->periodSeconds;
  std::vector<std::string> parts;
  for (const auto& [length, unit] : kUnits) {
    if (left >= length) parts.push_back(fmt::format("{} {}", numberLabel(left / length), unit));
    left %= length;
  }
  return parts.empty() ? "0 h" : fmt::format("{}", fmt::join(parts, " "));
}

}  // namespace crewline::report
