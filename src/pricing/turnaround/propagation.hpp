#pragma once

#include "pricing/turnaround/method.hpp"

namespace crewline::engine::shifts {

/// Narrows the domain to a fixed point of `narrow` and of the chosen reasoning about energy, which
/// also raises the least crews. False: it holds nothing better than the incumbent, or the search is
/// over.
bool propagate(const ShiftModel& model, Domain& domain, Propagation strength, Search& search);

}  // namespace crewline::engine::shifts
