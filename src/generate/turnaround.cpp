#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "generate/schemes.hpp"
#include "instance/compile.hpp"
#include "instance/windows.hpp"

namespace crewline::generation {
namespace {

struct ShiftPattern {
  Time length = 0;
  Time pause = 0;
  Time offset = 0;  ///< Of the second resource.
};

/// The calendars C1 to C5.
constexpr std::array kShiftPatterns{ShiftPattern{60, 60, 0}, ShiftPattern{60, 20, 40},
                                    ShiftPattern{60, 60, 60}, ShiftPattern{20, 5, 0},
                                    ShiftPattern{20, 5, 10}};

/// A period holds a whole shift only if the offset leaves room; else the shift wraps round, and its
/// part before the first start is closed.
Calendar shiftCalendar(std::string id, ShiftPattern pattern, Time offset) {
  const Time period = pattern.length + pattern.pause;
  const Time end = offset + pattern.length;
  Calendar calendar{std::move(id), {{offset, std::min(end, period)}}, period};
  if (end > period) {
    calendar.shifts.insert(calendar.shifts.begin(), {0, end - period});
    calendar.closed = {{0, end - period}};
  }
  return calendar;
}

/// Three different durations from 5 to 12; the larger crew is the faster.
Task threeModeTask(int number, const std::vector<Resource>& resources, engine::Random& random) {
  const std::string& resource = resources[random.below(std::ssize(resources))].id;
  std::vector<Time> durations(8);
  std::iota(durations.begin(), durations.end(), 5);
  random.shuffle(durations);
  durations.resize(3);
  std::ranges::sort(durations, std::greater());
  Task task{std::to_string(number)};
  for (const Time duration : durations) {
    task.modes.push_back({constant(duration), {{resource, {std::ssize(task.modes) + 1}}}});
  }
  return task;
}

/// The earliest end with unlimited crews and every task in one mode.
Time makespanInMode(Project project, int mode) {
  project.objective = Objective::Makespan;
  for (Task& task : project.tasks) task.modes = {task.modes[mode]};
  const engine::Instance instance = engine::compile(project);
  const auto windows = engine::timeWindows(instance, instance.horizon);
  Time makespan = 0;
  for (const engine::Window& window : windows.value_or(std::vector<engine::Window>())) {
    makespan = std::max<Time>(makespan, window.earliestFinish);
  }
  return makespan;
}

}  // namespace

Project turnaroundProject(Settings& settings, engine::Random& random) {
  const auto tasks = static_cast<int>(settings.integer("tasks", 30, 1, 100'000));
  const auto width =
      static_cast<int>(settings.integer("width", std::min(tasks, tasks <= 30 ? 5 : 6), 1, tasks));
  const std::int64_t mostLinks = std::min<std::int64_t>(tasks * (tasks - 1LL) / 2, 1'000'000);
  const std::int64_t links = settings.integer("links", std::min<std::int64_t>(2 * tasks, mostLinks),
                                              tasks - width, mostLinks);
  const std::string calendar = settings.choice("calendar", "C1", {"C1", "C2", "C3", "C4", "C5"});
  settings.rejectUnknown();

  Project project{.objective = Objective::ResourceCost};
  const ShiftPattern pattern = kShiftPatterns[calendar[1] - '1'];
  project.calendars = {shiftCalendar("K1", pattern, 0),
                       shiftCalendar("K2", pattern, pattern.offset)};
  project.resources = {{.id = "R1", .calendar = "K1"}, {.id = "R2", .calendar = "K2"}};
  for (int task = 1; task <= tasks; ++task) {
    project.tasks.push_back(threeModeTask(task, project.resources, random));
  }

  std::set<std::pair<int, int>> pairs;
  for (int task = 0; task + width < tasks; ++task) pairs.emplace(task, task + width);
  while (std::ssize(pairs) < links) {
    const int first = random.below(tasks);
    const int second = random.below(tasks);
    if (first != second) pairs.insert(std::minmax(first, second));
  }
  for (const auto& [from, to] : pairs) {
    project.links.push_back({project.tasks[from].id, project.tasks[to].id});
  }
  project.horizon = (makespanInMode(project, 0) + makespanInMode(project, 2)) / 2;
  return project;
}

}  // namespace crewline::generation
