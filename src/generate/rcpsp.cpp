#include <algorithm>
#include <numeric>

#include "generate/schemes.hpp"

namespace crewline::generation {
namespace {

/// Draws different successors among the next five tasks; each one makes another less likely.
std::vector<int> drawSuccessors(int task, int lastTask, engine::Random& random) {
  constexpr int kReach = 5;
  std::vector<int> successors(std::min(kReach, lastTask - task));
  std::iota(successors.begin(), successors.end(), task + 1);
  random.shuffle(successors);
  std::size_t count = 0;
  for (double chance = 0.9; count < successors.size() && random.chance(chance); ++count) {
    chance *= 0.7;
  }
  successors.resize(count);
  std::ranges::sort(successors);
  return successors;
}

}  // namespace

Project rcpspProject(Settings& settings, engine::Random& random) {
  const auto tasks = static_cast<int>(settings.integer("tasks", 30, 1, 100'000));
  const std::int64_t resources = settings.integer("resources", 4, 1, 20);
  settings.rejectUnknown();

  Project project;
  for (int number = 1; number <= resources; ++number) {
    project.resources.push_back({'R' + std::to_string(number), constant(random.between(20, 30))});
  }
  // Task 0 and the last one are the dummy start and end.
  const int last = tasks + 1;
  for (int task = 0; task <= last; ++task) {
    Mode mode{constant(0)};
    if (task > 0 && task < last) {
      mode.duration = constant(random.between(1, 10));
      for (const Resource& resource : project.resources) {
        if (const Amount demand = random.between(0, 10)) mode.demands[resource.id] = {demand};
      }
    }
    project.tasks.push_back({std::to_string(task + 1), {std::move(mode)}});
  }

  const auto link = [&](int from, int to) {
    project.links.push_back({project.tasks[from].id, project.tasks[to].id});
  };
  std::vector<char> preceded(last);
  for (int task = 1; task < last; ++task) {
    if (!preceded[task]) link(0, task);
    const std::vector<int> successors = drawSuccessors(task, tasks, random);
    if (successors.empty()) link(task, last);
    for (const int successor : successors) {
      link(task, successor);
      preceded[successor] = 1;
    }
  }
  return project;
}

}  // namespace crewline::generation
