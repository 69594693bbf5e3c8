#include "crewline/files.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/compile.hpp"
#include "support/agreement.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

Options heuristicOptions(double workLimit) {
  Options options;
  options.engine = "heuristic";
  options.threads = 1;
  options.workLimit = workLimit;
  return options;
}

TEST(HeuristicEngine, IsSoundAndNearlyAlwaysOptimalOnTinyProjects) {
  int solvable = 0;
  int optimal = 0;
  forEachSeed(400, [&](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    const std::optional<Optimum> optimum = enumerate(project);
    const Result result = solve(project, heuristicOptions(0.005));
    ASSERT_TRUE(matchesOptimum(project, result, optimum, Demand::Soundness));
    if (!optimum) return;
    ++solvable;
    optimal += result.objective == optimum->objective ? 1 : 0;
  });
  EXPECT_GE(optimal, solvable * 98 / 100);
}

TEST(HeuristicEngine, FirstScheduleFollowsTheOrderOfAHintThatBreaksRules) {
  Project project;
  project.resources = {{"crane", constant(1)}};
  for (const char* id : {"a", "b", "c"}) {
    project.tasks.push_back({id, {{constant(2), {{"crane", {1}}}}}});
  }
  const engine::Instance instance = engine::compile(project);
  engine::Search search(instance, {.hint = engine::Schedule{{0, 2}, {0, 0}, {0, 1}}});
  engine::findFirstSchedule(search);
  EXPECT_EQ(search.bestSchedule(), (engine::Schedule{{0, 4}, {0, 0}, {0, 2}}));
}

TEST(HeuristicEngine, SchedulesAPlanThatSpansTheWholeRangeOfTime) {
  Project project;
  project.calendars = {{"rare", {{7, 1008}}, 100'000'000}};
  project.resources = {{"crane", constant(1), 1, "rare"}};
  for (const char* id : {"a", "b", "c"}) {
    project.tasks.push_back(
        {.id = id, .modes = {{constant(2002), {{"crane", {1}}}}}, .pausable = true});
  }
  EXPECT_EQ(solve(project, heuristicOptions(0.001)).objective, 500'001'008);
}

TEST(HeuristicEngine, RepeatsExactlyUnderAWorkLimit) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"j120/j12011_1.sm", "plant/plant200.json"}) {
    const Project project = read(sharedFile(name));
    EXPECT_EQ(solve(project, heuristicOptions(0.05)).tasks,
              solve(project, heuristicOptions(0.05)).tasks);
  }
}

TEST(HeuristicEngine, ComesNearTheKnownOptimaOfPublicFiles) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name :
       {"j30/j3013_1.sm", "j60/j609_1.sm", "j20mm/j2013_1.mm", "turnaround/N30E60_C1_1.json"}) {
    const Result result = solve(read(sharedFile(name)), heuristicOptions(0.2));
    EXPECT_TRUE(agreesWithKnownBounds(name, result));
    EXPECT_LE(result.objective.value_or(engine::kNoCost),
              knownBounds().at(name).upper.value_or(0) * 103 / 100)
        << name;
  }
}

}  // namespace
}  // namespace crewline::test
