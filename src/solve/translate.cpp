#include "solve/translate.hpp"

#include <algorithm>

#include "instance/timing.hpp"
#include "model/demands.hpp"
#include "model/goals.hpp"
#include "model/limits.hpp"
#include "model/loads.hpp"
#include "model/project_index.hpp"

namespace crewline::engine {
namespace {

/// Among the modes that pass the test.
template <typename Test>
Placement placementAt(const Instance& instance, int task, crewline::Time given, Test test) {
  const auto start = static_cast<Time>(std::clamp(given, -limits::kTime, limits::kTime));
  const std::vector<Mode>& modes = instance.tasks[task].modes;
  for (int index = 0; index < std::ssize(modes); ++index) {
    const Time allowed = nextStart(instance, modes[index], std::max(0, start));
    if (allowed != kNever && test(modes[index], allowed))
      return {index, start < 0 ? start : allowed};
  }
  return {-1, start};
}

}  // namespace

std::optional<Schedule> earlierSchedule(const Project& project, const Instance& instance,
                                        const std::vector<ScheduledTask>& startFrom) {
  if (startFrom.empty() && !hasGoal(project, crewline::Goal::Change)) return std::nullopt;
  const IdIndex listed(startFrom);
  Schedule schedule(instance.taskCount(), {-1, kNever});
  bool any = false;
  for (int task = 0; task < instance.taskCount(); ++task) {
    const crewline::Task& source = project.tasks[task];
    if (const int entry = listed.find(source.id); entry != IdIndex::kAbsent) {
      schedule[task] = placementAt(instance, task, startFrom[entry].start,
                                   [&](const Mode& mode, Time /*start*/) {
                                     return mode.source + 1 == startFrom[entry].mode;
                                   });
    } else if (startFrom.empty() && source.stored) {
      schedule[task] =
          placementAt(instance, task, source.stored->begin, [&](const Mode& mode, Time start) {
            return source.modes.size() == 1 ||
                   finishOf(instance, mode, start) == source.stored->end;
          });
    }
    any = any || schedule[task].start != kNever;
  }
  return any ? std::optional(std::move(schedule)) : std::nullopt;
}

std::optional<Schedule> completed(const Instance& instance, Schedule schedule) {
  for (const int task : topologicalOrder(instance).tasks) {
    const Task& rules = instance.tasks[task];
    Placement& placement = schedule[task];
    placement.mode = std::max(0, placement.mode);
    if (placement.start >= 0 && placement.start != kNever) continue;
    const Mode& mode = rules.modes[placement.mode];
    Time start = nextStart(instance, mode, rules.release);
    for (const int index : rules.arcsIn) {
      const Arc& arc = instance.arcs[index];
      const Placement tail = schedule[arc.from];
      if (tail.mode < 0 || tail.start < 0 || tail.start == kNever) continue;
      const Time head = earliestHead(instance, arc, endOf(instance, arc.from, tail, arc.fromEnd));
      start =
          std::max(start, arc.toEnd == End::Start ? nextStart(instance, mode, head)
                                                  : firstStartFinishingFrom(instance, mode, head));
    }
    placement.start = start;
  }
  return isFeasible(instance, schedule) ? std::optional(std::move(schedule)) : std::nullopt;
}

Result resultOf(const Project& project, const Instance& instance, const Schedule& schedule) {
  Result result{.makespan = makespanOf(instance, schedule)};
  result.tasks.reserve(schedule.size());
  for (int task = 0; task < instance.taskCount(); ++task) {
    const Placement placement = schedule[task];
    result.tasks.push_back({project.tasks[task].id,
                            instance.tasks[task].modes[placement.mode].source + 1, placement.start,
                            finishOf(instance, task, placement)});
  }
  if (project.hammocks.empty() && !toleratesOverloads(project)) {
    const std::vector<Amount> peaks = peaksOf(instance, schedule);
    for (int resource = 0; resource < instance.resourceCount(); ++resource) {
      const int source = instance.resources[resource].source;
      if (source >= 0) result.peaks[project.resources[source].id] = peaks[resource];
    }
    return result;
  }
  // The instance may count less than all that is held.
  ProjectIndex index(project);
  const std::vector<Steps> loads = crewline::loadsOf(index, placedTasks(index, result.tasks));
  for (std::size_t at = 0; at < loads.size(); ++at) {
    if (project.resources[at].type == ResourceType::Renewable)
      result.peaks[project.resources[at].id] = peakOf(loads[at]);
  }
  return result;
}

}  // namespace crewline::engine
