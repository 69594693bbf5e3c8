#include "bounds/quick_bound.hpp"

#include "bounds/lagrangian/relaxation.hpp"
#include "instance/compile.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

engine::Cost relaxedBound(const engine::Instance& instance) {
  engine::Search search(instance, {});
  const auto worker = engine::relaxationWorker(search);
  while (worker && !search.over() && worker->run(engine::kWorkPerMillisecond)) {
  }
  return search.bound();
}

/// Four chains of a digger's and then a fitter's task, with just enough time for two in a row.
Project twoTradeChains() {
  Project project{.objective = Objective::ResourceCost, .horizon = 6};
  project.resources = {{.id = "diggers", .cost = 3}, {.id = "fitters", .cost = 5}};
  for (const std::string site : {"a", "b", "c", "d"}) {
    project.tasks.push_back({"dig " + site, {{constant(2), {{"diggers", {1}}}}}});
    project.tasks.push_back({"fit " + site, {{constant(2), {{"fitters", {1}}}}}});
    project.links.push_back({"dig " + site, "fit " + site});
  }
  return project;
}

TEST(Bounds, CountWorkWithinTimeWindows) {
  const engine::Instance instance = engine::compile(twoTradeChains());
  EXPECT_EQ(engine::leastCapacities(instance), (std::vector<engine::Amount>{2, 2}));
  EXPECT_EQ(engine::quickBound(instance), 16);
}

TEST(Bounds, SizeACrewByItsTasksCalendarsAndPacking) {
  Project project{.objective = Objective::ResourceCost, .horizon = 48};
  project.calendars = {{.id = "days", .shifts = {{8, 14}}, .period = 24}};
  project.resources = {{.id = "fitters"}, {.id = "riggers"}};
  const auto add = [&](const std::string& trade, Amount people, Time hours) {
    Task task{std::to_string(project.tasks.size()), {{constant(hours), {{trade, {people}}}}}};
    task.calendar = "days";
    project.tasks.push_back(task);
  };
  for (int job = 0; job < 10; ++job) add("fitters", 1, 6);
  // Their 57 hours of work would fit 5 riggers, but only one gang of three can work among 5.
  for (int job = 0; job < 3; ++job) add("riggers", 3, 6);
  add("riggers", 1, 3);
  EXPECT_EQ(engine::leastCapacities(engine::compile(project)), (std::vector<engine::Amount>{5, 6}));
}

TEST(Bounds, AddTheTailToTheWorkOfABottleneck) {
  Project project = twoTradeChains();
  project.objective = Objective::Makespan;
  project.horizon.reset();
  project.resources[0].capacity = constant(1);
  EXPECT_EQ(engine::quickBound(engine::compile(project)), 10);
  project.horizon = 9;
  EXPECT_EQ(engine::quickBound(engine::compile(project)), engine::kNoCost);
}

TEST(Bounds, RelaxationSeesThatOnlyOneTaskOfAChainCanBeSlow) {
  Project project = twoTradeChains();
  project.horizon = 3;
  for (Task& task : project.tasks) {
    const std::string trade = task.modes[0].demands.begin()->first;
    task.modes.push_back({constant(1), {{trade, {4}}}});
  }
  const engine::Instance instance = engine::compile(project);
  const engine::Cost bound = relaxedBound(instance);
  EXPECT_GT(bound, engine::quickBound(instance));
  EXPECT_LE(bound, enumerate(project).value_or(Optimum{}).objective);
}

TEST(Bounds, NeverExcludeTheOptimum) {
  int tight = 0;
  forEachSeed(1500, [&](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    const engine::Instance instance = engine::compile(project);
    const engine::Cost bound = std::max(engine::quickBound(instance), relaxedBound(instance));
    ASSERT_LE(bound, optimum->objective) << "seed " << seed;
    tight += bound == optimum->objective ? 1 : 0;

    const auto peaks = engine::peaksOf(instance, compiledSchedule(instance, optimum->tasks));
    const auto least = engine::leastCapacities(instance);
    for (std::size_t resource = 0; resource < peaks.size(); ++resource) {
      ASSERT_LE(least[resource], peaks[resource]);
    }
  });
  EXPECT_GT(tight, 300);
}

}  // namespace
}  // namespace crewline::test
