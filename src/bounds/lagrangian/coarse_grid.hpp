#pragma once

#include <optional>

#include "instance/precedence.hpp"

namespace crewline::engine {

enum class Rounding : std::uint8_t {
  /// A relaxation. Round each start of a schedule down, and a task works only in long periods in
  /// whose last instant it really does, so no peak rises.
  Down,
  /// Each task gets all the long periods that it touches, so its schedules nearly always hold for
  /// the real instance. Check them.
  Up,
};

/// The instance with `unit` periods counted as one. `unit` must divide its calendars' boundaries.
Instance roundedTo(const Instance& instance, Time unit, Rounding rounding);

/// An instance on periods that are long enough for a PeriodGrid, and short beside its tasks. One
/// whose own periods are so is left as it is.
class CoarseGrid {
 public:
  /// The instance must outlive it.
  CoarseGrid(const Instance& instance, Rounding rounding);
  CoarseGrid(const CoarseGrid&) = delete;
  CoarseGrid& operator=(const CoarseGrid&) = delete;

  /// False if no such periods were found.
  [[nodiscard]] bool suits() const { return suits_; }
  [[nodiscard]] Time unit() const { return unit_; }
  [[nodiscard]] const Instance& instance() const { return rounded_ ? *rounded_ : original_; }
  [[nodiscard]] const Precedence& precedence() const { return *precedence_; }

 private:
  const Instance& original_;
  Time unit_ = 0;
  bool suits_ = false;
  std::optional<Instance> rounded_;
  std::optional<Precedence> precedence_;
};

}  // namespace crewline::engine
