#include "formats/plan/demands.hpp"

#include <algorithm>

#include "model/loads.hpp"

namespace crewline::formats::planner {

Assignment spreadWork(double work, double units, Seconds delay, Seconds duration, Seconds step) {
  const auto available = static_cast<double>(duration - delay);
  if (work <= 0 || available <= 0) return {.units = 0, .delay = delay};
  Assignment assignment{.units = units > 0 ? units : work / available, .delay = delay};
  // Files round both figures, so work that nearly fills the time is meant to fill it.
  constexpr double kNearlyAll = 0.995;
  if (const double length = work / assignment.units; length < kNearlyAll * available) {
    assignment.length = std::llround(length / static_cast<double>(step)) * step;
  }
  return assignment;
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
