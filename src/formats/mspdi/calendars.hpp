#pragma once

#include <map>
#include <set>

#include "formats/mspdi/codes.hpp"
#include "formats/plan/notes.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::planner::mspdi {

/// Reads a project's calendars into a plan, as far as they are asked for.
class Calendars {
 public:
  Calendars(const Element& project, Plan& plan, Notes& notes);

  /// The plan's index of the calendar that the CalendarUID of `owner` names, if it names one.
  std::optional<int> of(const Element& owner);
  int standard() { return pool_.add(standardCalendar()); }
  CalendarPool& pool() { return pool_; }

 private:
  struct Layers {
    WorkCalendar calendar;
    std::map<Moment, WorkDay> workWeeks;  ///< Any calendar's exceptions prevail over them.
  };

  Layers read(const Element& element, int depth);
  Layers inheritedBy(const Element& element, int depth);
  /// Calls `visit` with each midnight in the TimePeriod of `owner`.
  template <typename Visit>
  void forEachDay(const Element& owner, const Visit& visit);

  CalendarPool pool_;
  Notes& notes_;
  int weekStart_;
  std::map<std::int64_t, Element> elements_;
  std::map<std::int64_t, Layers> bases_;
  std::map<std::int64_t, int> known_;
  std::int64_t daysVisited_ = 0;
};

}  // namespace crewline::formats::planner::mspdi
