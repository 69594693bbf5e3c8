#include "analysis/spare.hpp"

#include <algorithm>

#include "model/demands.hpp"
#include "model/goals.hpp"
#include "model/limits.hpp"

namespace crewline {
namespace {

Steps roomOf(const Project& project, const Resource& resource, const Steps& load) {
  if (resource.type != ResourceType::Renewable) return {};
  if (!hasGoal(project, Goal::ResourceCost) || resource.cost == 0) return limitOf(resource);
  const Amount peak = peakOf(load);
  Steps limit = resource.capacity.empty() ? constant(peak) : limitOf(resource);
  for (Step& step : limit) step.value = std::min(step.value, peak);
  return limit;
}

void addSteps(LevelTree& levels, const Steps& steps, Amount sign) {
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    levels.add({step->from, step + 1 == steps.end() ? limits::kTime : step[1].from},
               sign * step->value);
  }
}

}  // namespace

Spare::Spare(const Timetable& timetable) : levels_(timetable.loads.size()) {
  const Project& project = timetable.project;
  for (std::size_t resource = 0; resource < levels_.size(); ++resource) {
    const Steps& load = timetable.loads[resource];
    const Steps limit = roomOf(project, project.resources[resource], load);
    if (limit.empty()) continue;
    LevelTree& levels = levels_[resource].emplace(timetable.finish);
    addSteps(levels, limit, 1);
    addSteps(levels, loadOf(timetable.holdings[resource]), -1);
  }
}

void Spare::change(const Booking& booking, Time start, Amount sign) {
  for (const Need& need : booking.needs) {
    std::optional<LevelTree>& levels = levels_[need.resource];
    if (!levels) continue;
    for (const Span stretch : booking.stretches(need, start)) {
      levels->add(stretch, sign * need.amount);
    }
  }
}

std::optional<Time> Spare::firstShortage(const Booking& booking, const Need& need,
                                         Span span) const {
  const std::optional<LevelTree>& levels = levels_[need.resource];
  while (levels && span.begin < span.end) {
    const Time period = levels->firstBelow(span, need.amount);
    if (period == span.end) break;
    span.begin = booking.open->shiftFrom(period).begin;
    if (span.begin <= period) return period;
  }
  return std::nullopt;
}

std::optional<Time> Spare::shortageAt(const Booking& booking, const Need& need, Time start) const {
  const std::vector<Span> stretches = booking.stretches(need, start);
  if (stretches.empty()) return std::nullopt;
  return firstShortage(booking, need, {stretches.front().begin, stretches.back().end});
}

}  // namespace crewline
