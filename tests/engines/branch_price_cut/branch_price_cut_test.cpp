#include "engines/branch_price_cut/branch_price_cut.hpp"

#include <gtest/gtest.h>

#include <set>

#include "crewline/errors.hpp"
#include "crewline/files.hpp"
#include "crewline/generate.hpp"
#include "engines/branch_price_cut/configuration_bound.hpp"
#include "engines/branch_price_cut/list_scheduling.hpp"
#include "engines/branch_price_cut/sweep/shift_levelling.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "plans.hpp"
#include "support/agreement.hpp"
#include "support/mip_file.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

using SettingList = std::map<std::string, std::string>;

/// A tiny project in the papers' own case; two in three have only plain links.
Project tinyTurnaround(std::uint64_t seed) {
  const bool anyLinks = seed % 3 == 0;
  Project project = randomProject(seed, {.resourceCost = true,
                                         .modes = true,
                                         .calendars = seed % 5 != 0,
                                         .irregularCalendars = seed % 5 == 1,
                                         .varyingDurations = seed % 7 == 0,
                                         .overtaking = true,
                                         .linkTypes = anyLinks,
                                         .lags = anyLinks,
                                         .negativeLags = anyLinks,
                                         .maxLags = anyLinks,
                                         .cycles = anyLinks,
                                         .releases = seed % 2 == 0,
                                         .deadlines = seed % 2 == 0,
                                         .zeroDurations = seed % 4 == 0,
                                         .zeroAmounts = seed % 4 == 1});
  engine::Random random(seed);
  for (Task& task : project.tasks) {
    const std::string& kept = project.resources[random.below(std::ssize(project.resources))].id;
    for (Mode& mode : task.modes) {
      std::erase_if(mode.demands, [&](const auto& demand) { return demand.first != kept; });
    }
  }
  return project;
}

/// Too large to enumerate, and tight enough for the LP to be fractional.
Project smallTurnaround(std::uint64_t seed) {
  return generate("turnaround", seed,
                  {{"tasks", "12"},
                   {"width", "4"},
                   {"links", "13"},
                   {"calendar", seed % 2 == 0 ? "C4" : "C5"}});
}

/// The same with a crane for every third task, and pauses in every fourth.
Project smallPlan(std::uint64_t seed) {
  Project project = smallTurnaround(seed);
  project.resources.push_back({.id = "crane", .cost = 2});
  for (std::size_t task = 0; task < project.tasks.size(); ++task) {
    project.tasks[task].pausable = (task + seed) % 4 == 0;
    for (Mode& mode : project.tasks[task].modes) {
      if (task % 3 == 0) mode.demands["crane"] = {1};
    }
  }
  return project;
}

/// The keys in `stats` that credit closed nodes, without their common beginning.
std::set<std::string> closersOf(const Result& result) {
  const std::string prefix = "closed_by_";
  std::set<std::string> closers;
  for (const auto& [key, count] : result.stats) {
    if (key.starts_with(prefix)) closers.insert(key.substr(prefix.size()));
  }
  return closers;
}

Options withSettings(SettingList settings, int threads = 1) {
  return {.engine = "branch-price-cut",
          .threads = threads,
          .settings = std::move(settings),
          .explainConflict = false};
}

/// Any value of each setting.
SettingList randomSettings(std::uint64_t seed) {
  const std::map<std::string, std::vector<std::string>> choices{
      {"preset", {"default", "published"}},
      {"propagation", {"links", "links", "edge-finding", "energetic"}},
      {"levelling", {"on", "off"}},
      {"node-heuristics", {"on", "off"}},
      {"ready-group", {"1", "6"}},
      {"sweep", {"on", "off", "off"}},
      {"sweep-memory", {"0", "100"}},
      {"period-lp", {"on", "off"}},
      {"one-per-shift", {"on", "off"}},
      {"links-in-pricing", {"on", "off"}},
      {"smoothing", {"0", "0.8"}},
      {"pricing-effort", {"0.0000001", "1", "1"}},
      {"node-effort", {"0.0003", "0", "0"}},
      {"cuts", {"off", "greedy", "best"}},
      {"cut-tolerance", {"0.0001", "0.1", "0.3", "0.5", "0.8"}},
      {"cuts-from", {"root", "fixed-capacities"}},
      {"cuts-on", {"start", "finish"}}};
  engine::Random random(seed);
  SettingList settings;
  for (const auto& [key, values] : choices)
    settings[key] = values[random.below(std::ssize(values))];
  return settings;
}

