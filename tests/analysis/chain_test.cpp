#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "analysis/analysis.hpp"
#include "crewline/check.hpp"
#include "support/agreement.hpp"
#include "support/schedules.hpp"

namespace crewline::test {
namespace {

using Chain = std::vector<ChainStep>;

Chain chainOf(const Project& project, const std::vector<Time>& starts) {
  return Analysis(project, startingAt(project, starts)).chain;
}

TEST(Chain, RunsThroughLinksAndResources) {
  const Project project{
      .resources = {{"crane", constant(1)}},
      .tasks = {simpleTask("a", 2, {{"crane", {1}}}), simpleTask("b", 3, {{"crane", {1}}}),
                simpleTask("aside", 2), simpleTask("end", 0)},
      .links = {{"aside", "end"}, {"b", "end"}}};
  EXPECT_EQ(
      chainOf(project, {0, 2, 0, 5}),
      (Chain{{0, Restraint::FirstStart}, {1, Restraint::Handover, 0}, {3, Restraint::Link, 1}}));
}

TEST(Chain, BeginsAtAReleaseOrARiseInCapacity) {
  Project project{.resources = {{"crane", {{0, 0}, {4, 1}}}},
                  .tasks = {simpleTask("a", 2, {{"crane", {1}}})}};
  EXPECT_EQ(chainOf(project, {4}), (Chain{{0, Restraint::Shortage, 0}}));
  EXPECT_EQ(chainOf(project, {6}), (Chain{{0, Restraint::Nothing}}));
  project.tasks[0].release = 6;
  EXPECT_EQ(chainOf(project, {6}), (Chain{{0, Restraint::Release}}));
}

TEST(Chain, PassesOverATaskThatIsLateForNoReason) {
  const Project project{
      .tasks = {simpleTask("tight", 5), simpleTask("idle", 1), simpleTask("end", 1)},
      .links = {{"idle", "end"}, {"tight", "end"}}};
  EXPECT_EQ(chainOf(project, {0, 4, 5}),
            (Chain{{0, Restraint::FirstStart}, {2, Restraint::Link, 1}}));
}

std::optional<Result> withPreviousStart(const Solved& solved, int task) {
  for (Time start = solved.result.tasks[task].start - 1; start >= 0; --start) {
    if (auto moved = withStart(solved.project, solved.result, task, start)) return moved;
  }
  return std::nullopt;
}

TEST(Chain, GivesReasonsThatTheVerifierConfirms) {
  std::set<Restraint> met;
  forEachSeed(1500, [&](std::uint64_t seed) {
    const std::optional<Solved> solved = randomSchedule(seed);
    if (!solved) return;
    const Project& project = solved->project;
    SCOPED_TRACE(projectText(project));
    const Analysis analysis(project, solved->result);
    if (analysis.timetable.finish == 0) return;
    const Chain& chain = analysis.chain;
    ASSERT_FALSE(chain.empty());
    EXPECT_EQ(solved->result.tasks[chain.back().task].finish, analysis.timetable.finish);
    for (std::size_t position = 0; position < chain.size(); ++position) {
      const auto [task, restraint, subject] = chain[position];
      met.insert(restraint);
      const std::optional<Result> earlier = withPreviousStart(*solved, task);
      ASSERT_EQ(!earlier, restraint == Restraint::FirstStart);
      if (!earlier) continue;
      EXPECT_EQ(isAsGood(project, *earlier, solved->result), restraint == Restraint::Nothing);
      if (position == 0) continue;
      const Task& before = project.tasks[chain[position - 1].task];
      if (restraint == Restraint::Link) {
        const std::vector<std::string> ends{project.links[subject].from, project.links[subject].to};
        const std::vector<Rule> broken = check(project, *earlier);
        EXPECT_TRUE(std::any_of(broken.begin(), broken.end(),
                                [&](const Rule& rule) { return rule.ids == ends; }));
        EXPECT_TRUE(ends[0] == before.id || ends[1] == before.id);
      } else {
        ASSERT_EQ(restraint, Restraint::Handover);
        const Mode& mode = before.modes[solved->result.tasks[chain[position - 1].task].mode - 1];
        EXPECT_TRUE(mode.demands.contains(project.resources[subject].id));
      }
    }
  });
  EXPECT_GE(met.size(), 6U);
}

}  // namespace
}  // namespace crewline::test
