#include <algorithm>
#include <set>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {
namespace {

constexpr bool isTarget(const Constraint& constraint) {
  return isNotAfter(constraint) && !constraint.beatsLinks;
}

/// The last start that the latest dates on or after an activity allow, and whose date decides it.
struct Due {
  Moment start = kLastMoment;
  int cause = 0;
};

/// What one activity asks of one resource by the time that it is due.
struct DueWork {
  Span window;
  double unitSeconds = 0;
  int cause = 0;
  const WorkClock* clock = nullptr;
};

std::vector<Due> dueStarts(const Plan& plan, Timing& timing) {
  std::vector<Due> due(plan.activities.size());
  const auto tighten = [&](int index, const Constraint& constraint, int cause) {
    const Moment start = timing.latestStart(plan.activities[index], constraint);
    if (start < due[index].start) due[index] = {start, cause};
  };
  const LinkOrder order(plan);
  for (auto next = order.activities.rbegin(); next != order.activities.rend(); ++next) {
    const int index = *next;
    const Activity& activity = plan.activities[index];
    if (!activity.scheduled()) continue;
    for (const Constraint& constraint : activity.constraints) {
      if (isTarget(constraint)) tighten(index, constraint, index);
    }
    if (due[index].start == kLastMoment || activity.methods.size() > 1) continue;
    const Span dates = timing.placed(activity, due[index].start);
    for (const int into : order.linksInto[index]) {
      const Dependency& link = plan.dependencies[into];
      const Moment end = arrivesAtStart(link.type) ? dates.begin : dates.end;
      tighten(link.from,
              {leavesFromStart(link.type) ? Constraint::StartNotAfter : Constraint::FinishNotAfter,
               link.lag == 0 ? end : timing.clock(link.calendar).startBefore(end, link.lag)},
              due[index].cause);
    }
  }
  return due;
}

/// By resource, in the order in which it falls due.
std::vector<std::vector<DueWork>> dueWork(const Plan& plan, const std::vector<Span>& earliest,
                                          Timing& timing) {
  const std::vector<Due> due = dueStarts(plan, timing);
  std::vector<std::vector<DueWork>> work(plan.resources.size());
  for (std::size_t index = 0; index < due.size(); ++index) {
    const Activity& activity = plan.activities[index];
    if (due[index].start == kLastMoment || activity.methods.size() > 1) continue;
    const Method& method = activity.methods.front();
    for (const auto& [resource, demand] : demandsOf(method)) {
      DueWork entry{
          .window = {earliest[index].begin, timing.placed(activity, due[index].start).end},
          .cause = due[index].cause,
          .clock = &timing.clock(activity, method)};
      for (std::size_t step = 0; step + 1 < demand.size(); ++step) {
        entry.unitSeconds += inUnits(demand[step].value) *
                             static_cast<double>(demand[step + 1].from - demand[step].from);
      }
      work[resource].push_back(entry);
    }
  }
  for (std::vector<DueWork>& list : work) {
    std::ranges::stable_sort(list, {}, [](const DueWork& entry) { return entry.window.end; });
  }
  return work;
}

/// How many of the first entries hold more work than `units` can do in their time; 0 if none do.
std::size_t overdueCount(const std::vector<DueWork>& work, double units, Moment start) {
  std::set<const WorkClock*> clocks;
  Calendar anyOpen;
  for (const DueWork& entry : work) {
    if (!clocks.insert(entry.clock).second) continue;
    for (const Span shift : entry.clock->shiftsIn({start, work.back().window.end})) {
      anyOpen.shifts.push_back({shift.begin - start, shift.end - start});
    }
  }
  const WorkingTime open(anyOpen);
  std::size_t overdue = 0;
  double asked = 0;
  Moment first = kLastMoment;
  for (std::size_t count = 1; count <= work.size(); ++count) {
    const DueWork& entry = work[count - 1];
    asked += entry.unitSeconds;
    first = std::min(first, entry.window.begin);
    const Seconds time = open.openIn(first - start, std::max(first, entry.window.end) - start);
    if (asked > units * static_cast<double>(time + kTick)) overdue = count;
  }
  return overdue;
}

std::optional<double> mostUnits(const PlanResource& resource, const ReadOptions& options) {
  if (const std::optional<double> given = givenCapacity(resource, options)) return given;
  if (options.ignoreCapacities || resource.availability.empty()) return std::nullopt;
  return std::ranges::max(resource.availability, {}, &Availability::units).units;
}

}  // namespace

void resolveOverdueWork(Plan& plan, const std::vector<Span>& earliest, const ReadOptions& options,
                        Notes& notes) {
  Timing timing(plan);
  // Dropping one date can bring a later one into play.
  for (bool dropped = true; std::exchange(dropped, false);) {
    const std::vector<std::vector<DueWork>> work = dueWork(plan, earliest, timing);
    for (std::size_t index = 0; index < work.size(); ++index) {
      const PlanResource& resource = plan.resources[index];
      const std::optional<double> units = mostUnits(resource, options);
      if (!units || work[index].empty() || resource.type != ResourceType::Renewable) continue;
      const std::size_t count = overdueCount(work[index], *units, plan.start);
      for (std::size_t k = 0; k < std::min(count, work[index].size()); ++k) {
        Activity& cause = plan.activities[work[index][k].cause];
        if (std::erase_if(cause.constraints, isTarget) == 0) continue;
        notes.add("latest dates that leave a resource more work than it can do by then, ignored",
                  cause.id + " for " + resource.id);
        dropped = true;
      }
    }
  }
}

}  // namespace crewline::formats::planner
