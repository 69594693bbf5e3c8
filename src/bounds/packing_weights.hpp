#pragma once

#include <map>
#include <optional>
#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

/// Other sizes for the amounts of one resource, which count what cannot be packed: beside 60% of a
/// crew a second 60% never fits, so it weighs as much as the whole crew. Tasks that fit a capacity
/// together never weigh more than it does, so any bound on work also holds for weighted work.
class PackingWeights {
 public:
  /// Every amount weighs itself.
  PackingWeights() = default;
  /// The weights under which amounts that last so many periods need the capacity longest: the duals
  /// of Gilmore and Gomory's cutting-stock LP. Nothing if they gain nothing or would be dear to
  /// find.
  static std::optional<PackingWeights> bestFor(const std::map<Amount, Cost>& periods,
                                               Amount capacity);

  [[nodiscard]] Cost ofAmount(Amount amount) const;
  /// For one up to that given to `bestFor`.
  [[nodiscard]] Cost ofCapacity(Amount capacity) const;

 private:
  Amount unit_ = 1;
  std::vector<Amount> sizes_;  // Ascending, in units. An amount counts as the next one below it.
  std::vector<Cost> weights_;
  std::vector<Cost> heaviest_;  // By capacity in units.
};

}  // namespace crewline::engine
