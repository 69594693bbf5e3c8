#pragma once

#include <algorithm>
#include <span>

#include "instance/instance.hpp"

/// Look-ups of amounts that several engines need.
namespace crewline::engine {

/// The amount in one period, of steps that ascend from 0.
inline Amount amountAt(std::span<const CapacityStep> steps, Time period) {
  const auto begun = [period](CapacityStep step) { return step.from <= period; };
  return std::prev(std::partition_point(steps.begin() + 1, steps.end(), begun))->amount;
}

/// The mode's uses of one resource, by begin.
inline std::span<const Use> usesOf(const Mode& mode, int resource) {
  return std::ranges::equal_range(mode.uses, resource, {}, &Use::resource);
}

/// What the mode holds of the resource in every one of its working periods.
inline Amount heldThroughout(const Mode& mode, int resource) {
  Amount least = kNever;
  Time held = 0;
  for (const Use& use : usesOf(mode, resource)) {
    least = std::min(least, use.amount);
    held += use.end - use.begin;
  }
  return held > 0 && held == mode.duration ? least : 0;
}

/// By resource, the greatest amount that divides every demand on it, and so every load.
std::vector<Amount> amountUnits(const Instance& instance);

/// Whether the mode could run at all under these limits on the resources' peaks.
bool fitsUnder(const Mode& mode, const std::vector<Amount>& capacities);

/// By resource, its highest capacity.
std::vector<Amount> mostCapacities(const Instance& instance);
/// By resource, its load if all that uses it did so at once, and as much as it can.
std::vector<Cost> demandsTogether(const Instance& instance);

}  // namespace crewline::engine
