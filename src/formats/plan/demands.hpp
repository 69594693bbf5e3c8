#pragma once

#include <cmath>
#include <map>

#include <span>
#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

inline Amount inPercent(double units) {
  return std::llround(units * 100);
}

constexpr double inUnits(Amount percent) {
  return static_cast<double>(percent) / 100;
}

/// An assignment that joins after `delay` and does `work`, in seconds of one unit. It keeps `units`
/// if that gets done within `duration`, leaving at a multiple of `step`; else it has as many as the
/// work takes.
Assignment spreadWork(double work, double units, Seconds delay, Seconds duration, Seconds step);

/// An assignment that does `work` evenly over a part of `duration`, with `units` if they are about
/// right. Nothing if that part is empty or reaches outside.
std::optional<Assignment> workBetween(double work, double units, Span part, Seconds duration);

/// The work of an even assignment, laid on equal slices of its length in proportion to `weights`.
/// The share `done` of the curve lies in the past. Slices end at round times, since the period of
/// the whole project must divide them.
std::vector<Assignment> alongCurve(const Assignment& even, Seconds duration,
                                   std::span<const double> weights, double done);

/// By resource, the percent that a method holds over its working seconds. Neighbouring steps
/// differ and the last is 0; a resource that is never held is absent.
std::map<int, Steps> demandsOf(const Method& method);

}  // namespace crewline::formats::planner
