#include "crewline/dates.hpp"
#include "crewline/files.hpp"
#include "crewline/generate.hpp"
#include "engines/clause_learning/workers.hpp"
#include "engines/heuristic/stretches/stretch_team.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "solve/phases.hpp"
#include "support/agreement.hpp"
#include "support/schedules.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

using engine::Search;

/// Only stretches, of `size` tasks, from the first schedule on.
engine::Engine stretchesOf(int size, int members, bool learning) {
  return [=](Search& search) {
    engine::findFirstSchedule(search);
    const engine::Improver improver = [](Search& part) {
      return engine::LearningTeam(part).improver();
    };
    auto workers = engine::stretchWorkers(search, members, learning ? improver : nullptr, size);
    while (search.best() != engine::kNoCost && !search.over()) {
      for (auto& worker : workers) worker->run(100);
    }
  };
}

TEST(Stretches, KeepEveryRuleOfTinyProjects) {
  forEachSeed(600, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.resourceCost = features.maxLags = features.cycles = false;
    const auto factory = [&](const engine::Instance&, Settings&) {
      return stretchesOf(2 + seed % 2, 1, seed % 3 != 0);
    };
    EXPECT_TRUE(keepsWitness(factory, randomProject(seed, features),
                             {.seed = seed, .workLimit = 0.002}, Demand::Soundness));
  });
}

TEST(Stretches, ShortenASitePlanAloneOrInLegs) {
  const engine::Instance instance = engine::compile(generate("site", 1, {{"tasks", "360"}}));
  Search first(instance, {});
  engine::findFirstSchedule(first);
  for (const int members : {1, 3}) {
    Search search(instance, {.workLimit = engine::kWorkPerSecond / 4});
    stretchesOf(30, members, members == 1)(search);
    EXPECT_LT(search.best(), first.best() * 93 / 100);
    EXPECT_TRUE(engine::isFeasible(instance, search.bestSchedule().value()));
  }
}

TEST(Phases, AgreeWithEnumerationAndKeepTheWitness) {
  int split = 0;
  const EngineFactory proverInPhases = [&](const engine::Instance&, Settings&) -> engine::Engine {
    return [&](Search& search) {
      engine::inPhases([](Search& phase) {
        const auto prover = engine::LearningTeam(phase).prover(0);
        while (!phase.over()) prover->run(100);
      })(search);
      split += static_cast<int>(search.stats().contains("phases"));
    };
  };
  forEachSeed(1500, [&](std::uint64_t seed) {
    const Features features{.tasks = 7,
                            .noHorizon = seed % 2 == 0,
                            .modes = seed % 3 == 0,
                            .profiles = true,
                            .capacitySteps = seed % 5 == 0,
                            .linkTypes = true,
                            .negativeLags = true,
                            .releases = seed % 7 < 2,
                            .deadlines = seed % 11 < 2,
                            .zeroDurations = true,
                            .workingWeek = seed % 13 < 2,
                            .phases = true};
    const Project project = randomProject(seed, features);
    const Options options{.threads = static_cast<int>(seed % 3) + 1, .seed = seed};
    EXPECT_TRUE(keepsWitness(proverInPhases, project, options));
    EXPECT_TRUE(agreesWithOracle(project, options));
  });
  EXPECT_GT(split, 30);
}

// Too large to enumerate, so the witness comes from the provers, which have no limit on idling.
TEST(Bottlenecks, RaiseTheBoundAndKeepTheWitness) {
  int raised = 0;
  forEachSeed(60, [&](std::uint64_t seed) {
    engine::Random random(seed);
    Project project{.calendars = {{"short", {{8, 14}}, 24}, {"long", {{6, 18}}, 24}}};
    for (const char* trade : {"0", "1", "2"}) project.resources.push_back({trade, constant(4)});
    for (int index = 0; index < 15; ++index) {
      const int trade = index % 3;
      Task& task =
          project.tasks.emplace_back(simpleTask(std::to_string(index), random.between(2, 12),
                                                {{std::to_string(trade), {random.between(1, 4)}}}));
      task.pausable = true;
      if (seed % 3 != 0) task.calendar = trade == static_cast<int>(seed % 4) ? "short" : "long";
      if (trade > 0) project.links.push_back({std::to_string(index - 1), task.id});
    }
    const Result best = solve(project, {.threads = 1, .settings = {{"bounder", "off"}}});
    ASSERT_EQ(best.status, Status::Optimal);

    const engine::Instance instance = engine::compile(project);
    Search search(instance, {.workLimit = engine::kWorkPerSecond / 10,
                             .witness = compiledSchedule(instance, best.tasks)});
    engine::openSearch(search);
    const engine::Cost quick = search.bound();
    const auto bounder = engine::LearningTeam(search).bounder();
    while (!search.over() && bounder->run(100)) {
    }
    EXPECT_LE(search.bound(), best.objective);
    raised += search.bound() > quick ? 1 : 0;
  });
  EXPECT_GT(raised, 15);
}

