#include "formats/plan/demands.hpp"

#include <algorithm>

#include "formats/plan/work_calendar.hpp"
#include "model/loads.hpp"

namespace crewline::formats::planner {

// Files round both figures, so work that nearly fills the time is meant to fill it.
constexpr double kNearlyAll = 0.995;

std::optional<Assignment> workBetween(double work, double units, Span part, Seconds duration) {
  if (work <= 0 || part.begin < 0 || part.begin >= part.end || part.end > duration)
    return std::nullopt;
  const double even = work / static_cast<double>(part.end - part.begin);
  const bool agrees = std::min(even, units) >= kNearlyAll * std::max(even, units);
  Assignment assignment{.units = agrees ? units : even, .delay = part.begin};
  if (part.end < duration) assignment.length = part.end - part.begin;
  return assignment;
}

Assignment spreadWork(double work, double units, Seconds delay, Seconds duration, Seconds step) {
  const auto available = static_cast<double>(duration - delay);
  if (work <= 0 || available <= 0) return {.units = 0, .delay = delay};
  const bool tooFew = units * available < kNearlyAll * work;
  Assignment assignment{.units = tooFew ? work / available : units, .delay = delay};
  if (const double length = work / assignment.units; length < kNearlyAll * available) {
    assignment.length =
        std::max<Seconds>(1, std::llround(length / static_cast<double>(step))) * step;
  }
  return assignment;
}

std::vector<Assignment> alongCurve(const Assignment& even, Seconds duration,
                                   std::span<const double> weights, double done) {
  const Seconds length = even.length.value_or(duration - even.delay);
  const auto slices = static_cast<double>(weights.size());
  const auto weightBefore = [&](Seconds time) {
    const double reach =
        slices * (done + (1 - done) * static_cast<double>(time) / static_cast<double>(length));
    double sum = 0;
    for (std::size_t slice = 0; slice < weights.size(); ++slice) {
      sum +=
          std::max(0.0, weights[slice]) * std::clamp(reach - static_cast<double>(slice), 0.0, 1.0);
    }
    return sum;
  };
  const double total = length > 0 ? weightBefore(length) - weightBefore(0) : 0;
  if (total <= 0) return {even};
  const Seconds grid = length >= 8 * kHour ? kHour : length >= 2 * kHour ? 15 * kMinute : kMinute;
  std::vector<Assignment> parts;
  Seconds begin = 0;
  for (std::size_t slice = 1; slice <= weights.size(); ++slice) {
    const double share = (static_cast<double>(slice) / slices - done) / (1 - done);
    const Seconds end =
        slice == weights.size()
            ? length
            : std::min(length, roundTo(std::llround(share * static_cast<double>(length)), grid));
    if (end <= begin) continue;
    const double work = even.units * static_cast<double>(length) *
                        (weightBefore(end) - weightBefore(begin)) / total;
    parts.push_back({even.resource, inUnits(inPercent(work / static_cast<double>(end - begin))),
                     even.delay + begin, end - begin, even.calendar});
    begin = end;
  }
  return parts;
}

std::map<int, Steps> demandsOf(const Method& method) {
  std::map<int, std::vector<Holding>> holdings;
  for (const Assignment& assignment : method.assignments) {
    const Seconds end = assignment.delay + assignment.length.value_or(method.duration);
    const Holding holding{{assignment.delay, std::min(end, method.duration)},
                          inPercent(assignment.units)};
    if (holding.amount > 0 && holding.span.begin < holding.span.end) {
      holdings[assignment.resource].push_back(holding);
    }
  }
  std::map<int, Steps> demands;
  for (const auto& [resource, held] : holdings) demands[resource] = loadOf(held);
  return demands;
}

}  // namespace crewline::formats::planner
