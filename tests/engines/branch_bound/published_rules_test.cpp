#include <gtest/gtest.h>

#include "engines/branch_bound/branch_bound.hpp"
#include "support/agreement.hpp"

// Projects on which a rule, read as published, loses the optimum. docs/branch-bound.md explains
// each.
namespace crewline::test {
namespace {

Task crewTask(const std::string& id, Time duration, const std::vector<Amount>& demand = {0},
              Time release = 0) {
  return {.id = id, .modes = {{constant(duration), {{"crew", demand}}}}, .release = release};
}

/// The optimum is `makespan`, and the first task starts at `start` in it.
void expectOptimum(const Project& project, Time makespan, Time start) {
  const Options options{.engine = "branch-bound",
                        .threads = 1,
                        .settings = {{"heuristic", "off"}, {"direction", "forwards"}}};
  EXPECT_TRUE(keepsWitness(engine::branchBoundEngine, project, options));
  const Result result = solve(project, options);
  ASSERT_EQ(result.objective, makespan);
  EXPECT_EQ(result.tasks.front().start, start);
}

const Resource kCrewOfTwo{.id = "crew", .capacity = constant(2)};

TEST(PublishedRules, DecisionPointsMissAPeakMeetingARiseInCapacity) {
  expectOptimum({.resources = {{.id = "crew", .capacity = {{0, 1}, {3, 2}, {4, 1}}}},
                 .tasks = {crewTask("A", 3, {1, 1, 2})}},
                4, 1);
}

TEST(PublishedRules, DecisionPointsMissAPeakMeetingADipInAnotherTask) {
  expectOptimum({.resources = {kCrewOfTwo},
                 .tasks = {crewTask("A", 3, {0, 0, 2}), crewTask("B", 6, {2, 2, 2, 0, 2, 2})}},
                6, 1);
}

TEST(PublishedRules, MinimalDelaysNeverHoldBackATaskThatFits) {
  expectOptimum({.resources = {kCrewOfTwo},
                 .tasks = {crewTask("A", 3, {1, 0, 2}), crewTask("B", 1, {2}, 2), crewTask("C", 1)},
                 .links = {{"B", "C"}}},
                4, 1);
}

TEST(PublishedRules, LeftShiftAndCutsetPreferAnEarlierStartThatIsWorse) {
  expectOptimum({.resources = {kCrewOfTwo},
                 .tasks = {crewTask("A", 3, {2, 0, 2}), crewTask("B", 1, {2}, 2), crewTask("C", 3),
                           crewTask("D", 2), crewTask("E", 2, {1}), crewTask("F", 1)},
                 .links = {{"B", "C"}, {"A", "D"}}},
                6, 1);
}

TEST(PublishedRules, CutsetIgnoresWhatHasBeenSpent) {
  const Mode dear{constant(1), {{"money", {2}}}};
  expectOptimum(
      {.resources = {{.id = "money", .capacity = constant(2), .type = ResourceType::Nonrenewable}},
       .tasks = {{"B", {{constant(1)}}},
                 {"A", {dear, {constant(2)}}},
                 {"C", {dear, {constant(5)}}}},
       .links = {{"A", "B"}, {"B", "C"}}},
      4, 2);
}

TEST(PublishedRules, StartingAtOnceMissesAShorterDurationLater) {
  expectOptimum({.tasks = {{"A", {{{{0, 5}, {1, 1}}}}}}}, 2, 1);
}

}  // namespace
}  // namespace crewline::test