EngineFactory untilDone(std::unique_ptr<engine::Worker> (*make)(engine::Search&)) {
  return [make](const engine::Instance&, Settings&) {
    return [make](engine::Search& search) {
      const std::unique_ptr<engine::Worker> worker = make(search);
      while (!search.over() && worker->run(100)) {
      }
    };
  };
}

TEST(BranchPriceCut, AgreesWithEnumerationByDefaultAndAsPublished) {
  forEachSeed(300, [](std::uint64_t seed) {
    const Project project = tinyTurnaround(seed);
    EXPECT_TRUE(agreesWithOracle(project, withSettings({}, 1 + seed % 2)));
    EXPECT_TRUE(agreesWithOracle(project, withSettings({{"preset", "published"}})));
  });
}

TEST(BranchPriceCut, KeepsTheWitnessUnderEverySetting) {
  forEachSeed(1000, [](std::uint64_t seed) {
    const SettingList settings = randomSettings(seed);
    EXPECT_TRUE(
        keepsWitness(engine::branchPriceCutEngine, tinyTurnaround(seed), withSettings(settings)))
        << ::testing::PrintToString(settings);
  });
}

TEST(BranchPriceCut, AgreesWithEnumerationOnSeveralResourcesAndPauses) {
  forEachSeed(300, [](std::uint64_t seed) {
    const Project project = tinyPlan(seed);
    EXPECT_TRUE(agreesWithOracle(project, withSettings({}, 1 + seed % 2)));
    EXPECT_TRUE(agreesWithOracle(project, withSettings({{"preset", "published"}})));
  });
}

TEST(BranchPriceCut, KeepsTheWitnessOnSeveralResourcesAndPauses) {
  forEachSeed(1000, [](std::uint64_t seed) {
    const SettingList settings = randomSettings(seed);
    EXPECT_TRUE(keepsWitness(engine::branchPriceCutEngine, tinyPlan(seed), withSettings(settings)))
        << ::testing::PrintToString(settings);
  });
}

TEST(BranchPriceCut, ClaimsNothingFalseWhenCutShort) {
  forEachSeed(300, [](std::uint64_t seed) {
    Options options = withSettings(randomSettings(seed));
    options.workLimit = 1e-5 * static_cast<double>(seed % 60);
    EXPECT_TRUE(agreesWithOracle(tinyTurnaround(seed), options, Demand::Soundness));
    EXPECT_TRUE(agreesWithOracle(tinyPlan(seed), options, Demand::Soundness));
  });
}

TEST(BranchPriceCut, SweepsAndBranchingReachTheSameOptimum) {
  double cuts = 0;
  forEachSeed(16, [&](std::uint64_t seed) {
    const Project project = smallTurnaround(seed);
    const Result swept =
        solve(project, withSettings({{"node-effort", "0.00000001"}, {"propagation", "links"}}));
    const Result branched =
        solve(project, withSettings({{"sweep", "off"}, {"cuts-from", "root"}}, 2));
    EXPECT_EQ(swept.status, Status::Optimal);
    EXPECT_EQ(branched.status, Status::Optimal);
    EXPECT_EQ(swept.objective, branched.objective);
    cuts += branched.stats.at("cuts");
  });
  EXPECT_GT(cuts, 0);
}

TEST(BranchPriceCut, ItsRootBoundIsNeverBelowTheTimeIndexedLp) {
  forEachSeed(100, [](std::uint64_t seed) {
    const Project project = seed % 10 == 0 ? smallTurnaround(seed) : tinyTurnaround(seed);
    const auto relaxed = solveExported(project, engine::MipFormat::Mps, Integrality::Relaxed);
    const Result root = solve(project, withSettings({{"preset", "published"},
                                                     {"propagation", "links"},
                                                     {"levelling", "off"},
                                                     {"node-limit", "1"}}));
    if (!relaxed) {
      EXPECT_EQ(root.status, Status::Infeasible);
    } else if (root.status != Status::Infeasible) {
      EXPECT_EQ(root.stats.at("root_converged"), 1);
      EXPECT_GE(root.stats.at("root_bound"), *relaxed - 1e-3) << projectText(project);
    }
  });
}

TEST(BranchPriceCut, ItsDefaultRootIsNeverBelowTheTimeIndexedLpEither) {
  forEachSeed(6, [](std::uint64_t seed) {
    const Project project = smallPlan(seed);
    const auto relaxed = solveExported(project, engine::MipFormat::Mps, Integrality::Relaxed);
    const Result root = solve(project, withSettings({{"propagation", "links"},
                                                     {"levelling", "off"},
                                                     {"pricing-effort", "0.0000001"},
                                                     {"node-limit", "1"}}));
    EXPECT_GE(root.stats.at("root_bound"), relaxed.value() - 1e-3);
  });
}

