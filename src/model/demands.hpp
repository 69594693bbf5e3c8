#pragma once

#include <algorithm>

#include "crewline/project.hpp"
#include "model/limits.hpp"

/// What modes ask of resources, and what resources allow, in a valid project.
namespace crewline {

/// Calls visit(worked, amount) for each longest run of the mode's working periods in which it has
/// one amount, above 0, of the resource. The last run may end at the end of time.
template <typename Visit>
void forEachRun(const Mode& mode, const std::string& resource, const std::vector<Amount>& amounts,
                Visit visit) {
  const auto stepped = mode.demandFrom.find(resource);
  const auto from = [&](std::size_t at) -> Time {
    if (at == amounts.size()) return limits::kTime;
    return stepped == mode.demandFrom.end() ? static_cast<Time>(at) : stepped->second[at];
  };
  for (std::size_t begin = 0, end = 0; begin < amounts.size(); begin = end) {
    while (end < amounts.size() && amounts[end] == amounts[begin]) ++end;
    if (amounts[begin] > 0) visit(Span{from(begin), from(end)}, amounts[begin]);
  }
}

/// The most that the mode has of the resource in its first working periods.
Amount largestDemand(const Mode& mode, const std::string& resource, Time periods);

/// The most that one demand counts for against the limit.
Amount ceilingOf(const Resource& resource);
/// The capacity, raised to the forced load. Empty: no limit.
Steps limitOf(const Resource& resource);

/// Whether a schedule that keeps every rule might still exceed some capacity.
bool toleratesOverloads(const Project& project);

/// Calls visit(task, atStart) for each end of a task that starts the hammock, or that finishes it.
template <typename Visit>
void forEachAnchor(const Hammock& hammock, bool starting, Visit visit) {
  for (const std::string& task : starting ? hammock.startsWith : hammock.finishesBefore)
    visit(task, true);
  for (const std::string& task : starting ? hammock.startsAfter : hammock.finishesWith)
    visit(task, false);
}

}  // namespace crewline
