#include "engines/branch_bound/branch_bound.hpp"

#include <gtest/gtest.h>

#include "crewline/crewline.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

using SettingMap = std::map<std::string, std::string>;

const std::vector<std::string> kTreeRules{"minimal-delays", "critical-sequence", "left-shift",
                                          "cutset", "resource-bounds"};

/// The tree has to find every schedule itself.
Options treeAlone(SettingMap settings = {}) {
  settings.emplace("heuristic", "off");
  return {.engine = "branch-bound", .threads = 1, .settings = settings, .explainConflict = false};
}

/// A selection from the engine's whole model.
Features treeFeatures(engine::Random& random) {
  return {.tasks = random.between(4, 7),
          .resources = random.between(1, 3),
          .noHorizon = random.chance(0.2),
          .modes = random.chance(0.6),
          .budgets = random.chance(0.6),
          .profiles = random.chance(0.5),
          .capacitySteps = random.chance(0.5),
          .varyingDurations = random.chance(0.4),
          .overtaking = random.chance(0.5),
          .releases = random.chance(0.4),
          .deadlines = random.chance(0.4),
          .zeroDurations = random.chance(0.3),
          .zeroAmounts = random.chance(0.2)};
}

/// Too large to enumerate, and tight enough that every rule is used often.
Project crowdedProject(std::uint64_t seed) {
  engine::Random random(seed);
  const bool varying = random.chance(0.3);
  const int mostModes = random.between(1, 3);
  const int tasks = varying || mostModes > 1 ? 8 : 13;
  const auto steps = [&](int least, int most) {
    Steps values = constant(random.between(least, most));
    while (varying && random.chance(0.5)) {
      values.push_back({values.back().from + random.between(1, 6), random.between(least, most)});
    }
    return values;
  };
  Project project;
  project.resources = {
      {.id = "a", .capacity = steps(5, 9)},
      {.id = "b", .capacity = steps(5, 9)},
      {.id = "x", .capacity = constant(3 * tasks), .type = ResourceType::Nonrenewable},
      {.id = "y", .capacity = constant(3 * tasks), .type = ResourceType::Nonrenewable}};
  for (int index = 0; index < tasks; ++index) {
    Task& task = project.tasks.emplace_back(Task{.id = std::to_string(index)});
    task.modes.resize(random.between(1, mostModes));
    for (Mode& mode : task.modes) {
      mode.duration = random.chance(0.05) ? constant(0) : steps(1, 6);
      for (const char* resource : {"a", "b"}) {
        for (const Step step : steps(0, 5)) mode.demands[resource].push_back(step.value);
      }
      for (const char* budget : {"x", "y"}) mode.demands[budget] = {random.between(0, 5)};
    }
    for (int earlier = 0; earlier < index; ++earlier) {
      if (random.chance(0.17)) project.links.push_back({std::to_string(earlier), task.id});
    }
  }
  return project;
}

TEST(BranchBound, AgreesWithEnumerationUnderEveryChoiceOfRules) {
  forEachSeed(3000, [](std::uint64_t seed) {
    engine::Random random(seed);
    const Project project = randomProject(seed, treeFeatures(random));
    SettingMap settings{{"direction", random.chance(0.5) ? "forwards" : "backwards"}};
    for (const std::string& rule : kTreeRules) settings[rule] = random.chance(0.7) ? "on" : "off";
    EXPECT_TRUE(keepsWitness(engine::branchBoundEngine, project, treeAlone(settings)));
  });
}

TEST(BranchBound, AgreesWithEnumerationByDefault) {
  forEachSeed(300, [](std::uint64_t seed) {
    engine::Random random(seed);
    Features features = treeFeatures(random);
    features.timeFactor = random.between(1, 2);
    features.tasks = 5;
    EXPECT_TRUE(agreesWithOracle(randomProject(seed, features),
                                 {.engine = "branch-bound", .threads = random.between(1, 2)}));
  });
}

TEST(BranchBound, DominanceAndResourceBoundsKeepTheOptimumOfLargerProjects) {
  forEachSeed(400, [](std::uint64_t seed) {
    const Project project = crowdedProject(seed);
    const Result plain =
        solve(project, treeAlone({{"left-shift", "off"}, {"resource-bounds", "off"}}));
    ASSERT_TRUE(plain.status == Status::Optimal || plain.status == Status::Infeasible);
    for (const SettingMap& settings : {SettingMap{{"direction", "forwards"}},
                                       SettingMap{{"direction", "backwards"}, {"cutset", "off"}}}) {
      const Result result = solve(project, treeAlone(settings));
      EXPECT_EQ(result.status, plain.status) << projectText(project);
      EXPECT_EQ(result.objective, plain.objective) << projectText(project);
    }
  });
}

