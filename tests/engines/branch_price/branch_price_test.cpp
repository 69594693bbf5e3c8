#include "engines/branch_price/branch_price.hpp"

#include <gtest/gtest.h>

#include <future>

#include "crewline/crewline.hpp"
#include "engines/branch_price/branching.hpp"
#include "engines/branch_price/reducer.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

namespace method = engine::branch_price;
using PriceSettings = std::map<std::string, std::string>;

Options pricedWith(const PriceSettings& settings) {
  return {.engine = "branch-price", .threads = 1, .settings = settings, .explainConflict = false};
}

PriceSettings randomSettings(engine::Random& random) {
  PriceSettings settings{{"heuristic", "off"}};
  for (const char* key : {"static-reduction", "dynamic-reduction", "propagation", "link-cuts",
                          "integer-master", "quick-pricing"}) {
    settings[key] = random.chance(0.5) ? "on" : "off";
  }
  settings["branching"] =
      std::array{"half", "one", "earliest", "latest", "switch", "split"}[random.below(6)];
  return settings;
}

Features makespanFeatures(std::uint64_t seed) {
  Features features = Features::mixed(seed);
  features.resourceCost = false;
  features.noHorizon = false;
  features.timeFactor = 1;
  features.tasks = std::min(features.tasks, 5);
  return features;
}

Task needing(const std::string& id, Time duration, Amount crew) {
  return {id, {{constant(duration), {{"crew", {crew}}}}}};
}

/// The paper's example of a master that only looks infeasible.
Project threeTasks() {
  return {.resources = {{.id = "crew", .capacity = constant(2)}},
          .tasks = {needing("a", 1, 1), needing("b", 2, 2), needing("c", 1, 1)}};
}

/// A table up to period 6, with the means to narrow and solve it.
struct Workbench {
  explicit Workbench(const Project& project, const method::Configuration& chosen = {})
      : instance(engine::compile(project)), configuration(chosen) {}

  [[nodiscard]] int startOf(int task, int time) const { return table.first(task) + time; }
  void fix(int task, int time) {
    method::Decision{method::Decision::Kind::Take, task, startOf(task, time)}.applyTo(domains,
                                                                                      table);
    reducer.reduce(domains, {task});
  }
  /// The bound once no column improves.
  double generate(method::Master& master) const {
    master.restrictTo(domains);
    for (;;) {
      EXPECT_TRUE(master.solve());
      const method::Master::Pricing pricing = master.price(domains).value();
      if (pricing.improving.empty()) return pricing.bound;
      master.addColumn(pricing.improving.front());
    }
  }

  engine::Instance instance;
  method::Configuration configuration;
  engine::Search search{instance, {}};
  engine::Effort effort{search};
  method::StartTable table{instance, 6};
  method::Domains domains{table};
  method::Reducer reducer{table, configuration, effort};
};

const method::Configuration kUnreduced{
    .staticReduction = false, .dynamicReduction = false, .propagation = false};

TEST(BranchPrice, AgreesWithEnumerationOnThePapersModel) {
  forEachSeed(700, [](std::uint64_t seed) {
    engine::Random random(seed);
    EXPECT_TRUE(keepsWitness(engine::branchPriceEngine, randomProject(seed, {.tasks = 5}),
                             pricedWith(randomSettings(random))));
  });
}

TEST(BranchPrice, AgreesWithEnumerationUnderEveryFeature) {
  forEachSeed(1300, [](std::uint64_t seed) {
    engine::Random random(seed);
    EXPECT_TRUE(keepsWitness(engine::branchPriceEngine, randomProject(seed, makespanFeatures(seed)),
                             pricedWith(randomSettings(random))));
  });
}

TEST(BranchPrice, WithoutMemoryItStopsAtATrueBound) {
  int unproven = 0;
  forEachSeed(300, [&](std::uint64_t seed) {
    engine::Random random(seed);
    Options options = pricedWith(randomSettings(random));
    options.settings["memory"] = "0";
    const Project project = randomProject(seed, makespanFeatures(seed));
    EXPECT_TRUE(keepsWitness(engine::branchPriceEngine, project, options, Demand::Soundness));
    const Result result = solve(project, options);
    if (result.status == Status::Optimal || result.status == Status::Infeasible) return;
    ++unproven;
    EXPECT_TRUE(result.stats.contains("forgotten_nodes"));
  });
  EXPECT_GT(unproven, 0);
}

