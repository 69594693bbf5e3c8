#include "solve/portfolio.hpp"

#include "crewline/errors.hpp"
#include "crewline/files.hpp"
#include "crewline/generate.hpp"
#include "engines/clause_learning/workers.hpp"
#include "engines/heuristic/stretches/cycles.hpp"
#include "instance/compile.hpp"
#include "instance/presolve.hpp"
#include "support/agreement.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

TEST(Auto, AgreesWithEnumerationOnAnyNumberOfThreads) {
  forEachSeed(1500, [](auto seed) {
    const Options options{.threads = static_cast<int>(seed % 4) + 1, .seed = seed};
    EXPECT_TRUE(agreesWithOracle(randomProject(seed, Features::mixed(seed)), options));
  });
}

TEST(Auto, KeepsTheWitness) {
  forEachSeed(1000, [](auto seed) {
    EXPECT_TRUE(keepsWitness(engine::autoEngine, randomProject(seed, Features::mixed(seed))));
  });
}

TEST(Auto, CycleStructuresByThemselvesGiveSchedulesAndTrueRefutations) {
  int scheduled = 0;
  int refuted = 0;
  forEachSeed(1500, [&](auto seed) {
    Features features = Features::mixed(seed);
    features.maxLags = features.lags = true;
    const Project project = randomProject(seed, features);
    const engine::Instance instance = engine::compile(project);
    engine::Search search(instance, {});
    const auto worker = engine::cycleWorker(
        search, [](engine::Search& part) { return engine::LearningTeam(part).improver(); });
    while (worker && !search.over() && worker->run(engine::kWorkPerMillisecond)) {
    }
    if (search.bound() == engine::kNoCost) {
      EXPECT_FALSE(enumerate(project)) << "seed " << seed;
      ++refuted;
    }
    scheduled += search.bestSchedule() ? 1 : 0;
  });
  EXPECT_GT(scheduled, 100);
  EXPECT_GT(refuted, 5);
}

TEST(Auto, RepeatsExactlyOnOneThreadUnderAWorkLimit) {
  const Project project = generate("plant", 3, {{"tasks", "60"}});
  const Options options{.threads = 1, .seed = 5, .workLimit = 0.1};
  Result first = solve(project, options);
  Result second = solve(project, options);
  for (Result* result : {&first, &second}) {
    result->seconds = 0;
    result->stats.erase("first_schedule_seconds");
  }
  EXPECT_EQ(first, second);
  EXPECT_FALSE(first.tasks.empty());
}

TEST(Auto, PassesOnAnExceptionFromTheProgressCallback) {
  const Options options{.threads = 3, .onProgress = [](const Progress&) -> bool {
                          throw std::runtime_error("from the caller");
                        }};
  EXPECT_THROW(solve(generate("plant"), options), std::runtime_error);
}

TEST(Auto, SearchesALargeProjectWithoutTheHeuristics) {
  const Options options{
      .threads = 1, .workLimit = 0.05, .settings = {{"population", "off"}, {"relaxation", "off"}}};
  EXPECT_GE(solve(generate("plant", 1, {{"tasks", "2000"}}), options).stats.at("work"), 0.05);
}

TEST(Auto, NamesAnUnknownSetting) {
  EXPECT_THROW(solve(generate("rcpsp"), {.settings = {{"bouder", "off"}}}), InputError);
}

TEST(Auto, AgreesWithTheKnownBounds) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"j30", "j60", "j120", "j20mm", "mmlib50", "max-j30", "max-ubo100",
                          "patterson", "turnaround", "mixed", "time-varying"}) {
    const std::vector<std::string> names = sharedSet(set);
    for (std::size_t index = 0; index < names.size(); index += names.size() / 15) {
      const Options options{.threads = 1, .workLimit = 0.03, .explainConflict = false};
      EXPECT_TRUE(
          agreesWithKnownBounds(names[index], solve(read(sharedFile(names[index])), options)));
    }
  }
}

TEST(Presolve, DropsWhatCannotMatter) {
  Project project;
  project.resources = {{"crew", constant(3)},
                       {.id = "cash", .capacity = constant(9), .type = ResourceType::Nonrenewable}};
  const auto mode = [](Time duration, Amount crew, Amount cash) {
    return Mode{constant(duration), {{"crew", {crew}}, {"cash", {cash}}}};
  };
  // Too large a crew; too dear; fine; beaten by the one before; fine.
  project.tasks = {
      {"a", {mode(1, 4, 1), mode(1, 1, 10), mode(3, 2, 2), mode(4, 2, 1), mode(5, 1, 1)}}};
  const auto modesLeft = [&](engine::Presolve aim) {
    engine::Instance instance = engine::compile(project);
    engine::presolve(instance, aim);
    EXPECT_TRUE(instance.budgets.empty());
    std::vector<int> left;
    left.reserve(instance.tasks[0].modes.size());
    for (const engine::Mode& kept : instance.tasks[0].modes) left.push_back(kept.source);
    return left;
  };
  EXPECT_EQ(modesLeft(engine::Presolve::KeepAnOptimum), (std::vector{2, 4}));
  EXPECT_EQ(modesLeft(engine::Presolve::KeepSchedules), (std::vector{2, 3, 4}));
}

}  // namespace
}  // namespace crewline::test
