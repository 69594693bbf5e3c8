#pragma once

#include <array>
#include <vector>

#include "engines/branch_price/configuration.hpp"
#include "engines/branch_price/master.hpp"

namespace crewline::engine::branch_price {

/// What one branch asks of a task.
struct Decision {
  enum class Kind : std::uint8_t { Take, Avoid, StartBy, StartAfter };
  Kind kind = Kind::Take;
  int task = 0;
  int start = 0;  ///< Of the table. StartBy and StartAfter mean its time, in any mode.

  void applyTo(Domains& domains, const StartTable& table) const;
};

/// The shares that are below 1.
std::vector<Share> fractionalShares(const std::vector<Share>& solution);

/// Two decisions that divide the node's starts between them, the one to try first in front. The
/// solution may be whole or empty, but some task must have a choice left.
std::array<Decision, 2> branch(Branching rule, const StartTable& table, const Domains& domains,
                               const std::vector<Share>& solution);

}  // namespace crewline::engine::branch_price
