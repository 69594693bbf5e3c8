#pragma once

#include <bitset>
#include <string_view>
#include <vector>

#include "formats/plan/plan.hpp"
#include "formats/tables/cells/date_reader.hpp"
#include "formats/tables/layout/book.hpp"

namespace crewline::formats::tables {

constexpr std::size_t kMostShiftsInCell = 100;

/// The name of the calendar that needs no table and is always open.
constexpr std::string_view kAlwaysOpen = "24 Hours";

/// The weekdays of "Mon-Thu, Sat" or "daily", from Sunday; none for other text.
std::bitset<7> weekdaysOf(std::string_view text);
/// "07:00-17:00" in seconds after midnight. A night shift ends on the next day.
std::optional<Span> shiftNamed(std::string_view text);

/// The calendars of rows such as `Days, Mon-Fri, 07:00-17:00` and `Days, 2027-12-25, off`, in order
/// of appearance. One that lists only dates has the standard week.
std::vector<planner::WorkCalendar> readCalendars(const Book& book, const DateReader& dates);

}  // namespace crewline::formats::tables
