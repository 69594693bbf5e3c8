#pragma once

#include <optional>
#include <vector>

#include "engines/branch_price_cut/domain.hpp"

/// The constructive heuristics of Coughlan, Lübbecke and Schulz, "A branch-and-price algorithm for
/// multi-mode resource leveling". Each works within a narrowed domain and may miss a schedule that
/// exists.
namespace crewline::engine::branch_price_cut {

/// What list scheduling should aim at for one task.
struct Aim {
  double priority = 0;  ///< Lower goes first.
  double duration = 0;  ///< The longest way within it is tried first, then the faster ones.
};

/// Places the tasks one by one, each as early as it fits.
std::optional<Schedule> listSchedule(const ShiftModel& model, const Domain& domain,
                                     const Crews& crews, const std::vector<Aim>& aims,
                                     Search& search);

/// Their Algorithm 1. Each round takes up to `groupSize` ready tasks of the trade that can now
/// start first, and places them in the combination of ways that ends soonest.
std::optional<Schedule> readySchedule(const ShiftModel& model, const Domain& domain,
                                      const Crews& crews, int groupSize, Search& search);

constexpr int kPublishedGroupSize = 6;

/// Lowers one crew after another by binary search, the worst levelled first, and offers every
/// schedule that the two heuristics find on the way.
void levelByBinarySearch(const ShiftModel& model, const Domain& domain, int groupSize,
                         Search& search);

}  // namespace crewline::engine::branch_price_cut
