#include <cmath>

#include <algorithm>
#include "crewline/errors.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/unique_ids.hpp"
#include "formats/plan/work_calendar.hpp"
#include "model/limits.hpp"

namespace crewline::formats::planner {
namespace {

/// Tidies the values of one activity, link, resource or calendar.
class Tidier {
 public:
  Tidier(std::string owner, Notes& notes) : owner_(std::move(owner)), notes_(notes) {}

  void date(Moment& moment) const {
    if (moment < kFirstMoment || moment >= kLastMoment) fail("a date outside the years 1900-2199");
    moment = roundTo(moment, kTick);
  }

  void date(std::optional<Moment>& moment) const {
    if (moment) date(*moment);
  }

  void lag(Seconds& time) const {
    if (time < -kLongestTime || time > kLongestTime)
      fail("a duration or lag of more than 100 years");
    time = roundTo(time, kTick);
  }

  void length(Seconds& time) const {
    if (time < 0) fail("a negative duration");
    lag(time);
  }

  /// Rounding down keeps three thirds within one unit.
  void units(double& amount) const {
    if (!(amount >= 0 && amount <= limits::kAmount)) fail("units below 0 or above 1,000,000,000");
    constexpr double kNoise = 1e-3;
    const double percent = std::max(amount > 0 ? 1.0 : 0.0, std::floor(amount * 100 + kNoise));
    if (std::abs(percent - amount * 100) > kNoise) {
      notes_.add("units that were rounded to whole percent", owner_);
    }
    amount = percent / 100;
  }

  void shifts(WorkDay& day) const {
    for (Span& shift : day) {
      length(shift.begin);
      length(shift.end);
    }
  }

  [[noreturn]] void fail(const std::string& what) const {
    throw InputError(owner_ + " has " + what);
  }

 private:
  std::string owner_;
  Notes& notes_;
};

void tidyActivity(Activity& activity, const Plan& plan, Notes& notes) {
  const Tidier tidier("task " + activity.id, notes);
  int depth = 0;
  for (auto above = activity.parent; above; above = plan.activities[*above].parent) {
    if (++depth > kDeepestOutline) tidier.fail("a loop of headings, or over 200, above it");
  }
  if (activity.scheduled() && activity.methods.empty()) tidier.fail("no duration");
  const auto tidyAssignment = [&tidier](Assignment& assignment) {
    tidier.units(assignment.units);
    tidier.length(assignment.delay);
    if (assignment.length) tidier.length(*assignment.length);
  };
  for (Method& method : activity.methods) {
    tidier.length(method.duration);
    std::ranges::for_each(method.assignments, tidyAssignment);
  }
  std::ranges::for_each(activity.apart, tidyAssignment);
  for (Constraint& constraint : activity.constraints) tidier.date(constraint.date);
  tidier.date(activity.notBefore);
  tidier.date(activity.actualStart);
  tidier.date(activity.actualFinish);
  if (activity.stored) {
    tidier.date(activity.stored->begin);
    tidier.date(activity.stored->end);
    activity.stored->end = std::max(activity.stored->begin, activity.stored->end);
  }
  activity.fixed = activity.fixed && activity.stored;
}

void makeUnique(std::string& id, UniqueIds& ids, Notes& notes) {
  const std::string wanted = id.empty() ? "unnamed" : id;
  id = ids.take(wanted);
  if (id != wanted) notes.add("repeated ids, which were numbered", id);
}

}  // namespace

std::string labelOf(const Plan& plan, const Dependency& link) {
  return plan.activities[link.from].id + " -> " + plan.activities[link.to].id;
}

void tidy(Plan& plan, Notes& notes) {
  Tidier("the project", notes).date(plan.start);
  for (WorkCalendar& calendar : plan.calendars) {
    const Tidier tidier("calendar " + calendar.name, notes);
    for (WorkDay& day : calendar.week) tidier.shifts(day);
    for (auto& [midnight, day] : calendar.exceptions) tidier.shifts(day);
  }
  UniqueIds resourceIds;
  for (PlanResource& resource : plan.resources) {
    makeUnique(resource.id, resourceIds, notes);
    const Tidier tidier("resource " + resource.id, notes);
    for (Availability& step : resource.availability) {
      step.from = roundTo(std::clamp(step.from, kFirstMoment, kLastMoment), kTick);
      tidier.units(step.units);
      for (auto& [time, units] : step.shifts) tidier.units(units);
    }
    if (resource.cost && !(*resource.cost >= 0 && *resource.cost <= limits::kUnitCost)) {
      tidier.fail("a cost below 0 or above 1,000,000,000");
    }
  }
  for (DueFinish& due : plan.dueFinishes) Tidier("project " + due.id, notes).date(due.date);
  UniqueIds taskIds;
  UniqueIds groupIds;
  for (Activity& activity : plan.activities) {
    if (activity.scheduled()) makeUnique(activity.id, taskIds, notes);
    if (activity.kind == Activity::Summary) makeUnique(activity.id, groupIds, notes);
    tidyActivity(activity, plan, notes);
  }
  for (Dependency& link : plan.dependencies) {
    const Tidier tidier("link " + labelOf(plan, link), notes);
    tidier.lag(link.lag);
    if (link.maxLag) tidier.lag(*link.maxLag);
  }
}

}  // namespace crewline::formats::planner
