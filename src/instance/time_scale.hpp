#pragma once

#include "instance/instance.hpp"

namespace crewline::engine {

/// A horizon that loses no optimum under either goal, capped at the end of time.
Time sufficientHorizon(const Instance& instance);

/// Divides all times by their common divisor, where rounding every start down to a multiple of it
/// keeps a schedule valid. A plan in minutes that only uses whole hours then costs no more.
void coarsenTime(Instance& instance);

}  // namespace crewline::engine
