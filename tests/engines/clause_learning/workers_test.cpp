#include "engines/clause_learning/workers.hpp"

#include <array>

#include "crewline/errors.hpp"
#include "crewline/generate.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "model/settings.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

using engine::LearningTeam;
using engine::Search;

/// An engine of the given workers alone, so that no heuristic hides their faults.
template <typename Hire>
EngineFactory teamOf(Hire hire) {
  return [hire](const engine::Instance&, Settings&) {
    return [hire](Search& search) {
      LearningTeam team(search);
      auto workers = hire(team);
      while (!search.over()) {
        for (auto& worker : workers) worker->run(100);
      }
    };
  };
}

const EngineFactory kProver = teamOf([](LearningTeam& team) { return std::array{team.prover(0)}; });

TEST(Prover, KeepsTheWitnessUnderEveryRule) {
  forEachSeed(2000, [](auto seed) {
    EXPECT_TRUE(keepsWitness(kProver, randomProject(seed, Features::mixed(seed))));
  });
}

TEST(Prover, KeepsTheWitnessWithAmountsTooLargeForTheDenseTimetable) {
  forEachSeed(2000, [](auto seed) {
    Project project = randomProject(seed, Features::mixed(seed));
    multiplyAmounts(project, 20'000);
    EXPECT_TRUE(keepsWitness(kProver, project));
  });
}

TEST(Prover, KeepsTheWitnessWithManyStepsInADuration) {
  forEachSeed(100, [](auto seed) {
    Project project = randomProject(seed, {.tasks = 4, .linkTypes = true, .lags = true});
    engine::Random random(seed);
    Steps& steps = project.tasks[0].modes[0].duration = {};
    for (Time from = 0; from < 14; ++from) steps.push_back({from, random.between(1, 14)});
    project.horizon = 30;
    EXPECT_TRUE(keepsWitness(kProver, project));
  });
}

TEST(LearningTeam, AllWorkersTogetherKeepTheWitness) {
  const EngineFactory all = teamOf([](LearningTeam& team) {
    return std::array{team.prover(0), team.bounder(), team.neighbourhoodSearch(1), team.prover(1)};
  });
  forEachSeed(1000, [&](auto seed) {
    EXPECT_TRUE(keepsWitness(all, randomProject(seed + 10'000, Features::mixed(seed))));
  });
}

/// Runs the engine to its end on a project too large to enumerate, with another engine's optimum as
/// the witness, after multiplying all times by `factor`. Returns the conflicts that it took.
double provesWithWitness(const EngineFactory& factory, Project project, const std::string& judge,
                         Time factor = 1) {
  Result known = solve(project, {.engine = judge, .threads = 1});
  EXPECT_EQ(known.status, Status::Optimal);
  for (Task& task : project.tasks) {
    for (Mode& mode : task.modes) mode.duration[0].value *= factor;
  }
  for (ScheduledTask& task : known.tasks) task.start *= factor;
  if (project.horizon) *project.horizon *= factor;

  const engine::Instance instance = engine::compile(project);
  Search search(instance, {.witness = compiledSchedule(instance, known.tasks)});
  Settings settings("the engine", {});
  factory(instance, settings)(search);
  EXPECT_TRUE(search.settled());
  EXPECT_EQ(search.best(), *known.objective * factor);
  EXPECT_TRUE(engine::isFeasible(instance, *search.bestSchedule()));
  return search.stats()["conflicts"];
}

/// Few links and scarce resources, which is where proofs are long.
Project tightProject(std::uint64_t seed, int tasks) {
  engine::Random random(seed);
  Project project;
  for (const char* id : {"a", "b", "c"}) project.resources.push_back({id, constant(14)});
  for (int index = 0; index < tasks; ++index) {
    Mode mode{constant(random.between(1, 9))};
    for (const Resource& resource : project.resources) {
      mode.demands[resource.id] = {random.between(1, 8)};
    }
    project.tasks.push_back({std::to_string(index), {mode}});
    if (index > 2)
      project.links.push_back({std::to_string(random.below(index)), std::to_string(index)});
  }
  return project;
}

TEST(Prover, AgreesWithBranchAndBoundThroughRestartsAndSharing) {
  const EngineFactory pair = teamOf([](LearningTeam& team) {
    return std::array{team.prover(0), team.prover(1)};
  });
  double conflicts = 0;
  forEachSeed(8, [&](auto seed) {
    conflicts += provesWithWitness(pair, tightProject(seed, 18), "branch-bound");
  });
  EXPECT_GT(conflicts, 5000);
}

TEST(Prover, AgreesWithBranchAndBoundWhereLiteralsShareSlots) {
  forEachSeed(10, [](auto seed) {
    provesWithWitness(kProver, tightProject(seed, 8), "branch-bound", 100);
  });
}

TEST(Prover, AgreesWithBranchPriceAndCutOnTurnarounds) {
  forEachSeed(15, [](auto seed) {
    const std::string calendar = "C" + std::to_string(seed % 5 + 1);
    const Project project = generate("turnaround", seed, {{"tasks", "16"}, {"calendar", calendar}});
    provesWithWitness(kProver, project, "branch-price-cut");
  });
}

TEST(Prover, StopsAtAWitnessThatItMustExclude) {
  Project project;
  project.resources = {{"crane", constant(1)}};
  const Mode lift{constant(2), {{"crane", {1}}}};
  project.tasks = {{"a", {lift}}, {"b", {lift}}};
  const engine::Instance instance = engine::compile(project);
  Search search(instance, {.witness = engine::Schedule{{0, 0}, {0, 1}}});
  EXPECT_THROW(LearningTeam(search).prover(0)->run(100), InternalError);
}

TEST(Prover, RefutesACycleWithoutCreepingToTheHorizon) {
  Project project;
  project.resources = {{"crane", constant(1)}};
  const Mode lift{constant(1000), {{"crane", {1}}}};
  project.tasks = {{"a", {lift}}, {"b", {lift}}, {"long", {Mode{constant(900'000'000)}}}};
  project.links = {{"a", "b", LinkType::StartStart, -999, 999}};
  const engine::Instance instance = engine::compile(project);
  Search search(instance, {});
  LearningTeam(search).prover(0)->run(100'000);
  EXPECT_EQ(search.bound(), engine::kNoCost);
}

}  // namespace
}  // namespace crewline::test
