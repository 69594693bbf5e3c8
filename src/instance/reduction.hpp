#pragma once

#include <optional>

#include "instance/working_clock.hpp"

namespace crewline::engine {

/// An instance restated for the engines' fast paths, with the same optimum: in working time, in the
/// largest common unit of that, and with small amounts. Tasks, modes and resources keep their
/// numbers.
class Reduction {
 public:
  enum class Extent : std::uint8_t {
    Unit,  ///< Only the common unit: the makespan papers' engines keep time and amounts.
    Full,
  };

  /// `original` must outlive it.
  explicit Reduction(const Instance& original, Extent extent = Extent::Full);

  [[nodiscard]] const Instance& original() const { return original_; }
  [[nodiscard]] const Instance& instance() const { return reduced_; }

  /// Keeps a feasible schedule feasible, and makes it no worse. Tasks of mode -1 stay so.
  [[nodiscard]] Schedule reduce(Schedule schedule) const;
  [[nodiscard]] Schedule restore(Schedule schedule) const;
  /// For objective values and their lower bounds.
  [[nodiscard]] Cost reduce(Cost value) const;
  [[nodiscard]] Cost restore(Cost value) const;

 private:
  const Instance& original_;
  std::optional<WorkingClock> clock_;
  Instance reduced_;
  Time unit_ = 1;
};

}  // namespace crewline::engine