TEST(BranchPriceCut, ThePartsOfATaskShareItsModeAndItsStart) {
  const auto rootBoundOf = [](const Project& project) {
    return solve(project, withSettings({{"preset", "published"},
                                        {"propagation", "links"},
                                        {"levelling", "off"},
                                        {"node-limit", "1"}}))
        .stats.at("root_bound");
  };
  Project project{.objective = Objective::ResourceCost, .horizon = 2, .resources = {{"a"}, {"b"}}};
  // Apart, each part would take the mode that spares its own resource, at a cost of 2.
  project.tasks = {
      {"both", {{constant(1), {{"a", {1}}, {"b", {5}}}}, {constant(1), {{"a", {5}}, {"b", {1}}}}}}};
  EXPECT_NEAR(rootBoundOf(project), 6, 1e-3);
  // Apart, each part would take the period in which its own resource is free, likewise.
  project.tasks = {{"both", {{constant(1), {{"a", {1}}, {"b", {1}}}}}},
                   {"first", {{constant(1), {{"a", {1}}}}}},
                   {"second", {{constant(1), {{"b", {1}}}}}}};
  project.tasks[1].deadline = project.tasks[2].release = 1;
  EXPECT_NEAR(rootBoundOf(project), 3, 1e-3);
}

TEST(BranchPriceCut, AgreesWithAutoOnPlansTooLargeToEnumerate) {
  forEachSeed(8, [](std::uint64_t seed) {
    const Project project = smallPlan(seed);
    const Result general = solve(project, {.threads = 1, .settings = {{"configurations", "off"}}});
    const Result priced =
        solve(project, withSettings({{"period-lp", seed % 4 < 2 ? "on" : "off"}}));
    EXPECT_EQ(general.status, Status::Optimal);
    EXPECT_EQ(priced.status, Status::Optimal);
    EXPECT_EQ(priced.objective, general.objective);
  });
}

TEST(BranchPriceCut, ProvesTheCrewsOfTheExampleShutdown) {
  Project project = read("examples/shutdown.xer");
  project.objective = Objective::ResourceCost;
  project.goals.clear();
  for (const Time horizon : {320, 400}) {
    project.horizon = horizon;
    const Result priced = solve(project, withSettings({}));
    EXPECT_EQ(priced.status, Status::Optimal);
    EXPECT_EQ(priced.objective, solve(project, {.threads = 1}).objective);
  }
}

TEST(BranchPriceCut, CreditsOnlyWhatItUsedWithTheProof) {
  std::set<std::string> byDefault;
  std::set<std::string> asPublished;
  forEachSeed(16, [&](std::uint64_t seed) {
    const Project project = smallTurnaround(seed);
    const Result result = solve(project, withSettings({{"propagation", "links"}}));
    EXPECT_FALSE(closersOf(result).empty());
    byDefault.merge(closersOf(result));
    byDefault.merge(closersOf(solve(project, withSettings({{"node-effort", "0.00000001"}}))));
    asPublished.merge(closersOf(solve(project, withSettings({{"preset", "published"}}))));
  });
  EXPECT_TRUE(byDefault.contains("sweep") && byDefault.contains("period_lp"));
  EXPECT_TRUE(asPublished.contains("lp"));
  EXPECT_FALSE(asPublished.contains("sweep") || asPublished.contains("period_lp"));
}

TEST(BranchPriceCut, WithoutMemoryItStopsAtATrueBound) {
  int unproven = 0;
  forEachSeed(500, [&](std::uint64_t seed) {
    Options options = withSettings(randomSettings(seed));
    options.settings["memory"] = "0";
    const Project project = tinyPlan(seed);
    EXPECT_TRUE(keepsWitness(engine::branchPriceCutEngine, project, options, Demand::Soundness));
    const Result result = solve(project, options);
    if (result.status == Status::Optimal || result.status == Status::Infeasible) return;
    ++unproven;
    EXPECT_TRUE(result.stats.contains("forgotten_nodes"));
  });
  EXPECT_GT(unproven, 0);
}

TEST(BranchPriceCut, ScalesWithLargeCostsAndAmounts) {
  forEachSeed(60, [](std::uint64_t seed) {
    Project project = tinyTurnaround(seed);
    for (Resource& resource : project.resources) {
      resource.cost = resource.cost * 100'000'000 / 7;
      resource.capacity.clear();
    }
    for (Task& task : project.tasks) {
      for (Mode& mode : task.modes) {
        for (auto& [id, amounts] : mode.demands)
          amounts[0] = amounts[0] * 1000 + std::ssize(task.modes);
      }
    }
    EXPECT_TRUE(agreesWithOracle(project, withSettings({})));
  });
}

