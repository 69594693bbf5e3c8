#pragma once

#include <compare>
#include <vector>

#include "engines/branch_price_cut/decomposition.hpp"

namespace crewline::engine::branch_price_cut {

constexpr int kNoShift = -1;

/// A column of the master: a schedule of some parts within a shift. A run that needs nobody belongs
/// to no shift, and is a configuration of its own.
struct Configuration {
  int shift = kNoShift;
  std::vector<Run> runs;  ///< Sorted.
  auto operator<=>(const Configuration&) const = default;
};

Amount peakOf(const Decomposition& layout, const Configuration& configuration);

/// The configurations that make up a schedule.
std::vector<Configuration> configurationsOf(const Decomposition& layout, const Schedule& schedule);

}  // namespace crewline::engine::branch_price_cut
