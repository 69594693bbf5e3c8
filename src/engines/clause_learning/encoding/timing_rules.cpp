#include <algorithm>
#include <utility>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "instance/clocks.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::clause_learning {
namespace {

/// The clock on which none of the task's modes pauses; null if there is none, or no need of one.
const WorkingTime* clockFor(const Instance& instance, const Task& task) {
  const bool suits =
      !instance.paysForPeaks() && std::ranges::all_of(task.modes, &Mode::followsClock);
  return suits ? workingTimeOf(instance, task.commonCalendar()) : nullptr;
}

/// By task. One whose resources all need plain time would gain nothing from its clock.
std::vector<const WorkingTime*> chooseClocks(Encoding& encoding) {
  const Instance& instance = encoding.instance;
  std::vector<const WorkingTime*> clocks(instance.taskCount());
  std::vector<const WorkingTime*>& shared = encoding.resourceClocks;
  shared.resize(instance.resourceCount());
  if (instance.calendars.empty()) return clocks;
  std::vector<char> used(instance.resourceCount());
  for (const Hammock& hammock : instance.hammocks) {
    for (const Use& use : hammock.uses) used[use.resource] = 1;
  }
  for (int task = 0; task < instance.taskCount(); ++task) {
    clocks[task] = clockFor(instance, instance.tasks[task]);
    for (const Mode& mode : instance.tasks[task].modes) {
      for (const Use& use : mode.uses) {
        const bool first = std::exchange(used[use.resource], 1) == 0;
        shared[use.resource] =
            first || shared[use.resource] == clocks[task] ? clocks[task] : nullptr;
      }
    }
  }
  for (int task = 0; task < instance.taskCount(); ++task) {
    bool anyUse = false;
    bool anyShared = false;
    for (const Mode& mode : instance.tasks[task].modes) {
      for (const Use& use : mode.uses) anyShared |= shared[use.resource] != nullptr;
      anyUse |= !mode.uses.empty();
    }
    if (anyUse && !anyShared) clocks[task] = nullptr;
  }
  return clocks;
}

void encodeLength(Solver& solver, TaskVariables& task, std::vector<CalendarLink>& links) {
  const auto& options = task.modes.options();
  const Quantity duration = task.modes.quantity([](const Mode& mode) { return mode.duration; });
  for (const auto& [value, reached] : duration.levels) {
    solver.addDifference(task.start, task.finish, value, reached);
  }
  if (task.clock != nullptr ||
      task.modes.when([](const Mode& mode) { return mode.pausable; }) == kFalse) {
    for (const auto& [value, reached] : duration.levels) {
      solver.addDifference(task.finish, task.start, -value, duration.atMost(value));
    }
    return;
  }
  for (const auto& [mode, index, chosen] : options) {
    if (mode->pausable) {
      linkAfterWork(task.start, task.finish, mode->calendar, mode->duration, chosen, links);
    } else {
      solver.addDifference(task.finish, task.start, -mode->duration, chosen);
    }
  }
  // On one calendar the least duration counts before the mode is known.
  const int calendar = options[0].mode->calendar;
  const Lit shared = task.modes.when([&](const Mode& mode) { return mode.calendar == calendar; });
  if (options.size() > 1 && shared == kTrue) {
    for (const auto& [value, reached] : duration.levels) {
      links.push_back({task.start, task.finish, calendar, static_cast<Time>(value), reached});
    }
  }
}

void encodeAllowedStarts(Solver& solver, TaskVariables& task, std::vector<CalendarLink>& links) {
  std::vector<std::pair<int, bool>> done;
  for (const ModeChoice::Option& option : task.modes.options()) {
    const Mode& mode = *option.mode;
    if (mode.firstStart > 0)
      solver.addClause({~option.chosen, task.start >= readingAt(task.clock, mode.firstStart)});
    if (mode.lastStart < kNever)
      solver.addClause(
          {~option.chosen, task.start <= readingAt(task.clock, mode.lastStart + 1) - 1});
    if (task.clock != nullptr) continue;
    const std::pair kind(mode.calendar, mode.pausable);
    if (mode.calendar == kNoCalendar || std::count(done.begin(), done.end(), kind) > 0) continue;
    done.push_back(kind);
    const Lit condition = task.modes.when(
        [&](const Mode& other) { return std::pair(other.calendar, other.pausable) == kind; });
    const Term unbrokenUntil = mode.pausable ? task.start + 1 : task.finish;
    links.push_back({unbrokenUntil, task.start, mode.calendar, std::nullopt, condition});
  }
}

void encodeTask(Encoding& encoding, const Task& source, const WorkingTime* clock,
                const Window& window, std::vector<CalendarLink>& links) {
  Solver& solver = encoding.solver;
  std::vector<int> possible;
  for (int mode = 0; mode < std::ssize(source.modes); ++mode) {
    if (!startsWithin(encoding.instance, source.modes[mode], window).empty()) {
      possible.push_back(mode);
    }
  }
  const Time duration = source.modes[possible[0]].duration;
  const bool oneLength = std::all_of(possible.begin(), possible.end(), [&](int mode) {
    return source.modes[mode].duration == duration &&
           (clock != nullptr || !source.modes[mode].pausable);
  });
  const auto variable = [&](End end) {
    return solver.addVariable(readingAt(clock, window.earliest(end)),
                              readingAt(clock, window.latest(end)));
  };
  const Term start = variable(End::Start);
  const Term finish = oneLength ? start + duration : variable(End::Finish);
  TaskVariables& task =
      encoding.tasks.emplace_back(TaskVariables{start, finish, {solver, source, possible}, clock});
  if (!oneLength) encodeLength(solver, task, links);
  encodeAllowedStarts(solver, task, links);
}

void encodeArc(Encoding& encoding, const Arc& arc, std::vector<CalendarLink>& links) {
  const TaskVariables& from = encoding.tasks[arc.from];
  const TaskVariables& to = encoding.tasks[arc.to];
  // Only a finish that waits for a start can tell the two ends of a pause apart.
  const bool inOrder = arc.calendar == kNoCalendar && arc.lag == 0 &&
                       (arc.fromEnd == End::Finish || arc.toEnd == End::Start);
  if (from.clock == to.clock &&
      (inOrder || workingTimeOf(encoding.instance, arc.calendar) == to.clock)) {
    encoding.solver.addDifference(from.at(arc.fromEnd), to.at(arc.toEnd), arc.lag);
  } else {
    links.push_back({from.at(arc.fromEnd),
                     to.at(arc.toEnd),
                     arc.calendar,
                     arc.lag,
                     kTrue,
                     {from.clock, arc.fromEnd},
                     {to.clock, arc.toEnd}});
  }
}

}  // namespace

