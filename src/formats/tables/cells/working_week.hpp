#pragma once

#include "formats/plan/plan.hpp"
#include "formats/tables/cells/date_reader.hpp"

namespace crewline::formats::tables {

/// A row's own dates, as it typed them.
struct DatedRow {
  TypedDate start;
  std::optional<TypedDate> finish;
  std::optional<double> days;   ///< Its duration, if that is in days,
  std::optional<double> hours;  ///< or in hours.
};

/// The working week that the rows bear out best; the standard one unless another does better.
planner::WorkCalendar weekShownBy(std::vector<DatedRow> rows);

/// "Monday to Saturday, 06:00-18:00".
std::string describeWeek(const planner::WorkCalendar& calendar);

}  // namespace crewline::formats::tables
