#pragma once

#include <cstdint>
#include <map>
#include <string_view>

#include "model/project_index.hpp"

namespace crewline {

/// The one unit in which a project's durations and float are told: working days if most of its
/// tasks last whole days, else working hours, and periods if it has no dates.
class WorkUnits {
 public:
  explicit WorkUnits(ProjectIndex& index);

  /// "days", "hours" or "periods".
  [[nodiscard]] std::string_view name() const;
  /// "d" or "h"; empty for periods.
  [[nodiscard]] std::string_view symbol() const;
  /// So many working periods in that unit. A day is the usual one of `open`, which the index owns.
  [[nodiscard]] double of(Time periods, const WorkingTime& open) const;
  [[nodiscard]] std::int64_t secondsInDay(const WorkingTime& open) const;

 private:
  enum class Unit : std::uint8_t { Periods, Hours, Days };

  Timeline timeline_;
  Unit unit_ = Unit::Periods;
  mutable std::map<const WorkingTime*, std::int64_t> days_;
};

}  // namespace crewline
