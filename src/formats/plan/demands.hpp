#pragma once

#include <cmath>
#include <map>

#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

inline Amount inPercent(double units) {
  return std::llround(units * 100);
}

constexpr double inUnits(Amount percent) {
  return static_cast<double>(percent) / 100;
}

/// An assignment that joins after `delay` and does `work`, in seconds of one unit. It keeps `units`
/// if that gets done within `duration`, leaving at a multiple of `step`; units of 0 stand for as
/// many as the work takes.
Assignment spreadWork(double work, double units, Seconds delay, Seconds duration, Seconds step);

/// By resource, the percent that a method holds over its working seconds. Neighbouring steps
/// differ and the last is 0; a resource that is never held is absent.
std::map<int, Steps> demandsOf(const Method& method);

}  // namespace crewline::formats::planner