TEST(BranchPrice, CreditsEachProofAndTheLpOnlyWithinTheTree) {
  std::map<std::string, int> credits;
  forEachSeed(300, [&](std::uint64_t seed) {
    engine::Random random(seed);
    const Project project = randomProject(seed, makespanFeatures(seed));
    const Result result =
        solve(project, pricedWith(seed % 2 == 0 ? PriceSettings() : randomSettings(random)));
    int means = 0;
    for (const auto& [key, count] : result.stats) {
      if (!key.starts_with("closed_by_")) continue;
      ++means;
      ++credits[key];
    }
    EXPECT_GT(means, 0);
    if (result.stats.at("nodes") == 0) {
      EXPECT_FALSE(result.stats.contains("closed_by_lp"));
    }
  });
  for (const char* key : {"closed_by_quick_bound", "closed_by_propagation", "closed_by_lp"}) {
    EXPECT_GT(credits[key], 0) << key;
  }
}

TEST(BranchPrice, AgreesWithEnumerationUnderBothPresets) {
  forEachSeed(150, [](std::uint64_t seed) {
    const Project project = randomProject(seed, makespanFeatures(seed));
    for (const char* preset : {"default", "published"}) {
      EXPECT_TRUE(agreesWithOracle(project, pricedWith({{"preset", preset}})));
    }
  });
}

TEST(BranchPrice, ATaskDoesNotHoldThePeriodAtItsFinish) {
  Workbench bench({.resources = {{.id = "crew", .capacity = constant(1)}},
                   .tasks = {needing("a", 3, 1), needing("b", 3, 1)}},
                  kUnreduced);
  method::Master master(bench.search, bench.table, bench.domains);
  bench.fix(0, 0);
  EXPECT_NEAR(bench.generate(master), 6, 1e-5);
}

TEST(BranchPrice, PricingMendsAMasterThatOnlyLooksInfeasible) {
  Workbench bench(threeTasks(), kUnreduced);
  method::Master master(bench.search, bench.table, bench.domains);
  for (const int start : {bench.startOf(0, 0), bench.startOf(1, 2), bench.startOf(2, 3),
                          bench.startOf(bench.table.sink(), 4)}) {
    master.addColumn(start);
  }
  bench.fix(0, 0);
  bench.fix(1, 2);
  ASSERT_FALSE(bench.domains.empty());
  ASSERT_TRUE(master.solve());
  EXPECT_TRUE(master.usesArtificials());
  EXPECT_NEAR(bench.generate(master), 4, 1e-5);
  EXPECT_FALSE(master.usesArtificials());
}

TEST(BranchPrice, ATrueConflictIsFoundWithoutTheMaster) {
  Workbench bench(threeTasks(), kUnreduced);
  bench.fix(0, 0);
  EXPECT_EQ(bench.domains[1].count, 5);
  bench.fix(1, 0);
  EXPECT_TRUE(bench.domains.empty());
}

TEST(BranchPrice, AStartFixedToZeroStaysOutOfPricing) {
  Workbench bench({.resources = {{.id = "crew"}}, .tasks = {needing("a", 2, 1)}}, kUnreduced);
  method::Master master(bench.search, bench.table, bench.domains);
  method::Decision{method::Decision::Kind::Avoid, 0, 0}.applyTo(bench.domains, bench.table);
  EXPECT_NEAR(bench.generate(master), 3, 1e-5);
}

TEST(BranchPrice, ADearArtificialDoesNotPruneANodeThatHasASchedule) {
  // The optimum is above the paper's M of 1000 for each task.
  const Project project{.resources = {{.id = "crew", .capacity = {{0, 0}, {2500, 1}}}},
                        .tasks = {needing("a", 1, 1)}};
  const Result result = solve(project, pricedWith({{"preset", "published"}}));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.objective, 2501);
}

