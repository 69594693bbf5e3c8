#include <gtest/gtest.h>

#include "crewline/check.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

/// Every combination of modes and starts, with no pruning at all.
void tryEverySchedule(const Project& project, std::vector<ScheduledTask>& tasks,
                      std::optional<Amount>& best) {
  if (tasks.size() == project.tasks.size()) {
    const std::optional<Amount> objective = naive::objectiveOf(project, tasks);
    if (objective && (!best || objective < best)) best = objective;
    return;
  }
  const Task& task = project.tasks[tasks.size()];
  for (int mode = 0; mode < std::ssize(task.modes); ++mode) {
    for (Time start = 0; start <= *project.horizon; ++start) {
      const auto run = naive::runOf(project, task, mode, start, *project.horizon);
      if (!run) continue;
      tasks.push_back({task.id, mode + 1, start, run->finish});
      tryEverySchedule(project, tasks, best);
      tasks.pop_back();
    }
  }
}

TEST(Oracle, LosesNothingByPruning) {
  forEachSeed(200, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 3;
    features.noHorizon = false;
    features.timeFactor = 1;
    const Project project = randomProject(seed, features);
    std::vector<ScheduledTask> tasks;
    std::optional<Amount> best;
    tryEverySchedule(project, tasks, best);
    const std::optional<Optimum> optimum = enumerate(project);
    EXPECT_EQ(optimum ? std::optional(optimum->objective) : std::nullopt, best);
  });
}

TEST(Oracle, SolvesMostRandomProjectsWithSchedulesThatPassTheVerifier) {
  int projects = 0;
  int feasible = 0;
  forEachSeed(1000, [&](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    validate(project);
    ++projects;
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    ++feasible;
    const auto broken = check(project, {.objective = optimum->objective, .tasks = optimum->tasks});
    EXPECT_TRUE(broken.empty()) << broken.front().text;
  });
  EXPECT_GT(feasible, projects / 2);
  EXPECT_LT(feasible, projects - projects / 20);
}

}  // namespace
}  // namespace crewline::test
