#include "crewline/tradeoff.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

using Corners = std::vector<std::array<std::int64_t, 3>>;

/// Each point's first horizon, last horizon and cost.
Corners cornersOf(const Tradeoff& curve) {
  Corners corners;
  for (const TradeoffPoint& point : curve.points) {
    corners.push_back({point.horizon, point.lastHorizon, *point.result.objective});
  }
  return corners;
}

/// Four jobs of one length, each for one fitter.
Project fourJobs(Time length = 3) {
  Project project{.resources = {{.id = "fitters", .cost = 10}}};
  for (const char* id : {"a", "b", "c", "d"}) {
    project.tasks.push_back({id, {{constant(length), {{"fitters", {1}}}}}});
  }
  return project;
}

Project costAt(Project project, Time horizon) {
  project.objective = Objective::ResourceCost;
  project.horizon = horizon;
  return project;
}

TEST(Tradeoff, TracesTheWholeCurveAndNamesTheCheapestPoint) {
  const Tradeoff curve = tradeoff(fourJobs(), {.downtimeCost = 2.5});
  EXPECT_EQ(curve.status, Status::Optimal);
  EXPECT_EQ(cornersOf(curve), (Corners{{3, 5, 40}, {6, 11, 20}, {12, 12, 10}}));
  EXPECT_EQ(curve.cheapest, 1);
}

TEST(Tradeoff, KeepsToTheHorizonsAskedFor) {
  EXPECT_EQ(cornersOf(tradeoff(fourJobs(), {.from = 7, .to = 20})),
            (Corners{{7, 11, 20}, {12, 20, 10}}));
  EXPECT_EQ(cornersOf(tradeoff(fourJobs(), {.from = 0, .to = 4})), (Corners{{3, 4, 40}}));
  EXPECT_EQ(cornersOf(tradeoff(fourJobs(), {.from = 50})), (Corners{{50, 50, 10}}));
  EXPECT_EQ(tradeoff(fourJobs(), {.to = 2}).status, Status::Infeasible);
  EXPECT_EQ(cornersOf(tradeoff({})), (Corners{{0, 0, 0}}));
}

TEST(Tradeoff, DoesNotVisitEveryHorizon) {
  const Time length = 10'000'000;
  const Tradeoff curve = tradeoff(fourJobs(length), {.solve = {.threads = 1, .workLimit = 1}});
  EXPECT_EQ(curve.status, Status::Optimal);
  EXPECT_EQ(cornersOf(curve), (Corners{{length, 2 * length - 1, 40},
                                       {2 * length, 4 * length - 1, 20},
                                       {4 * length, 4 * length, 10}}));
}

TEST(Tradeoff, KeepsPins) {
  const Options pinned{.startFrom = {{"a", 1, 1, 4}, {"b", 1, 2, 5}}, .pinned = {"a", "b"}};
  EXPECT_EQ(cornersOf(tradeoff(fourJobs(), {pinned})),
            (Corners{{5, 5, 40}, {6, 7, 30}, {8, 8, 20}}));
}

TEST(Tradeoff, RefusesBadOptions) {
  EXPECT_THROW(tradeoff(fourJobs(), {.from = 5, .to = 4}), InputError);
  EXPECT_THROW(tradeoff(fourJobs(), {.to = -1}), InputError);
  EXPECT_THROW(tradeoff(fourJobs(), {.downtimeCost = NAN}), InputError);
  EXPECT_THROW(tradeoff(fourJobs(), {.downtimeCost = 1e308}), InputError);
  EXPECT_THROW(tradeoff(fourJobs(), {.solve = {.timeLimit = -1}}), InputError);
  EXPECT_THROW(tradeoff(fourJobs(), {.solve = {.engine = "none"}, .to = 0}), InputError);
}

TEST(Tradeoff, StopsWhenAsked) {
  const Options stopping{.onProgress = [](const Progress&) { return false; }};
  EXPECT_LE(tradeoff(fourJobs(), {stopping}).points.size(), 1);
}

void expectCurveOfOracle(const Project& project, const Options& options, Demand demand) {
  const Time last = *project.horizon + 3;
  const Tradeoff curve = tradeoff(project, {.solve = options, .to = last});
  const bool proven = curve.status == Status::Optimal || curve.status == Status::Infeasible;
  EXPECT_TRUE(proven || demand == Demand::Soundness);
  Time horizon = curve.points.empty() ? last + 1 : curve.points[0].horizon;
  if (proven && horizon > 0) {
    EXPECT_FALSE(enumerate(costAt(project, horizon - 1)));
  }
  for (const TradeoffPoint& point : curve.points) {
    ASSERT_EQ(point.horizon, horizon);
    EXPECT_TRUE(check(costAt(project, horizon), point.result).empty());
    // The optimum only falls with the horizon, so the two ends settle all between.
    for (const Time end : {point.horizon, point.lastHorizon}) {
      const Project limited = costAt(project, end);
      EXPECT_TRUE(matchesOptimum(limited, point.result, enumerate(limited), demand));
    }
    horizon = point.lastHorizon + 1;
  }
  EXPECT_EQ(horizon, last + 1);
}

Project curveProject(std::uint64_t seed) {
  Features features = Features::mixed(seed);
  features.resourceCost = true;
  return randomProject(seed, features);
}

TEST(Tradeoff, AgreesWithEnumerationAtEveryHorizon) {
  forEachSeed(150, [](std::uint64_t seed) {
    expectCurveOfOracle(curveProject(seed), {.threads = 1}, Demand::Proof);
  });
}

TEST(Tradeoff, WorksWithAnEngineThatTakesOnlyResourceCost) {
  forEachSeed(40, [](std::uint64_t seed) {
    const Features shape{.tasks = 5, .resourceCost = true, .calendars = true, .turnaround = true};
    expectCurveOfOracle(randomProject(seed, shape), {.engine = "branch-price-cut", .threads = 1},
                        Demand::Proof);
  });
}

TEST(Tradeoff, ClaimsNoMoreThanItKnowsAndRepeatsUnderAWorkLimit) {
  forEachSeed(20, [](std::uint64_t seed) {
    const Options hurried{.engine = "heuristic", .threads = 1, .workLimit = 0.012};
    const Project project = curveProject(seed);
    expectCurveOfOracle(project, hurried, Demand::Soundness);
    EXPECT_EQ(cornersOf(tradeoff(project, {hurried})), cornersOf(tradeoff(project, {hurried})));
  });
}

TEST(Tradeoff, EndsWhereTheCostStopsFalling) {
  forEachSeed(100, [](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 3;
    const Project project = randomProject(seed, features);
    const Tradeoff curve = tradeoff(project, {.solve = {.threads = 1}});
    const Project unhurried = costAt(project, 120 * features.timeFactor);
    const Result last = curve.points.empty() ? Result{curve.status} : curve.points.back().result;
    EXPECT_TRUE(matchesOptimum(unhurried, last, enumerate(unhurried)));
  });
}

}  // namespace
}  // namespace crewline::test
