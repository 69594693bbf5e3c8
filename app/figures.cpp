#include "figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "console.hpp"
#include "crewline/costs.hpp"
#include "crewline/dates.hpp"

namespace crewline::app {
namespace {

std::string elapsedOf(const Project& project, Time periods) {
  if (!project.timeline) return counted(periods, "period");
  const std::int64_t seconds = periods * project.timeline->periodSeconds;
  const auto [size, noun] = seconds >= 86'400 ? std::pair(86'400.0, "day")
                            : seconds >= 3600 ? std::pair(3600.0, "hour")
                                              : std::pair(60.0, "minute");
  const double count = std::round(10 * static_cast<double>(seconds) / size) / 10;
  return fmt::format("{:.10g} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

std::string whenOf(const Project& project, Time time) {
  return project.timeline ? dateOf(*project.timeline, time) : std::to_string(time);
}

std::string unitsOf(const Resource& resource, Amount amount) {
  return fmt::format("{:.10g}", static_cast<double>(amount) / static_cast<double>(resource.scale));
}

const std::string& labelOf(const Resource& resource) {
  return resource.name.empty() ? resource.id : resource.name;
}

Amount peakOf(const Result& result, const Resource& resource) {
  const auto peak = result.peaks.find(resource.id);
  return peak == result.peaks.end() ? 0 : peak->second;
}

std::string costOf(const Project& project, double cost) {
  const double units = cost / static_cast<double>(costScale(project));
  return units == std::floor(units) ? fmt::format("{:.0f}", units) : fmt::format("{:.15g}", units);
}

std::string totalOf(const Project& project, Amount periods) {
  if (!project.timeline) return counted(periods, "period") + " in all";
  const double hours =
      static_cast<double>(periods) * static_cast<double>(project.timeline->periodSeconds) / 3600;
  return hours < 48 ? fmt::format("{:.3g} h in all", hours)
                    : fmt::format("{:.0f} calendar days in all", hours / 24);
}

std::string missedOf(const Project& project, const Result& result) {
  const auto due =
      std::ranges::count_if(project.tasks, [](const Task& task) { return task.due.has_value(); });
  if (result.late.empty()) return due == 0 ? "" : "all met";
  Amount sum = 0;
  for (const Miss& miss : result.late) sum += miss.by;
  return fmt::format("{} of {} missed, by {}", result.late.size(), due, totalOf(project, sum));
}

std::string capacityOf(const Resource& resource) {
  if (resource.capacity.empty()) return {};
  const auto [least, most] = std::ranges::minmax(resource.capacity, {}, &Step::value);
  if (least.value == most.value) return unitsOf(resource, most.value);
  return fmt::format("{} to {}", unitsOf(resource, least.value), unitsOf(resource, most.value));
}

std::string objectiveOf(const Project& project, Amount value) {
  if (project.objective == Objective::Lateness) return std::to_string(value);
  return project.objective == Objective::Makespan ? whenOf(project, value) : costOf(project, value);
}

std::string gapOf(Amount objective, Amount bound) {
  const Amount tenths =
      objective > 0 ? (1000 * (objective - bound) + objective - 1) / objective : 0;
  return fmt::format("{:.1f}%", static_cast<double>(tenths) / 10);
}

std::string gainOf(const Project& project, const Result& base, const Relief& relief) {
  if (!relief.tried) return "not tried in the time";
  if (!relief.makespan) return relief.proven ? "still impossible" : "no schedule found";
  if (!base.makespan) return "gives a schedule";
  const auto [first, last] = std::minmax(*base.makespan, *relief.makespan);
  std::string text =
      first == last ? "no sooner"
                    : elapsedOf(project, last - first) + (relief.gain > 0 ? " sooner" : " later");
  return relief.latenessGain > 0 ? text + ", and due dates are missed by less" : text;
}

}  // namespace crewline::app
