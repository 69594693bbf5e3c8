#include <gtest/gtest.h>

#include "crewline/crewline.hpp"

namespace crewline::test {
namespace {

/// Two lifts of 5 share a crane, two welds of 4 a welder, and both need one of many hands.
Project liftsAndWelds() {
  Project project{
      .resources = {{"welder", constant(1)}, {"crane", constant(100)}, {"hands", constant(9)}}};
  project.resources[1].scale = 100;
  for (const std::string k : {"1", "2"}) {
    project.tasks.push_back({"lift" + k, {{constant(5), {{"crane", {100}}, {"hands", {1}}}}}});
    project.tasks.push_back({"weld" + k, {{constant(4), {{"welder", {1}}, {"hands", {1}}}}}});
  }
  return project;
}

TEST(Bottlenecks, RanksTheFullResourcesByTheTimeGained) {
  const Bottlenecks ranking = bottlenecks(liftsAndWelds());
  EXPECT_EQ(ranking.base.makespan, 10);
  EXPECT_EQ(ranking.reliefs, (std::vector<Relief>{{"crane", true, 8, 2, 0, true},
                                                  {"welder", true, 10, 0, 0, true}}));
}

TEST(Bottlenecks, NamesWhatGivesAnImpossibleProjectASchedule) {
  Project project = liftsAndWelds();
  project.horizon = 9;
  const Bottlenecks ranking = bottlenecks(project);
  EXPECT_EQ(ranking.base.status, Status::Infeasible);
  ASSERT_EQ(ranking.reliefs.size(), 3);
  EXPECT_EQ(ranking.reliefs[0], (Relief{"crane", true, 8, 0, 0, true}));
  EXPECT_FALSE(ranking.reliefs[1].makespan);
}

TEST(Bottlenecks, CountsWhatDueDatesGain) {
  Project project = liftsAndWelds();
  project.goals = plannerGoals(Objective::Makespan);
  project.tasks[1].due = project.tasks[3].due = 4;
  EXPECT_EQ(bottlenecks(project).reliefs.at(1), (Relief{"welder", true, 10, 0, 4, true}));
}

TEST(Bottlenecks, SaysWhichWereNotTriedOnceStopped) {
  const Project project = generate("rcpsp", 1, {{"tasks", "120"}});
  const Bottlenecks ranking =
      bottlenecks(project, {.onProgress = [](const Progress&) { return false; }});
  ASSERT_FALSE(ranking.reliefs.empty());
  for (const Relief& relief : ranking.reliefs) EXPECT_EQ(relief, Relief{relief.resource});
}

}  // namespace
}  // namespace crewline::test
