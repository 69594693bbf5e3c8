#include <algorithm>

#include "formats/plan/demands.hpp"
#include "formats/plan/own_calendars.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/work_calendar.hpp"

namespace crewline::formats::planner {
namespace {

class LeaveResolver {
 public:
  LeaveResolver(Plan& plan, Notes& notes) : plan_(plan), notes_(notes), timing_(plan) {}

  void resolve(Activity& activity, Span earliest) {
    std::set<int> calendars;
    for (const Assignment& part : activity.methods.front().assignments) {
      const PlanResource& resource = plan_.resources[part.resource];
      if (!part.calendar || !activity.calendar || part.calendar == activity.calendar ||
          part.units == 0 || !resource.levelled)
        continue;
      calendars.insert(*part.calendar);
      if (activity.apart.empty() && worksOutsideWeek(*activity.calendar, *part.calendar)) {
        notes_.addOnce(
            "resources whose tasks also run outside their working week, as in the planning tool",
            resource.id);
      }
    }
    const auto exact = activity.exactFrom.find(earliest.begin);
    const bool known = exact != activity.exactFrom.end();
    if (isImmovable(activity, earliest, timing_)) {
      if (!known) return;
      activity.methods = {exact->second};
      return activity.exactFrom.clear();
    }
    if (calendars.empty()) return;
    std::vector<Span> leave = leaveOf(*activity.calendar, calendars);
    const auto meets = [](Span first, Span second) {
      return first.begin < second.end && second.begin < first.end;
    };
    bool met = false;
    std::erase_if(leave, [&](Span span) {
      const bool there =
          !known && (meets(span, earliest) || (activity.stored && meets(span, *activity.stored)));
      met = met || there;
      return there || span.end <= earliest.begin;
    });
    if (met && activity.apart.empty()) {
      notes_.add("tasks whose own dates fall in a resource's leave, and may stay there",
                 activity.id);
    }
    activity.avoided = avoidable(activity, leave);
    if (!activity.apart.empty() && activity.avoided.size() < leave.size())
      allowForLeave(activity, leave);
  }

 private:
  /// Leave that it may run through lengthens an activity whose assignments run apart, most of all
  /// if it begins with some.
  void allowForLeave(Activity& activity, const std::vector<Span>& leave) {
    constexpr std::size_t kMostTried = 40;
    Method& usual = activity.methods.front();
    Seconds extra = 0;
    for (const Span span : std::span(leave).first(std::min(kMostTried, leave.size()))) {
      extra = std::max(extra, exactMethod(activity, span.begin, timing_).duration - usual.duration);
    }
    if (extra == 0) return;
    Method longer{usual.duration + extra};
    for (const auto& [resource, demand] : demandsOf(usual)) {
      longer.assignments.push_back(
          {resource, inUnits(peakOf(demand)), 0, demand.back().from + extra});
    }
    usual = std::move(longer);
  }

  [[nodiscard]] bool worksOutsideWeek(int task, int resource) const {
    for (int day = 0; day < 7; ++day) {
      if (!without(plan_.calendars[task].week[day], plan_.calendars[resource].week[day]).empty())
        return true;
    }
    return false;
  }

  /// The task's working time that an exception takes from one of the resources. Spans with no
  /// working time between them are one.
  const std::vector<Span>& leaveOf(int task, const std::set<int>& resources) {
    const auto [entry, fresh] = leave_.try_emplace({task, resources});
    std::vector<Span>& leave = entry->second;
    if (!fresh) return leave;
    std::map<Moment, WorkDay> days;
    for (const int resource : resources) {
      const WorkCalendar& own = plan_.calendars[resource];
      for (const auto& [day, shifts] : own.exceptions) {
        if (day + kDay <= plan_.start) continue;
        const WorkDay off = without(own.week[weekdayOf(day)], shifts);
        for (const Span shift : without(off, without(off, shiftsOn(plan_.calendars[task], day)))) {
          addShift(days[day], shift.begin, shift.end);
        }
      }
    }
    const WorkClock& clock = timing_.clock(task);
    for (const auto& [day, shifts] : days) {
      for (const Span shift : shifts) {
        if (leave.empty() || clock.between(leave.back().end, day + shift.begin) > 0)
          leave.push_back({day + shift.begin, 0});
        leave.back().end = day + shift.end;
      }
    }
    return leave;
  }

  /// A long task fits nowhere between scattered holidays, and must not wait for them all to pass.
  std::vector<Span> avoidable(const Activity& activity, const std::vector<Span>& leave) {
    const WorkClock& clock = timing_.clock(activity.calendar);
    const Seconds duration = activity.methods.front().duration;
    std::vector<Span> kept;
    bool scattered = false;
    for (auto first = leave.begin(), end = first; first != leave.end(); first = end) {
      Seconds gaps = 0;
      for (++end; end != leave.end(); ++end) {
        const Seconds gap = clock.between(end[-1].end, end->begin);
        if (gap >= duration) break;
        gaps += gap;
      }
      const bool sparse = gaps > duration && 2 * gaps > clock.between(first->begin, end[-1].end);
      if (!sparse) kept.insert(kept.end(), first, end);
      scattered = scattered || sparse;
    }
    if (scattered)
      notes_.add("tasks too long to fit between a resource's days off, which may run through them",
                 activity.id);
    return kept;
  }

  Plan& plan_;
  Notes& notes_;
  Timing timing_;
  std::map<std::pair<int, std::set<int>>, std::vector<Span>> leave_;
};

}  // namespace

void resolveLeave(Plan& plan, const std::vector<Span>& earliest, Notes& notes) {
  LeaveResolver resolver(plan, notes);
  for (std::size_t index = 0; index < plan.activities.size(); ++index) {
    if (plan.activities[index].scheduled())
      resolver.resolve(plan.activities[index], earliest[index]);
  }
}

}  // namespace crewline::formats::planner