TEST(BranchPriceCut, NamesWhatItCannotTake) {
  const auto refusal = [](const auto& change) -> std::string {
    Project project = smallTurnaround(0);
    change(project);
    try {
      solve(project, withSettings({}));
    } catch (const UnsupportedError& error) {
      return error.what();
    }
    return "";
  };
  const auto message = [](const std::string& feature) {
    return "engine branch-price-cut cannot take " + feature + "; engine auto can";
  };
  EXPECT_EQ(refusal([](Project& p) { p.objective = Objective::Makespan; }),
            message("the makespan objective"));
  EXPECT_EQ(refusal([](Project& p) {
              p.tasks[0].modes[0].demands.begin()->second = {1, 2};
            }),
            message("demand profiles"));
}

TEST(BranchPriceCut, AgreesWithTheKnownBounds) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* file :
       {"N30E60_C1_1", "N30E60_C2_1", "N30E60_C4_1", "N50E100_C3_1", "N50E100_C5_1"}) {
    const std::string name = std::string("turnaround/") + file + ".json";
    const Result result = solve(read(sharedFile(name)), withSettings({}));
    EXPECT_EQ(result.status, Status::Optimal) << name;
    EXPECT_TRUE(agreesWithKnownBounds(name, result));
  }
}

TEST(BranchPriceCut, StaysWithinTheKnownBoundsOfGeneralNetworks) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"racp/j30_13_6_1.25.json", "racp/j30_26_2_1.0.json"}) {
    Options options = withSettings({});
    options.workLimit = 0.4;
    const Result result = solve(read(sharedFile(name)), options);
    EXPECT_TRUE(result.objective) << name;
    EXPECT_TRUE(agreesWithKnownBounds(name, result));
  }
}

TEST(ReadyScheduling, TakesTheTaskThatCanStartFirstNow) {
  using namespace engine::branch_price_cut;
  // The wide task could start at 0 until the long one has been placed, and the narrow one is then
  // the first. Taken in their old order, the wide one would hold it up until 6.
  Project project{.objective = Objective::ResourceCost, .horizon = 20, .resources = {{"crew"}}};
  project.tasks = {{"long", {{constant(4), {{"crew", {1}}}}}},
                   {"wide", {{constant(2), {{"crew", {2}}}}}},
                   {"narrow", {{constant(4), {{"crew", {1}}}}}}};
  project.tasks[2].release = 1;
  const engine::Instance instance = engine::compile(project);
  const ShiftModel model(instance);
  engine::Search search(instance, {});
  EXPECT_EQ(readySchedule(model, wholeDomain(model), {2}, 1, search),
            engine::Schedule({{0, 0}, {0, 5}, {0, 1}}));
}

TEST(ShiftLevelling, ProvesTheOptimumWhereAllLinksArePlain) {
  forEachSeed(1000, [](std::uint64_t seed) {
    EXPECT_TRUE(keepsWitness(untilDone(engine::shiftLevellingWorker), tinyTurnaround(seed), {},
                             seed % 3 == 0 ? Demand::Soundness : Demand::Proof));
  });
}

TEST(ConfigurationBound, IsValidAndMostlyTight) {
  int feasible = 0;
  int tight = 0;
  forEachSeed(300, [&](std::uint64_t seed) {
    const Project project = tinyTurnaround(seed);
    const engine::Instance instance = engine::compile(project);
    engine::Search search(instance, {});
    const auto worker = engine::configurationBoundWorker(search);
    while (worker->run(100)) {
    }
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    EXPECT_LE(search.bound(), optimum->objective) << projectText(project);
    ++feasible;
    tight += search.bound() == optimum->objective ? 1 : 0;
  });
  EXPECT_GT(tight, 0.9 * feasible);
}

TEST(ConfigurationBound, IsValidAndMostlyTightOnSeveralResourcesAndPauses) {
  int feasible = 0;
  int tight = 0;
  forEachSeed(500, [&](std::uint64_t seed) {
    const Project project = tinyPlan(seed);
    const engine::Instance instance = engine::compile(project);
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    engine::Search search(instance, {.witness = compiledSchedule(instance, optimum->tasks)});
    const auto worker = engine::configurationBoundWorker(search);
    ASSERT_TRUE(worker || instance.calendars.empty());
    if (!worker) return;
    while (worker->run(100)) {
    }
    EXPECT_LE(search.bound(), optimum->objective) << projectText(project);
    ++feasible;
    tight += search.bound() == optimum->objective ? 1 : 0;
  });
  EXPECT_GT(tight, 0.9 * feasible);
}

}  // namespace
}  // namespace crewline::test
