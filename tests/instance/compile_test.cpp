#include "instance/compile.hpp"

#include <gtest/gtest.h>

#include "crewline/check.hpp"
#include "instance/random.hpp"
#include "instance/timing.hpp"
#include "instance/windows.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

std::optional<Amount> optimumValue(const Project& project) {
  const std::optional<Optimum> optimum = enumerate(project);
  return optimum ? std::optional(optimum->objective) : std::nullopt;
}

/// Calls visit(tasks) on a walk from the schedule, one changed task at a time, that mostly keeps to
/// valid schedules and so stays near the edge of the rules.
void walkFrom(const Project& project, std::vector<ScheduledTask> tasks, std::uint64_t seed,
              const std::function<void(const std::vector<ScheduledTask>&)>& visit) {
  engine::Random random(seed);
  for (int step = 0; step < 25; ++step) {
    visit(tasks);
    std::vector<ScheduledTask> changed = tasks;
    const int task = random.below(std::ssize(tasks));
    const int mode = random.below(std::ssize(project.tasks[task].modes));
    const Time start = std::max<Time>(0, tasks[task].start + random.between(-3, 4));
    const auto run = naive::runOf(project, project.tasks[task], mode, start, 1000);
    changed[task] = {tasks[task].id, mode + 1, start, run ? run->finish : start + 1};
    visit(changed);
    if (naive::objectiveOf(project, changed)) tasks = changed;
  }
}

TEST(Compile, KeepsEveryRuleAndTheObjective) {
  forEachSeed(400, [](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    engine::Instance instance = engine::compile(project);
    instance.horizon = project.horizon.value_or(engine::kNever - 1);
    walkFrom(project, optimum->tasks, seed, [&](const std::vector<ScheduledTask>& tasks) {
      const std::optional<Amount> objective = naive::objectiveOf(project, tasks);
      const engine::Schedule schedule = compiledSchedule(instance, tasks);
      ASSERT_EQ(isFeasible(instance, schedule), objective.has_value());
      ASSERT_EQ(check(project, {.objective = objective, .tasks = tasks}).empty(),
                objective.has_value());
      if (objective) {
        ASSERT_EQ(objectiveOf(instance, schedule), *objective);
      }
    });
  });
}

TEST(Compile, ChoosesAHorizonThatLosesNoOptimum) {
  forEachSeed(1000, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 1 + seed % 3;
    features.timeFactor = 1;
    Project project = randomProject(seed, features);
    project.horizon = 150;
    const std::optional<Amount> unhurried = optimumValue(project);
    project.horizon = engine::compile(project).horizon;
    EXPECT_EQ(optimumValue(project), unhurried) << projectText(project);
  });
}

/// The least objective over all schedules of the instance, in its own units.
void improveByTrying(const engine::Instance& instance, engine::Schedule& schedule,
                     std::optional<Amount>& best) {
  if (schedule.size() == instance.tasks.size()) {
    if (!isFeasible(instance, schedule)) return;
    best = std::min(best.value_or(engine::kNoCost), objectiveOf(instance, schedule));
    return;
  }
  const std::vector<engine::Mode>& modes = instance.tasks[schedule.size()].modes;
  for (int mode = 0; mode < std::ssize(modes); ++mode) {
    for (int start = nextStart(instance, modes[mode], 0); start <= instance.horizon;
         start = nextStart(instance, modes[mode], start + 1)) {
      schedule.push_back({mode, start});
      improveByTrying(instance, schedule, best);
      schedule.pop_back();
    }
  }
}

TEST(Compile, CoarsensTimeWithoutLosingAnOptimum) {
  int projects = 0;
  int coarsened = 0;
  forEachSeed(600, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 3;
    features.noHorizon = false;
    features.timeFactor = 2 + seed % 2;
    const Project project = randomProject(seed, features);
    const engine::Instance instance = engine::compile(project, engine::TimeScale::Coarsen);
    ++projects;
    if (instance.timeUnit == 1) return;
    ++coarsened;
    engine::Schedule schedule;
    std::optional<Amount> best;
    improveByTrying(instance, schedule, best);
    if (best && project.objective == Objective::Makespan) *best *= instance.timeUnit;
    EXPECT_EQ(best, optimumValue(project)) << projectText(project);
  });
  EXPECT_GT(coarsened, projects / 2);
}

TEST(Windows, HoldEveryValidSchedule) {
  forEachSeed(600, [](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    const engine::Instance instance = engine::compile(project);
    const auto windows = timeWindows(instance, project.horizon.value_or(engine::kNever - 1));
    ASSERT_TRUE(windows);
    walkFrom(project, optimum->tasks, seed, [&](const std::vector<ScheduledTask>& tasks) {
      if (!naive::objectiveOf(project, tasks)) return;
      for (std::size_t task = 0; task < tasks.size(); ++task) {
        const engine::Window window = (*windows)[task];
        ASSERT_TRUE(window.earliestStart <= tasks[task].start &&
                    tasks[task].start <= window.latestStart &&
                    window.earliestFinish <= tasks[task].finish &&
                    tasks[task].finish <= window.latestFinish);
      }
    });
  });
}

TEST(Windows, AreExactForSingleModesWithoutLimitsOnResources) {
  forEachSeed(1000, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.modes = features.varyingDurations = features.resourceCost = false;
    Project project = randomProject(seed, features);
    for (Resource& resource : project.resources) resource.capacity.clear();
    const engine::Instance instance = engine::compile(project);
    std::optional<Amount> makespan;
    for (const auto& window :
         timeWindows(instance, instance.horizon).value_or(std::vector<engine::Window>())) {
      makespan = std::max<Amount>(makespan.value_or(0), window.earliestFinish);
    }
    EXPECT_EQ(makespan, optimumValue(project)) << projectText(project);
  });
}

}  // namespace
}  // namespace crewline::test