TEST(BranchBound, EachRuleSavesNodes) {
  const auto nodesWith = [](const SettingMap& settings) {
    double nodes = 0;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      nodes += solve(crowdedProject(seed), treeAlone(settings)).stats.at("nodes");
    }
    return nodes;
  };
  const double withAll = nodesWith({});
  for (const std::string& rule : kTreeRules) EXPECT_GT(nodesWith({{rule, "off"}}), withAll) << rule;
}

TEST(BranchBound, AStoreThatKeepsForgettingLosesNoOptimum) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Project project = crowdedProject(seed);
    EXPECT_EQ(solve(project, treeAlone({{"memory", "0"}})).objective,
              solve(project, treeAlone()).objective);
  }
}

TEST(BranchBound, TheWorkerGoesOnFromSliceToSlice) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Project project = crowdedProject(seed);
    const engine::Instance instance = engine::compile(project);
    engine::Search search(instance, {});
    const auto worker = engine::branchBoundWorker(search, 1U << 20);
    while (worker->run(100)) {
    }
    EXPECT_TRUE(search.settled());
    EXPECT_EQ(search.best(), solve(project, treeAlone()).objective.value_or(engine::kNoCost));
  }
}

TEST(BranchBound, FindsTheOneGoodAlternativeAmongManyBatches) {
  // Only the eight tasks with the odd demand fill the crew together with the last one.
  Project project{.resources = {{.id = "crew", .capacity = constant(800)}}};
  for (int index = 0; index < 17; ++index) {
    const Amount demand = index == 16 ? 8 : 100 - index % 2;
    project.tasks.push_back({std::to_string(index), {{constant(1), {{"crew", {demand}}}}}});
  }
  const Result result = solve(project, treeAlone({{"direction", "forwards"}}));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.objective, 2);
}

TEST(BranchBound, TakesManyTasksResourcesAndLongTimes) {
  Project project;
  for (int index = 0; index < 9; ++index) {
    project.resources.push_back({.id = std::to_string(index), .capacity = constant(3'000'000)});
  }
  for (int index = 0; index < 150; ++index) {
    const Mode mode{constant(1'000'000 + index), {{std::to_string(index / 2 % 9), {2'000'000}}}};
    project.tasks.push_back({std::to_string(index), {mode}});
    if (index >= 2) {
      for (const int earlier : {index / 2 * 2 - 2, index / 2 * 2 - 1}) {
        project.links.push_back({std::to_string(earlier), std::to_string(index)});
      }
    }
  }
  const Result result = solve(project, treeAlone());
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.objective, 150'000'000 + 149 * 150 / 2);
}

TEST(BranchBound, RefusesWhatLiesOutsideItsModel) {
  const Project plain{.tasks = {{"a", {{constant(2)}}}, {"b", {{constant(2)}}}}};
  const auto expectRefusal = [](const Project& project, const std::string& feature) {
    try {
      solve(project, treeAlone());
      ADD_FAILURE() << "took " << feature;
    } catch (const UnsupportedError& error) {
      EXPECT_NE(std::string(error.what()).find(feature), std::string::npos) << error.what();
    }
    const engine::Instance instance = engine::compile(project);
    engine::Search search(instance, {});
    EXPECT_EQ(engine::branchBoundWorker(search, 0), nullptr);
  };
  Project project = plain;
  project.objective = Objective::ResourceCost;
  project.horizon = 9;
  expectRefusal(project, "resource_cost");
  project = plain;
  project.links = {{.from = "a", .to = "b", .lag = 1}};
  expectRefusal(project, "lags");
  project.links = {{"a", "b"}, {"b", "a"}};
  expectRefusal(project, "cycles");
  project = plain;
  project.calendars = {{.id = "days", .shifts = {{0, 3}}, .period = 5}};
  project.tasks[0].calendar = "days";
  expectRefusal(project, "calendars");
  project = plain;
  project.resources = {{.id = "crew"}};
  project.tasks[0].modes[0] = {constant(1'000'000), {{"crew", {1, 2}}}};
  expectRefusal(project, "rises");
}

TEST(BranchBound, AgreesWithKnownBounds) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"j30", "j10mm", "patterson", "time-varying"}) {
    const std::vector<std::string> names = sharedSet(set);
    for (std::size_t index = 0; index < names.size(); index += names.size() / 20) {
      Options options = treeAlone();
      options.workLimit = 0.03;
      const Result result = solve(read(sharedFile(names[index])), options);
      EXPECT_TRUE(agreesWithKnownBounds(names[index], result));
    }
  }
}

TEST(BranchBound, StopsWithAScheduleAndABound) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string name = "j120/j12016_1.sm";
  const Result result =
      solve(read(sharedFile(name)), {.engine = "branch-bound", .workLimit = 0.05});
  EXPECT_EQ(result.status, Status::Feasible);
  EXPECT_TRUE(agreesWithKnownBounds(name, result));
}

}  // namespace
}  // namespace crewline::test
