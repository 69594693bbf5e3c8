#include "solve/pins.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "crewline/errors.hpp"
#include "model/limits.hpp"
#include "model/loads.hpp"
#include "model/wording.hpp"

namespace crewline::engine {
namespace {

[[noreturn]] void refusePin(const crewline::Task& task, const std::string& cause) {
  throw InputError(
      fmt::format("cannot pin {}: the earlier schedule {}", wording::nameOf(task), cause));
}

std::vector<bool> tasksNamed(const std::vector<std::string>& ids, const ProjectIndex& index) {
  std::vector<bool> named(index.project.tasks.size());
  for (const std::string& id : ids) {
    const int task = index.tasks.find(id);
    if (task == IdIndex::kAbsent) {
      throw InputError(
          fmt::format(R"(cannot pin unknown task "{}"{})", id, index.tasks.suggestionFor(id)));
    }
    named[task] = true;
  }
  return named;
}

}  // namespace

Pins pinsOf(const Project& project, const Options& options) {
  if (options.pinned.empty() && !options.pinBefore) return {};
  if (options.startFrom.empty() && !project.tasks.empty()) {
    throw InputError("pinning tasks needs an earlier schedule to start from");
  }
  Pins result{.now = options.pinBefore.value_or(0)};
  if (result.now > limits::kTime) {
    throw InputError(fmt::format("the time to pin before must be at most {}", limits::kTime));
  }
  const ProjectIndex index(project);
  const std::vector<bool> named = tasksNamed(options.pinned, index);
  std::vector<bool> pinned(project.tasks.size());
  for (const ScheduledTask& entry : options.startFrom) {
    const int position = index.tasks.find(entry.id);
    if (position == IdIndex::kAbsent) continue;  // It has since left the project.
    if (!named[position] && !(options.pinBefore && entry.start < result.now)) continue;
    const crewline::Task& task = project.tasks[position];
    if (pinned[position]) refusePin(task, "lists it twice");
    if (entry.mode < 1 || entry.mode > std::ssize(task.modes)) {
      refusePin(task, fmt::format("gives it mode {}, which it does not have", entry.mode));
    }
    if (entry.start < 0 || entry.start > limits::kTime) {
      refusePin(task, fmt::format("starts it at {}, outside 0 to {}", entry.start, limits::kTime));
    }
    pinned[position] = true;
    result.pins.push_back({position, entry.mode - 1, entry.start});
  }
  for (int task = 0; task < std::ssize(project.tasks); ++task) {
    if (pinned[task]) continue;
    if (named[task]) refusePin(project.tasks[task], "does not list it");
    if (result.now > 0) result.upcoming.push_back(task);
  }
  return result;
}

Project withPins(Project project, const Pins& pins) {
  for (const int task : pins.upcoming) {
    project.tasks[task].release = std::max(project.tasks[task].release, pins.now);
  }
  if (pins.pins.empty()) return project;
  ProjectIndex index(project);
  for (const Pin& pin : pins.pins) {
    crewline::Task& task = project.tasks[pin.task];
    // With a constant duration every later start finishes later, so a deadline holds the start.
    crewline::Mode mode = std::move(task.modes[pin.mode]);
    mode.duration = constant(valueAt(mode.duration, pin.start));
    const crewline::Time finish = finishFrom(index, task, mode, pin.start).value_or(pin.start);
    task.release = std::max(task.release, pin.start);
    task.deadline = std::min(task.deadline.value_or(limits::kTime), finish);
    task.modes = {std::move(mode)};
  }
  return project;
}

std::vector<ScheduledTask> withPins(std::vector<ScheduledTask> earlier, const Project& project,
                                    const Pins& pins) {
  const IdIndex listed(earlier);
  for (const Pin& pin : pins.pins) earlier[listed.find(project.tasks[pin.task].id)].mode = 1;
  return earlier;
}

void restoreModes(const Pins& pins, Result& result) {
  if (result.tasks.empty()) return;
  for (const Pin& pin : pins.pins) result.tasks[pin.task].mode = pin.mode + 1;
}

}  // namespace crewline::engine
