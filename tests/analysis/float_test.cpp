#include <gtest/gtest.h>

#include <algorithm>

#include "analysis/analysis.hpp"
#include "analysis/late_dates.hpp"
#include "support/agreement.hpp"
#include "support/schedules.hpp"

namespace crewline::test {
namespace {

std::vector<Time> floatsOf(const Project& project, const std::vector<Time>& starts) {
  return Analysis(project, startingAt(project, starts)).floats;
}

TEST(Float, PassesThroughLinks) {
  const Project project{.tasks = {simpleTask("a", 2), simpleTask("b", 3), simpleTask("long", 9)},
                        .links = {{"a", "b"}}};
  EXPECT_EQ(floatsOf(project, {0, 2, 0}), (std::vector<Time>{4, 4, 0}));
}

TEST(Float, EndsWhereAResourceIsTaken) {
  Project project{
      .resources = {{"crane", constant(1)}},
      .tasks = {simpleTask("a", 2, {{"crane", {1}}}), simpleTask("b", 4, {{"crane", {1}}})}};
  EXPECT_EQ(floatsOf(project, {0, 3}), (std::vector<Time>{1, 0}));
  project.resources[0].capacity = constant(2);
  EXPECT_EQ(floatsOf(project, {0, 3}), (std::vector<Time>{5, 0}));
  project.objective = Objective::ResourceCost;
  project.horizon = 20;
  EXPECT_EQ(floatsOf(project, {0, 3}), (std::vector<Time>{1, 0})) << "a second crane costs more";
}

TEST(Float, CountsOnlyWorkingTime) {
  Project project{.calendars = {{"days", {{8, 16}}, 24}},
                  .tasks = {simpleTask("a", 4), simpleTask("long", 36)}};
  project.tasks[0].calendar = "days";
  EXPECT_EQ(floatsOf(project, {8, 0}), (std::vector<Time>{8, 0}));
}

TEST(Float, TakesNoLongerForLongTimes) {
  const Project project{
      .resources = {{"crew", {{0, 3}, {600'000'000, 2}}}},
      .tasks = {simpleTask("a", 10, {{"crew", {1, 3, 1}}}), simpleTask("end", 1)}};
  EXPECT_EQ(floatsOf(project, {0, 999'999'999})[0], 599'999'998);
}

/// Replays the definition one start at a time, with the verifier as the judge.
TEST(Float, IsHowFarTheVerifierLetsEachTaskSlide) {
  int slid = 0;
  forEachSeed(1500, [&](std::uint64_t seed) {
    const std::optional<Solved> solved = randomSchedule(seed);
    if (!solved) return;
    const Project& project = solved->project;
    const Analysis analysis(project, solved->result);
    Result current = solved->result;
    for (const int task : slidingOrder(analysis.timetable)) {
      const std::string& id = project.tasks[task].id;
      const bool stays =
          std::any_of(project.links.begin(), project.links.end(),
                      [&](const Link& link) { return link.from == id && link.to == id; });
      for (Time start = current.tasks[task].start + 1; !stays && start <= analysis.timetable.finish;
           ++start) {
        const std::optional<Result> moved = withStart(project, current, task, start);
        if (!moved) continue;
        if (!isAsGood(project, *moved, solved->result)) break;
        current = *moved;
      }
      ASSERT_EQ(analysis.late[task].begin, current.tasks[task].start) << id << projectText(project);
      ASSERT_EQ(analysis.late[task].end, current.tasks[task].finish);
      if (analysis.floats[task] > 0) ++slid;
    }
  });
  EXPECT_GT(slid, 500);
}

}  // namespace
}  // namespace crewline::test
