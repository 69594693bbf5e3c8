#include "bounds/makespan_bound.hpp"
#include "bounds/packing_weights.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

engine::MakespanBound boundOf(const Project& project) {
  return engine::makespanBound(engine::compile(project));
}

void addTasks(Project& project, int count, Time duration, Amount amount,
              const std::optional<std::string>& calendar = {}) {
  for (; count > 0; --count) {
    project.tasks.push_back({.id = std::to_string(project.tasks.size()),
                             .modes = {{constant(duration), {{"crew", {amount}}}}},
                             .pausable = true,
                             .calendar = calendar});
  }
}

TEST(Workload, LiesOnTheCalendarOfItsTasks) {
  Project project{.calendars = {{"days", {{8, 16}}, 24}},
                  .resources = {{"idle"}, {"crew", constant(1)}}};
  addTasks(project, 5, 8, 1, "days");
  EXPECT_EQ(boundOf(project).value, 4 * 24 + 16);
  EXPECT_EQ(boundOf(project).resource, 1);
  // One task that can work at night does not open the nights to the others.
  addTasks(project, 1, 3, 1);
  EXPECT_EQ(boundOf(project).value, 4 * 24 + 16);
}

TEST(Workload, SeesCalendarsThatShareHours) {
  Project project{.calendars = {{"early", {{6, 14}}, 24}, {"late", {{10, 18}}, 24}},
                  .resources = {{"crew", constant(1)}}};
  addTasks(project, 3, 8, 1, "early");
  addTasks(project, 3, 8, 1, "late");
  EXPECT_EQ(boundOf(project).value, 3 * 24 + 18);
}

TEST(Workload, CountsWhatCannotBePacked) {
  Project project{.resources = {{"crew", constant(100)}}};
  addTasks(project, 80, 10, 12);
  EXPECT_EQ(boundOf(project).value, 100);
  project.tasks.clear();
  addTasks(project, 6, 10, 60);
  addTasks(project, 6, 10, 45);
  addTasks(project, 1, 10, 1);
  EXPECT_EQ(boundOf(project).value, 90);
}

TEST(Workload, LeavesOutTheTimeBeforeALateRelease) {
  Project project{.resources = {{"crew", constant(2)}}};
  addTasks(project, 9, 10, 1);
  for (int task = 1; task < 9; ++task) project.tasks[task].release = 100;
  EXPECT_EQ(boundOf(project).value, 140);
}

TEST(Workload, AddsUpOverPhases) {
  Project project{.resources = {{"crew", constant(1)}, {"crane", constant(1)}}};
  addTasks(project, 7, 10, 1);
  project.tasks[3].modes = {{constant(0)}};
  for (int task = 0; task < 3; ++task) {
    project.tasks[task].modes[0].demands = {{"crane", {1}}};
    project.links.push_back({std::to_string(task), "3"});
    project.links.push_back({"3", std::to_string(task + 4)});
  }
  EXPECT_EQ(boundOf(project).value, 60);
  EXPECT_EQ(boundOf(project).phases, 2);
}

TEST(Workload, NeverExcludesTheOptimum) {
  int byWork = 0;
  forEachSeed(4000, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.resourceCost = false;
    features.phases = seed % 3 == 0;
    const Project project = randomProject(seed, features);
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    const engine::MakespanBound bound = boundOf(project);
    ASSERT_LE(bound.value, optimum->objective) << projectText(project);
    byWork += bound.resource >= 0 ? 1 : 0;
  });
  EXPECT_GT(byWork, 500);
}

TEST(PackingWeights, NeverMakeASetThatFitsOverweight) {
  int weighted = 0;
  forEachSeed(300, [&](std::uint64_t seed) {
    engine::Random random(seed);
    const int capacity = random.between(5, 400);
    std::map<engine::Amount, engine::Cost> periods;
    std::vector<engine::Amount> amounts(random.between(1, 50));
    for (engine::Amount& amount : amounts)
      periods[amount = random.between(1, capacity)] += random.between(1, 99);
    const auto weights = engine::PackingWeights::bestFor(periods, capacity);
    if (!weights) return;
    ++weighted;
    for (int draw = 0; draw < 50; ++draw) {
      engine::Amount load = 0;
      engine::Cost weight = 0;
      for (int tries = 0; tries < 30; ++tries) {
        const engine::Amount amount = amounts[random.below(std::ssize(amounts))];
        if (load + amount > capacity) continue;
        weight += weights->ofAmount(amount);
        ASSERT_LE(weight, weights->ofCapacity(load += amount));
      }
    }
  });
  EXPECT_GT(weighted, 100);
}

}  // namespace
}  // namespace crewline::test