TEST(BranchPrice, ReductionsNarrowWindowsAndRemoveCrowdedStarts) {
  Project project = threeTasks();
  project.links = {{"a", "c"}};
  Workbench bench(project, {.propagation = false});
  bench.reducer.endBy(bench.domains, 5);
  EXPECT_EQ(bench.domains[0].window.latestStart, 3);
  EXPECT_EQ(bench.domains[2].window.earliestStart, 1);
  bench.fix(0, 2);
  EXPECT_EQ(bench.domains[2].window.earliestStart, 3);
  EXPECT_EQ(bench.domains[1].count, 2);
  EXPECT_TRUE(bench.domains.allows(bench.startOf(1, 0)));
  EXPECT_TRUE(bench.domains.allows(bench.startOf(1, 3)));
}

TEST(BranchPrice, EachBranchingRulePicksItsColumn) {
  const Workbench bench(threeTasks());
  const std::vector<method::Share> solution{{bench.startOf(0, 0), 0.1},
                                            {bench.startOf(0, 2), 0.9},
                                            {bench.startOf(1, 1), 0.45},
                                            {bench.startOf(1, 2), 0.25},
                                            {bench.startOf(1, 4), 0.3}};
  const auto picked = [&](method::Branching rule) {
    return method::branch(rule, bench.table, bench.domains, solution).front().start;
  };
  EXPECT_EQ(picked(method::Branching::NearestHalf), bench.startOf(1, 1));
  EXPECT_EQ(picked(method::Branching::NearestOne), bench.startOf(0, 2));
  EXPECT_EQ(picked(method::Branching::EarliestStart), bench.startOf(0, 0));
  EXPECT_EQ(picked(method::Branching::LatestFinish), bench.startOf(1, 4));
  EXPECT_EQ(picked(method::Branching::Switch), bench.startOf(1, 4));
  EXPECT_EQ(picked(method::Branching::Split), bench.startOf(1, 2));
}

TEST(BranchPrice, RefusesCostAndTooManyPeriods) {
  Project project = threeTasks();
  project.objective = Objective::ResourceCost;
  project.horizon = 9;
  EXPECT_THROW(solve(project, pricedWith({})), UnsupportedError);
  project = threeTasks();
  project.tasks[1] = needing("b", 100'000'000, 2);
  EXPECT_THROW(solve(project, pricedWith({{"preset", "published"}})), UnsupportedError);
}

TEST(BranchPrice, RefusesALargeProjectHoweverSoonItIsStopped) {
  const Project project{.resources = {{.id = "crew", .capacity = constant(2)}},
                        .tasks = {needing("a", 1'000'000, 1), needing("b", 1'000'001, 1),
                                  needing("c", 1'000'002, 1)}};
  Options options = pricedWith({});
  options.workLimit = 0;
  EXPECT_THROW(solve(project, options), UnsupportedError);
}

TEST(BranchPrice, PricingGivesNoBoundOnceTheSearchIsOver) {
  Workbench bench(threeTasks());
  method::Master master(bench.search, bench.table, bench.domains);
  ASSERT_TRUE(master.solve());
  bench.search.stop();
  EXPECT_FALSE(master.price(bench.domains));
}

TEST(BranchPrice, SolvesOnTwoThreadsAtOnceAsItDoesAlone) {
  const auto counters = [] {
    std::vector<double> columns;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      const Project project = randomProject(seed, {.tasks = 7, .modes = true});
      columns.push_back(solve(project, pricedWith({{"preset", "published"}})).stats.at("columns"));
    }
    return columns;
  };
  const std::vector<double> alone = counters();
  auto beside = std::async(std::launch::async, counters);
  EXPECT_EQ(counters(), alone);
  EXPECT_EQ(beside.get(), alone);
}

TEST(BranchPrice, AgreesWithKnownBoundsAndCountsItsWork) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"j30", "j10mm", "max-j30"}) {
    const std::vector<std::string> names = sharedSet(set);
    for (std::size_t index = 0; index < names.size(); index += names.size() / 3) {
      for (const char* preset : {"default", "published"}) {
        Options options = pricedWith({{"preset", preset}});
        options.workLimit = 0.05;
        const Result result = solve(read(sharedFile(names[index])), options);
        EXPECT_TRUE(agreesWithKnownBounds(names[index], result));
        for (const char* key : {"nodes", "columns", "root_bound"}) {
          EXPECT_TRUE(result.stats.contains(key)) << key;
        }
      }
    }
  }
}

}  // namespace
}  // namespace crewline::test
