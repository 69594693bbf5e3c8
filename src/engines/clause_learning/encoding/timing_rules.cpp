#include <algorithm>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::clause_learning {
namespace {

void encodeLength(Solver& solver, TaskVariables& task, std::vector<CalendarLink>& links) {
  const auto& options = task.modes.options();
  const Quantity duration = task.modes.quantity([](const Mode& mode) { return mode.duration; });
  for (const auto& [value, reached] : duration.levels) {
    solver.addDifference(task.start, task.finish, value, reached);
  }
  if (task.modes.when([](const Mode& mode) { return mode.pausable; }) == kFalse) {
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
    if (mode.firstStart > 0) solver.addClause({~option.chosen, task.start >= mode.firstStart});
    if (mode.lastStart < kNever) solver.addClause({~option.chosen, task.start <= mode.lastStart});
    const std::pair kind(mode.calendar, mode.pausable);
    if (mode.calendar == kNoCalendar || std::count(done.begin(), done.end(), kind) > 0) continue;
    done.push_back(kind);
    const Lit condition = task.modes.when(
        [&](const Mode& other) { return std::pair(other.calendar, other.pausable) == kind; });
    const Term unbrokenUntil = mode.pausable ? task.start + 1 : task.finish;
    links.push_back({unbrokenUntil, task.start, mode.calendar, std::nullopt, condition});
  }
}

void encodeTask(Encoding& encoding, const Task& source, const Window& window,
                std::vector<CalendarLink>& links) {
  Solver& solver = encoding.solver;
  std::vector<int> possible;
  for (int mode = 0; mode < std::ssize(source.modes); ++mode) {
    if (!startsWithin(encoding.instance, source.modes[mode], window).empty()) {
      possible.push_back(mode);
    }
  }
  const Time duration = source.modes[possible[0]].duration;
  const bool oneLength = std::all_of(possible.begin(), possible.end(), [&](int mode) {
    return source.modes[mode].duration == duration && !source.modes[mode].pausable;
  });
  const Term start = solver.addVariable(window.earliestStart, window.latestStart);
  const Term finish =
      oneLength ? start + duration : solver.addVariable(window.earliestFinish, window.latestFinish);
  TaskVariables& task =
      encoding.tasks.emplace_back(TaskVariables{start, finish, {solver, source, possible}});
  if (!oneLength) encodeLength(solver, task, links);
  encodeAllowedStarts(solver, task, links);
}

}  // namespace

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
  encoding.tasks.reserve(instance.tasks.size());
  for (int task = 0; task < instance.taskCount(); ++task) {
    encodeTask(encoding, instance.tasks[task], (*windows)[task], links);
  }
  for (const Arc& arc : instance.arcs) {
    const Term from = encoding.tasks[arc.from].at(arc.fromEnd);
    const Term to = encoding.tasks[arc.to].at(arc.toEnd);
    if (arc.calendar == kNoCalendar) {
      encoding.solver.addDifference(from, to, arc.lag);
    } else {
      links.push_back({from, to, arc.calendar, arc.lag});
    }
  }
  return true;
}

}  // namespace crewline::engine::clause_learning
