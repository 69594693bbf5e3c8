#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engines/branch_price_cut/precedence_cuts.hpp"

namespace crewline::engine::branch_price_cut {

/// Two smaller domains that together hold all that the parent did; the first is to be tried first.
using Split = std::array<Domain, 2>;

/// Splits the crew whose LP size is most fractional, the dearest on a tie, even if all are whole.
/// Not all crews may be fixed.
Split splitCrews(const ShiftModel& model, const Domain& domain, const std::vector<double>& sizes);

/// Splits at its mean the start that the LP smears most; without one, the finish. Failing that too,
/// as with no smears at all, it halves any choice that is left. Nothing: one schedule is left.
std::optional<Split> splitTimes(const ShiftModel& model, const Domain& domain,
                                const std::vector<Smear>& smears);

}  // namespace crewline::engine::branch_price_cut