void keepAfter(Solver& solver, const TaskVariables& task, End end, Term later,
               std::vector<CalendarLink>& links) {
  if (task.clock == nullptr) return solver.addDifference(task.at(end), later, 0);
  links.push_back({task.at(end), later, kNoCalendar, 0, kTrue, {task.clock, end}});
}

void linkAfterWork(Term start, Term end, int calendar, Time worked, Lit condition,
                   std::vector<CalendarLink>& links) {
  links.push_back({start, end, calendar, worked, condition});
  // No later than that: a period sooner, the work was not yet done.
  links.push_back({end + -1, start, calendar, 1 - worked, condition});
}

bool encodeTiming(Encoding& encoding, std::vector<CalendarLink>& links) {
  const Instance& instance = encoding.instance;
  const auto windows = timeWindows(instance, encoding.horizon);
  if (!windows) return false;
  const std::vector<const WorkingTime*> clocks = chooseClocks(encoding);
  encoding.tasks.reserve(instance.tasks.size());
  for (int task = 0; task < instance.taskCount(); ++task) {
    encodeTask(encoding, instance.tasks[task], clocks[task], (*windows)[task], links);
  }
  for (const Arc& arc : instance.arcs) encodeArc(encoding, arc, links);
  return true;
}

}  // namespace crewline::engine::clause_learning
