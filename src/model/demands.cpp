#include "model/demands.hpp"

#include <set>

#include "model/loads.hpp"

namespace crewline {

Amount largestDemand(const Mode& mode, const std::string& resource, Time periods) {
  Amount most = 0;
  forEachRun(mode, resource, mode.demands.at(resource), [&](Span worked, Amount amount) {
    if (worked.begin < periods) most = std::max(most, amount);
  });
  return most;
}

Amount ceilingOf(const Resource& resource) {
  const Amount most = resource.admitsOversized ? peakOf(resource.capacity) : 0;
  return most > 0 ? most : limits::kAmount;
}

Steps limitOf(const Resource& resource) {
  if (resource.capacity.empty() || resource.forcedLoad.empty()) return resource.capacity;
  std::set<Time> changes;
  for (const Steps* steps : {&resource.capacity, &resource.forcedLoad}) {
    for (const Step step : *steps) changes.insert(step.from);
  }
  Steps limit;
  for (const Time from : changes) {
    const Amount value =
        std::max(valueAt(resource.capacity, from), valueAt(resource.forcedLoad, from));
    if (limit.empty() || limit.back().value != value) limit.push_back({from, value});
  }
  return limit;
}

bool toleratesOverloads(const Project& project) {
  const auto lenient = [](const Resource& one) {
    return one.admitsOversized || !one.forcedLoad.empty();
  };
  return std::ranges::any_of(project.resources, lenient) ||
         !std::ranges::all_of(project.hammocks, &Hammock::levelled);
}

}  // namespace crewline
