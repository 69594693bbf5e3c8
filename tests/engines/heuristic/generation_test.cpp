#include <algorithm>

#include "engines/heuristic/clock_decoder.hpp"
#include "engines/heuristic/levelling/packing.hpp"
#include "engines/heuristic/list_sorter.hpp"
#include "engines/heuristic/plain_decoder.hpp"
#include "engines/heuristic/priority_rules.hpp"
#include "instance/amounts.hpp"
#include "instance/compile.hpp"
#include "support/agreement.hpp"

namespace crewline::engine::heuristic {
namespace {

/// An instance with all that the heuristics need around it.
struct Workbench {
  Workbench(const Project& project, std::uint64_t seed)
      : instance(compile(project)),
        search(instance, {}),
        effort(search),
        random(seed),
        precedence(instance),
        modes(instance, precedence, mostCapacities(instance)) {}

  Instance instance;
  Search search;
  Effort effort;
  Random random;
  Precedence precedence;
  ModeTable modes;
};

/// Too large to enumerate, with durations and amounts that cross the limits of a vector.
Project largePlainProject(Random& random) {
  const int longest = random.chance(0.5) ? 10 : 90;
  const int most = random.chance(0.5) ? 127 : 3000;
  Project project;
  for (int left = random.between(1, 6); left > 0; --left) {
    project.resources.push_back({std::to_string(left), constant(most)});
  }
  for (int task = 0; task < 40; ++task) {
    crewline::Mode mode{constant(random.between(0, longest))};
    for (const auto& resource : project.resources) {
      if (random.chance(0.6)) mode.demands[resource.id] = {random.between(1, most)};
    }
    project.tasks.push_back({std::to_string(task), {mode}});
    while (task > 0 && random.chance(0.6)) {
      project.links.push_back({std::to_string(random.below(task)), std::to_string(task)});
    }
  }
  return project;
}

TEST(ScheduleBuilder, CallsFeasibleExactlyWhatIsAndJustifiesWithoutLoss) {
  int feasible = 0;
  test::forEachSeed(3000, [&](std::uint64_t seed) {
    Workbench bench(test::randomProject(seed, test::Features::mixed(seed)), seed);
    if (!bench.modes.viable()) return;
    ScheduleBuilder builder(bench.modes, bench.effort, bench.random);
    for (const Rule rule : kRules) {
      const ModeFreedom freedom{bench.random.fraction(), bench.random.chance(0.5) ? 0.0F : 2.0F};
      const Scheme scheme = bench.random.chance(0.5) ? Scheme::Serial : Scheme::Parallel;
      const Fitness built =
          builder.build(priorityList(bench.modes, rule, 1, bench.random), scheme, {}, freedom);
      if (built.makespan == kNever) continue;
      ASSERT_EQ(built.feasible(), isFeasible(bench.instance, builder.schedule()));
      const Fitness justified = builder.justify(freedom);
      ASSERT_LE(justified.violation, built.violation);
      ASSERT_LE(justified.makespan, built.makespan);
      ASSERT_EQ(justified.feasible(), isFeasible(bench.instance, builder.schedule()));
      ASSERT_EQ(justified.makespan, makespanOf(bench.instance, builder.schedule()));
      feasible += justified.feasible() ? 1 : 0;
    }
  });
  EXPECT_GT(feasible, 3000);
}

/// Decodes lists in both directions, and returns how many gave a schedule.
int countFeasibleDecodings(Workbench& bench, Decoder& decoder) {
  int feasible = 0;
  for (const Rule rule : kRules) {
    Recipe recipe{priorityList(bench.modes, rule, 1, bench.random),
                  bench.random.chance(0.5),
                  {bench.random.fraction(), 1}};
    if (recipe.backwards) std::ranges::reverse(recipe.list);
    Schedule schedule(recipe.list.size(), {.mode = -1});
    bench.modes.fillModes(schedule, 1, bench.random);
    const Fitness fitness = decoder.decode(recipe, schedule);
    if (fitness.makespan == kNever) continue;
    EXPECT_EQ(fitness.feasible(), isFeasible(bench.instance, schedule));
    if (!fitness.feasible() || bench.instance.goal != Goal::Makespan) continue;
    EXPECT_EQ(fitness.makespan, makespanOf(bench.instance, schedule));
    ++feasible;
  }
  return feasible;
}

TEST(ClockDecoder, CallsFeasibleExactlyWhatIsAndPlacesAsTheBuilderDoes) {
  int feasible = 0;
  test::forEachSeed(3000, [&](std::uint64_t seed) {
    test::Features features = test::Features::mixed(seed);
    features.maxLags = features.cycles = false;
    Workbench bench(test::randomProject(seed, features), seed);
    if (!bench.modes.viable()) return;
    const auto decoder = clockDecoder(bench.modes, bench.effort, bench.random);
    feasible += countFeasibleDecodings(bench, *decoder);

    ScheduleBuilder builder(bench.modes, bench.effort, bench.random);
    if (!bench.modes.flexibleTasks().empty() ||
        !builder.build(bench.precedence.order(), Scheme::Serial, {}).feasible())
      return;
    Schedule schedule = builder.schedule();
    decoder->decode({.list = bench.precedence.order(), .mostPasses = 1}, schedule);
    ASSERT_EQ(schedule, builder.schedule());
  });
  EXPECT_GT(feasible, 5000);
}

TEST(ListSorter, KeepsTheOrderOfArcsThatTheTimesBreak) {
  Workbench bench(
      {.tasks = {{"a", {{constant(2)}}}, {"b", {{constant(2)}}}, {"c", {{constant(2)}}}},
       .links = {{"a", "b"}}},
      0);
  std::vector<int> list{0, 1, 2};
  std::vector<Time> starts{900'000'000, 0, 70'000};
  ListSorter(bench.instance, bench.precedence).sort(list, starts, false, false);
  EXPECT_EQ(list, (std::vector{2, 0, 1}));
}

TEST(ClockDecoder, LosesNothingByHasteWhereACrewIsFull) {
  Project project{.calendars = {{"days", {{8, 16}}, 24}}, .resources = {{"crew", constant(3)}}};
  constexpr int kTasks = 3000;
  for (int task = 0; task < kTasks; ++task) {
    project.tasks.push_back({.id = std::to_string(task),
                             .modes = {{constant(3 + task % 7), {{"crew", {task % 2 + 2}}}}},
                             .pausable = true,
                             .calendar = "days"});
  }
  Workbench bench(project, 0);
  std::vector<Fitness> results;
  std::vector<Work> work;
  for (const Haste haste : {Haste::Thorough, Haste::Hasty}) {
    const Work before = bench.effort.done();
    Schedule schedule(kTasks);
    results.push_back(clockDecoder(bench.modes, bench.effort, bench.random, haste)
                          ->decode({bench.precedence.order()}, schedule));
    work.push_back(bench.effort.done() - before);
    ASSERT_TRUE(isFeasible(bench.instance, schedule));
  }
  EXPECT_EQ(results[0], results[1]);
  EXPECT_LT(2 * work[1], work[0]);
}

TEST(PlainDecoder, TakesEveryLinkTypeWithLagsDatesAndCapacitySteps) {
  int feasible = 0;
  test::forEachSeed(1500, [&](std::uint64_t seed) {
    const test::Features features{.tasks = 12,
                                  .resourceCost = seed % 4 == 0,
                                  .noHorizon = true,
                                  .modes = seed % 5 == 0,
                                  .capacitySteps = seed % 3 == 0,
                                  .linkTypes = seed % 5 != 0,
                                  .lags = true,
                                  .negativeLags = true,
                                  .releases = seed % 2 == 0,
                                  .deadlines = seed % 7 < 3,
                                  .zeroDurations = true};
    Project project = test::randomProject(seed, features);
    if (seed % 11 == 0) test::multiplyAmounts(project, 100);
    Workbench bench(project, seed);
    if (!bench.modes.viable()) return;
    const auto decoder = plainDecoder(bench.modes, bench.effort, bench.random);
    ASSERT_TRUE(decoder || features.capacitySteps);
    if (decoder) feasible += countFeasibleDecodings(bench, *decoder);
  });
  EXPECT_GT(feasible, 3000);
}

TEST(PlainDecoder, IsValidAndNoWorseThanTheGeneralPathOnAnyProcessor) {
  test::forEachSeed(100, [](std::uint64_t seed) {
    Random random(seed);
    Workbench bench(largePlainProject(random), seed);
    Recipe recipe{priorityList(bench.modes, Rule::LatestFinish, 2, random)};
    ScheduleBuilder builder(bench.modes, bench.effort, random);
    const Fitness general = builder.build(recipe.list, Scheme::Serial, {});
    for (const bool backwards : {false, true}) {
      recipe.backwards = backwards;
      std::vector<Schedule> schedules;
      for (const auto instructions : {Instructions::Fastest, Instructions::Portable}) {
        const auto decoder = plainDecoder(bench.modes, bench.effort, random, instructions);
        ASSERT_TRUE(decoder);
        Schedule& schedule = schedules.emplace_back(recipe.list.size());
        const Fitness fitness = decoder->decode(recipe, schedule);
        ASSERT_TRUE(isFeasible(bench.instance, schedule));
        ASSERT_EQ(fitness.makespan, makespanOf(bench.instance, schedule));
        ASSERT_TRUE(backwards || fitness <= general);
      }
      ASSERT_EQ(schedules[0], schedules[1]);
      std::reverse(recipe.list.begin(), recipe.list.end());
    }
  });
}

TEST(PlainDecoder, PlacesALongListInPiecesAndStopsBetweenThem) {
  constexpr int kTasks = 2500;
  Project project{.resources = {{"crew", constant(2)}}};
  for (int task = 0; task < kTasks; ++task) {
    project.tasks.push_back({std::to_string(task), {{constant(3), {{"crew", {1}}}}}});
  }
  Workbench bench(project, 0);
  const auto decoder = plainDecoder(bench.modes, bench.effort, bench.random);
  const Recipe recipe{bench.precedence.order()};
  Schedule schedule(kTasks);
  EXPECT_EQ(decoder->decode(recipe, schedule), (Fitness{0, kTasks / 2 * 3}));
  EXPECT_TRUE(isFeasible(bench.instance, schedule));
  bench.search.stop();
  EXPECT_EQ(decoder->decode(recipe, schedule), kUnfit);
}

TEST(PathMover, KeepsEveryRuleButTheCapacities) {
  int moved = 0;
  test::forEachSeed(2000, [&](std::uint64_t seed) {
    test::Features features = test::Features::mixed(seed);
    features.resourceCost = true;
    features.noHorizon = false;
    Project project = test::randomProject(seed, features);
    for (auto& resource : project.resources) {
      if (resource.type == ResourceType::Renewable) resource.capacity.clear();
    }
    Workbench bench(project, seed);
    if (!bench.modes.viable() || !PeriodGrid::suits(bench.instance, bench.precedence)) return;
    ScheduleBuilder builder(bench.modes, bench.effort, bench.random);
    if (!builder.build(bench.precedence.order(), Scheme::Serial, {}).feasible()) return;

    const PeriodGrid grid(bench.instance);
    const std::vector<levelling::Crew> crews = levelling::crewsOf(bench.instance, grid);
    levelling::PathMover mover(bench.modes, grid, bench.effort, bench.random);
    mover.start(builder.schedule());
    std::vector<float> tariff(grid.cellCount());
    for (int move = 0; move < 10; ++move) {
      for (float& price : tariff) price = static_cast<float>(bench.random.fraction());
      mover.nextPath();
      mover.movePath(levelling::Packing(crews, grid, mover, tariff), bench.random.below(20));
      ASSERT_TRUE(isFeasible(bench.instance, mover.schedule()));
    }
    moved += mover.schedule() != builder.schedule() ? 1 : 0;
  });
  EXPECT_GT(moved, 500);
}

}  // namespace
}  // namespace crewline::engine::heuristic
