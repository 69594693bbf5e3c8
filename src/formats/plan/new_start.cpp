#include "formats/plan/new_start.hpp"

#include <algorithm>

#include "crewline/errors.hpp"
#include "formats/plan/values.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner {

void applyStartOption(Plan& plan, const Input& input) {
  const std::optional<std::string>& start = input.options.start;
  if (!start) return;
  const std::optional<Moment> date = parseMoment(*start);
  if (!date) throw InputError("the start " + inQuotes(*start) + " is not YYYY-MM-DD [HH:MM]");
  if (*date < plan.start && std::ranges::any_of(plan.activities, &Activity::started)) {
    input.warn("ignored the start date, since work has begun and what is left is planned from " +
               formatDateTime(plan.start).substr(0, 16));
    return;
  }
  for (Activity& activity : plan.activities) {
    if (activity.notBefore && *activity.notBefore <= std::max(plan.start, *date) &&
        !activity.started())
      activity.notBefore = date;
  }
  plan.start = *date;
}

}  // namespace crewline::formats::planner
