#pragma once

#include <map>
#include <set>
#include <string_view>

#include "formats/plan/notes.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/xer/document.hpp"

namespace crewline::formats::planner::xer {

/// Reads the CALENDAR table into a plan, as far as it is asked for.
class Calendars {
 public:
  Calendars(Document& document, Plan& plan, Notes& notes);

  /// The plan's index for a clndr_id; an empty one means the file's default calendar.
  int operator[](std::string_view id);
  /// The same, but nothing where hours would have to be assumed.
  std::optional<int> withHours(std::string_view id);
  CalendarPool& pool() { return pool_; }
  /// The rows without working hours that were asked for, each with the calendar assumed for it.
  [[nodiscard]] const std::vector<std::pair<Row, int>>& assumed() const { return assumed_; }

 private:
  [[nodiscard]] WorkCalendar read(const Row& row, int depth) const;

  CalendarPool pool_;
  Notes& notes_;
  std::map<std::string_view, Row> rows_;
  std::map<std::string, int, std::less<>> known_;
  std::map<std::string, std::optional<int>> withHours_;
  std::vector<std::pair<Row, int>> assumed_;
};

/// The calendar as the value of clndr_data. Without its week, it has that of its base.
std::string formatCalendar(const WorkCalendar& calendar, bool withWeek = true);

}  // namespace crewline::formats::planner::xer
