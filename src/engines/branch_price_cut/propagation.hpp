#pragma once

#include "engines/branch_price_cut/method.hpp"

namespace crewline::engine::branch_price_cut {

/// Narrows the domain to a fixed point of `narrow` and of the chosen reasoning about loads, which
/// also raises the least crews. False: it holds nothing better than the incumbent, or the search is
/// over.
bool propagate(const ShiftModel& model, Domain& domain, Propagation strength, Search& search);

}  // namespace crewline::engine::branch_price_cut
