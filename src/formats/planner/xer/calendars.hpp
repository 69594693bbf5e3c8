#pragma once

#include <map>
#include <set>
#include <string_view>

#include "formats/planner/notes.hpp"
#include "formats/planner/work_calendar.hpp"
#include "formats/planner/xer/document.hpp"

namespace crewline::formats::planner::xer {

/// Reads the CALENDAR table into a plan, as far as it is asked for.
class Calendars {
 public:
  Calendars(Document& document, Plan& plan, Notes& notes);

  /// The plan's index for a clndr_id; an empty one means the file's default calendar.
  int operator[](std::string_view id);
  std::optional<int> commonTo(const std::set<int>& calendars) { return pool_.commonTo(calendars); }

 private:
  [[nodiscard]] WorkCalendar read(const Row& row, int depth) const;

  CalendarPool pool_;
  Notes& notes_;
  std::map<std::string_view, Row> rows_;
  std::map<std::string, int, std::less<>> known_;
};

}  // namespace crewline::formats::planner::xer
