#include "solve/translate.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "solve/bound_cause.hpp"

namespace crewline::engine {
namespace {

Cost objectiveUnit(const Instance& instance) {
  return instance.goal == Goal::Makespan ? instance.timeUnit : 1;
}

}  // namespace

Cost projectValueOf(const Reduction& reduction, Cost value) {
  return reduction.restore(value) * objectiveUnit(reduction.original());
}

Cost searchValueOf(const Reduction& reduction, Cost bound) {
  const Cost unit = objectiveUnit(reduction.original());
  return reduction.reduce((bound + unit - 1) / unit);
}

Schedule scheduleOf(const Project& project, const Instance& instance,
                    const std::vector<ScheduledTask>& tasks) {
  std::unordered_map<std::string_view, const ScheduledTask*> listed;
  for (const ScheduledTask& task : tasks) listed[task.id] = &task;
  Schedule schedule(instance.taskCount(), {.mode = -1});
  for (int task = 0; task < instance.taskCount(); ++task) {
    const auto found = listed.find(project.tasks[task].id);
    if (found == listed.end()) continue;
    const auto start = static_cast<Time>(
        std::clamp<crewline::Time>(found->second->start / instance.timeUnit, 0, instance.horizon));
    const std::vector<Mode>& modes = instance.tasks[task].modes;
    for (int mode = 0; mode < std::ssize(modes); ++mode) {
      if (modes[mode].source + 1 == found->second->mode && modes[mode].firstStart <= start) {
        schedule[task] = {mode, start};
      }
    }
  }
  return schedule;
}

Result verifiedResult(const Project& project, const Reduction& reduction, const Search& search) {
  const Instance& instance = reduction.original();
  std::optional<Schedule> schedule = search.bestSchedule();
  if (schedule) schedule = reduction.restore(*std::move(schedule));
  Result result;
  result.stats = search.stats();
  result.stats["work"] = static_cast<double>(search.spent()) / kWorkPerSecond;
  if (search.bound() != kNoCost) result.bound = projectValueOf(reduction, search.bound());
  if (!schedule) {
    result.status = search.settled() ? Status::Infeasible : Status::Unknown;
    return result;
  }

  const crewline::Time unit = instance.timeUnit;
  result.status = search.settled() ? Status::Optimal : Status::Feasible;
  result.objective = projectValueOf(reduction, search.best());
  result.makespan = makespanOf(instance, *schedule) * unit;
  Search::Findings findings = search.findings;
  if (findings.byRule != kNoCost) result.ruleMakespan = projectValueOf(reduction, findings.byRule);
  if (findings.explained != kNoCost && search.bound() > 0) {
    findings.explained = projectValueOf(reduction, findings.explained);
    result.boundCause = boundCauseOf(project, instance, findings, *result.bound);
  }
  result.tasks.reserve(schedule->size());
  for (int task = 0; task < instance.taskCount(); ++task) {
    const Placement placement = (*schedule)[task];
    result.tasks.push_back({project.tasks[task].id,
                            instance.tasks[task].modes[placement.mode].source + 1,
                            placement.start * unit, finishOf(instance, task, placement) * unit});
  }
  const std::vector<Amount> peaks = peaksOf(instance, *schedule);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    result.peaks[project.resources[instance.resources[resource].source].id] = peaks[resource];
  }
  if (const std::vector<Rule> broken = check(project, result); !broken.empty()) {
    throw InternalError("the schedule found fails the verifier: " + broken.front().text);
  }
  return result;
}

}  // namespace crewline::engine
