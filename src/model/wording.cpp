#include "model/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "model/dates.hpp"
#include "model/limits.hpp"

namespace crewline::wording {
namespace {

template <typename Item>
std::string labelled(const char* kind, const Item& item) {
  if (item.name.empty() || item.name == item.id) return fmt::format(R"({} "{}")", kind, item.id);
  return fmt::format(R"({} "{}" ({}))", kind, item.name, item.id);
}

bool withinTime(Time time) {
  return -limits::kTime <= time && time <= limits::kTime;
}

}  // namespace

std::string nameOf(const Task& task) {
  return labelled("task", task);
}

std::string nameOf(const Hammock& hammock) {
  return labelled("hammock", hammock);
}

std::string nameOf(const Resource& resource) {
  return labelled("resource", resource);
}

std::string nameOf(const Calendar& calendar) {
  return labelled("calendar", calendar);
}

std::string nameOf(const Link& link, const Task& from, const Task& to) {
  constexpr std::array kTypes{"FS", "SS", "FF", "SF"};
  return fmt::format("the {} link from {} to {}", kTypes.at(static_cast<std::size_t>(link.type)),
                     nameOf(from), nameOf(to));
}

std::string instant(const Project& project, Time time) {
  if (project.timeline && withinTime(time)) return dateOf(*project.timeline, time);
  return fmt::format("period {}", time);
}

std::string length(const Project& project, Time periods) {
  if (!project.timeline || !withinTime(periods)) {
    return fmt::format("{} period{}", periods, periods == 1 ? "" : "s");
  }
  // Planners' days are working days, so only periods of whole days are told in days.
  const Seconds seconds = periods * project.timeline->periodSeconds;
  if (project.timeline->periodSeconds % kSecondsPerDay == 0) {
    return fmt::format("{} d", seconds / kSecondsPerDay);
  }
  if (seconds % 3600 == 0) return fmt::format("{} h", seconds / 3600);
  if (seconds % 60 == 0) return fmt::format("{} min", seconds / 60);
  return fmt::format("{} s", seconds);
}

std::string amount(const Resource& resource, Amount units) {
  if (units % resource.scale == 0) return std::to_string(units / resource.scale);
  return fmt::format("{:.10g}", static_cast<double>(units) / static_cast<double>(resource.scale));
}

std::string lag(const Project& project, const Link& link, Time periods) {
  if (!link.lagCalendar) return length(project, periods);
  const auto calendar =
      std::find_if(project.calendars.begin(), project.calendars.end(),
                   [&](const Calendar& candidate) { return candidate.id == *link.lagCalendar; });
  return fmt::format("{} of {}", length(project, periods), nameOf(*calendar));
}

std::string sentence(std::string words) {
  words[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(words[0])));
  words += '.';
  return words;
}

}  // namespace crewline::wording