TEST(RealPlans, AgreeWithTheKnownBounds) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name :
       {"office/j301_2.json.gz", "office/j3025_2.json.gz", "office/j6021_2.json.gz",
        "office/j12011_2.json.gz", "phases/phases496.json.gz", "phases/phases1984.json.gz"}) {
    const Result result = solve(read(sharedFile(name)), {.threads = 1, .workLimit = 0.3});
    EXPECT_TRUE(agreesWithKnownBounds(name, result));
    EXPECT_GT(result.bound.value(), result.objective.value() * 85 / 100) << name;
  }
}

TEST(RealPlans, UnlinkedWorkForOnePersonIsProvenWithoutASearch) {
  Project project{.calendars = {{"days", {{480, 1020}}, 1440}},
                  .resources = {{"Ann", constant(1)}}};
  for (int task = 0; task < 20; ++task) {
    project.tasks.push_back(simpleTask(std::to_string(task), 31 + 17 * task, {{"Ann", {1}}}));
    project.tasks.back().pausable = true;
    project.tasks.back().calendar = "days";
  }
  const Result result = solve(project, {.workLimit = 0.001});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.boundCause,
            (Rule{"resource",
                  {"Ann"},
                  R"(The work of resource "Ann" allows no finish before period 10630.)"}));
}

TEST(RealPlans, NameTheChainThatSetsTheBound) {
  Project project{
      .tasks = {simpleTask("a", 2), simpleTask("aside", 1), simpleTask("b", 3), simpleTask("c", 1)},
      .links = {{"aside", "b"}, {"a", "b"}, {"b", "c"}}};
  EXPECT_EQ(
      solve(project).boundCause,
      (Rule{
          "chain",
          {"a", "b", "c"},
          R"(The chain of 3 linked tasks from task "a" to task "c" allows no finish before period 6.)"}));
}

TEST(RealPlans, CompareWithThePriorityRule) {
  // The rule starts the long lift first, and so keeps the crew waiting.
  Project project{
      .resources = {{"crane", constant(1)}, {"crew", constant(1)}},
      .tasks = {simpleTask("long lift", 5, {{"crane", {1}}}), simpleTask("fit", 1, {{"crew", {1}}}),
                simpleTask("short lift", 1, {{"crane", {1}}}),
                simpleTask("weld", 4, {{"crew", {1}}})},
      .links = {{"long lift", "fit"}, {"short lift", "weld"}}};
  const Result result = solve(project);
  EXPECT_EQ(result.makespan, 7);
  EXPECT_EQ(result.ruleMakespan, 10);
  const Result again = parseResult(".json", serialize(".json", project, result));
  EXPECT_EQ(again.ruleMakespan, 10);
  EXPECT_EQ(again.boundCause, result.boundCause);
}

TEST(RealPlans, GiveLengthsInWorkingTime) {
  Project project = generate("site", 1, {{"tasks", "15"}, {"calendars", "1"}});
  constexpr Time kDay = 24 * 60;
  EXPECT_EQ(workingLengthOf(project, 0, 7 * kDay), "5 working days");
  EXPECT_EQ(workingLengthOf(project, 0, kDay + 12 * 60), "1.5 working days");
  EXPECT_EQ(workingLengthOf(project, 0, 9 * 60), "1 working hour");
  for (Task& task : project.tasks) task.calendar.reset();
  EXPECT_EQ(workingLengthOf(project, 0, 7 * kDay), "7 days");
  project.timeline.reset();
  EXPECT_EQ(workingLengthOf(project, 2, 5), "3 periods");
}

}  // namespace
}  // namespace crewline::test
