#pragma once

#include <optional>
#include <vector>

#include "crewline/errors.hpp"
#include "crewline/result.hpp"
#include "formats/plan/plan.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {

/// By activity, the new dates of the work that remains. Absent where the file's dates stay: for
/// what is finished, fixed or not scheduled.
using NewDates = std::vector<std::optional<Span>>;

/// The part of an activity in which one assignment of the file works.
struct Stint {
  Seconds begin = 0;
  std::optional<Seconds> end;   ///< Absent: the activity's.
  std::optional<int> calendar;  ///< Counts both, if the activity's assignments run apart.

  /// From the first of these parts to the last.
  static Stint of(const std::vector<Assignment>& parts);
  [[nodiscard]] Span datesIn(const Activity& activity, Span dates, Timing& timing) const;
};

/// The result's dates for the plan that `project` was made from. Throws UnsupportedError if there
/// is no schedule, or the project no longer has the plan's tasks.
NewDates solvedDates(const Plan& plan, const Project& project, const Result& result);

/// Runs a step that writes a schedule into its source. Whatever stops it is a refusal to write.
template <typename Step>
std::string writingBack(const Step& step) {
  try {
    return step();
  } catch (const UnsupportedError&) {
    throw;
  } catch (const InputError& error) {
    throw UnsupportedError(std::string("the schedule does not fit into its source file: ") +
                           error.what());
  }
}

/// By activity, where those that span others lie, given the others' new dates.
NewDates spannedDates(const Plan& plan, const NewDates& dates);

/// Whether any date differs from the stored one.
bool movesAnything(const Plan& plan, const NewDates& dates);

/// The dates that links and constraints alone give.
NewDates earliestDates(const Plan& plan);

/// By activity, where a planning tool's recalculation would start it if all others kept their new
/// dates. One that is to start later must be held there.
std::vector<Moment> recalculatedStarts(const Plan& plan, const NewDates& dates);

}  // namespace crewline::formats::planner
