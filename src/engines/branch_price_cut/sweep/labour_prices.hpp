#pragma once

#include <array>
#include <vector>

#include "engines/branch_price_cut/sweep/course.hpp"

namespace crewline::engine::branch_price_cut {

/// An amount under four price lists at once, which costs no more to add than one.
struct alignas(16) Worth {
  static constexpr int kLists = 4;
  std::array<float, kLists> under{};

  Worth& operator+=(const Worth& other) {
    for (int list = 0; list < kLists; ++list) under[list] += other.under[list];
    return *this;
  }
};

/// A Lagrangian bound for a course. Give each period of each trade a price: whatever the prices,
/// the jobs left cannot be done if their cheapest labour is worth more than the crews' time left.
///
/// A job's cheapest labour includes what its finish adds to that of its successors. The rise in a
/// job's cost from one start to the next is shared among its incoming links, so none counts twice.
/// The tables are never negative; each list is scaled so that all the crews' time is worth 1.
struct LabourPrices {
  /// Searches for the prices and shares that make the labour dearest, by multiplicative updates.
  /// If the search is over by the end, the tables are incomplete.
  LabourPrices(const Course& course, int rounds, Search& search);

  int stride = 0;            ///< The length of a table over time.
  std::vector<Worth> job;    ///< By job: its part while it is not placed.
  std::vector<Worth> delay;  ///< By link and time: added if its tail is placed and its head waits.
  std::vector<Worth> unit;   ///< By trade and time: one unit of the crew from then on.
};

}  // namespace crewline::engine::branch_price_cut
