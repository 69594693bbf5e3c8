#pragma once

#include <optional>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"
#include "formats/plan/timing.hpp"
#include "formats/tables/cells/date_reader.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/working_week.hpp"
#include "formats/tables/layout/book.hpp"
#include "formats/tables/layout/name_index.hpp"

namespace crewline::formats::tables {

/// Turns a book's lengths and dates into the seconds of a plan. A book of plain whole numbers has
/// no dates and no calendars; each of its periods stands in the plan as one hour from moment 0.
class TimeRules {
 public:
  /// Sets the plan's start and calendars. `lagsHaveUnits` tells what only the links can know.
  TimeRules(const Book& book, const NumberReader& numbers, bool lagsHaveUnits, const Input& input,
            planner::Plan& plan, planner::Notes& notes);

  [[nodiscard]] bool dated() const { return dated_; }

  /// The plan starts from a day that the user named as the present.
  [[nodiscard]] bool hasStatusDate() const {
    return input_.options.start || book_.setting(Setting::StatusDate).given();
  }
  /// Nothing stands for round the clock.
  [[nodiscard]] std::optional<int> projectCalendar() const { return projectCalendar_; }
  /// The calendar that the entry names; `fallback` if it names none.
  [[nodiscard]] std::optional<int> calendar(const Entry& entry, std::optional<int> fallback) const;

  /// Once all rows are read. A mistyped name would otherwise take its shifts away unseen.
  void noteUnusedCalendars() const;

  /// Percentages are left to the caller.
  [[nodiscard]] Seconds seconds(const Entry& entry, const Length& length) const;
  /// A date, or working time from the start. A whole day counts from its beginning, or to its end.
  [[nodiscard]] Seconds beginning(const Entry& entry) const;
  [[nodiscard]] Seconds end(const Entry& entry) const;
  /// The row's Start and Finish, with whole days cut to the calendar's working hours.
  [[nodiscard]] std::optional<Span> storedDates(const Record& record,
                                                std::optional<int> calendar) const;
  /// The first moment that is `work`, which may be negative, after another.
  [[nodiscard]] Seconds after(Seconds moment, Seconds work, std::optional<int> calendar) const {
    return timing_.clock(calendar).after(moment, work);
  }
  [[nodiscard]] Seconds workIn(Span span, std::optional<int> calendar) const;
  /// Given the rows of tasks that follow each other, finds whether a finish's own day is worked.
  void learnFinishes(const std::vector<std::array<Record, 2>>& sequences);

 private:
  [[nodiscard]] bool speaksOfTime(bool lagsHaveUnits) const;
  [[nodiscard]] TypedDate chooseStart() const;
  [[nodiscard]] std::vector<DatedRow> datedRows() const;
  void chooseCalendars();
  void measureDays();
  [[nodiscard]] TypedDate moment(const Entry& entry, bool isEnd) const;

  const Book& book_;
  const NumberReader& numbers_;
  const Input& input_;
  planner::Plan& plan_;
  planner::Notes& notes_;
  DateReader dates_;
  mutable planner::Timing timing_;  // It builds its clocks on first use.
  bool dated_ = false;
  bool finishesAreOpen_ = false;
  NameIndex calendarNames_;
  mutable std::set<int> namedCalendars_;
  std::optional<int> projectCalendar_;
  double daySeconds_ = planner::kDay;
  double weekSeconds_ = planner::kWeek;
};

}  // namespace crewline::formats::tables
