#pragma once

#include "formats/tables/cells/time_rules.hpp"
#include "formats/tables/layout/task_rows.hpp"

namespace crewline::formats::tables {

/// Reads what a table says has been done: percentages, actual dates and remaining durations.
class ProgressReader {
 public:
  ProgressReader(const Book& book, const NumberReader& numbers, const TimeRules& time,
                 const planner::Plan& plan, planner::Notes& notes);

  /// Leaves an activity, which has its durations and stored dates, with what remains.
  void apply(const TaskRows& task, planner::Activity& activity) const;

 private:
  /// From 0 to 1.
  [[nodiscard]] std::optional<double> shareDone(const Entry& entry) const;
  [[nodiscard]] std::optional<Seconds> actual(const Record& record, bool atStart,
                                              const planner::Activity& activity) const;
  void keepRemainder(const Record& record, std::optional<double> done,
                     planner::Activity& activity) const;

  const NumberReader& numbers_;
  const TimeRules& time_;
  const planner::Plan& plan_;
  planner::Notes& notes_;
  bool fractions_ = true;  // Plain numbers run to 1, not to 100.
};

}  // namespace crewline::formats::tables
