#include "report/charts/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/labels.hpp"

namespace crewline::report {
namespace {

constexpr double kDateSpacing = 72;

/// The least of 1, 2, 5, 10, 20 and so on that reaches `least`.
double roundStep(double least) {
  const double power = std::pow(10, std::floor(std::log10(std::max(1.0, least))));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

std::vector<Tick> clockTicks(const Scale& seconds, Seconds step) {
  constexpr Seconds kFirstMonday = 4 * kSecondsPerDay;
  const auto first = static_cast<Seconds>(std::ceil(seconds.least));
  std::vector<Tick> ticks;
  for (Seconds at = kFirstMonday + (floorDivide(first - kFirstMonday - 1, step) + 1) * step;
       static_cast<double>(at) <= seconds.most; at += step) {
    const DateTime date = dateTimeOf(at);
    std::string label = fmt::format("{} {}", date.day, monthLabel(date));
    if (at % kSecondsPerDay != 0) label = fmt::format("{:02}:{:02}", date.hour, date.minute);
    ticks.push_back({seconds.at(at), label});
  }
  return ticks;
}

std::vector<Tick> monthTicks(const Scale& seconds, std::int64_t months) {
  const std::int64_t year = dateTimeOf(static_cast<Seconds>(seconds.least)).year;
  std::vector<Tick> ticks;
  for (std::int64_t month =
           (floorDivide(12 * std::max<std::int64_t>(year, 1) - 1, months) + 1) * months;
       ; month += months) {
    const DateTime date{.year = month / 12, .month = static_cast<int>(month % 12) + 1};
    const std::optional<Seconds> at = secondsOf(date);
    if (!at || static_cast<double>(*at) > seconds.most) return ticks;
    if (static_cast<double>(*at) < seconds.least) continue;
    ticks.push_back({seconds.at(*at), fmt::format("{} {}", monthLabel(date), date.year)});
  }
}

}  // namespace

std::vector<Tick> numberTicks(const Scale& scale, double spacing) {
  const double step =
      roundStep(spacing * (scale.most - scale.least) / std::abs(scale.last - scale.first));
  const double first = std::ceil(scale.least / step);
  std::vector<Tick> ticks;
  for (int count = 0; count <= (scale.most - first * step) / step; ++count) {
    const double value = (first + count) * step;
    ticks.push_back({scale.at(value), decimalLabel(value)});
  }
  return ticks;
}

std::vector<Tick> timeTicks(const Project& project, const Scale& scale) {
  if (!project.timeline) return numberTicks(scale, kDateSpacing);
  const auto start = static_cast<double>(project.timeline->start);
  const auto period = static_cast<double>(project.timeline->periodSeconds);
  const Scale seconds{start + scale.least * period, start + scale.most * period, scale.first,
                      scale.last};
  const double least =
      std::max(period, (seconds.most - seconds.least) * kDateSpacing / (scale.last - scale.first));
  constexpr std::array kMinutes{1, 5, 15, 60, 180, 360, 720, 1440, 2880, 10080, 20160};
  for (const int minutes : kMinutes) {
    if (60.0 * minutes >= least) return clockTicks(seconds, 60 * minutes);
  }
  const double months = least / (30.44 * kSecondsPerDay);
  for (const int step : {1, 2, 3, 6}) {
    if (step >= months) return monthTicks(seconds, step);
  }
  return monthTicks(seconds, 12 * static_cast<std::int64_t>(roundStep(months / 12)));
}

}  // namespace crewline::report
