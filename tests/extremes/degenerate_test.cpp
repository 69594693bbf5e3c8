// The smallest projects, in every engine and under each objective that it takes.
#include <gtest/gtest.h>

#include "crewline/solve.hpp"

namespace crewline::test {
namespace {

Task crewTask(const std::string& id, Time duration) {
  return {id, {{constant(duration), {{"crew", {2}}}}}};
}

void expectEverywhere(Project project, Time makespan, Amount cost) {
  struct Run {
    const char* engine;
    Objective objective;
    std::map<std::string, std::string> settings;
  };
  const std::vector<Run> runs{{"auto", Objective::Makespan},
                              {"auto", Objective::ResourceCost},
                              {"heuristic", Objective::Makespan},
                              {"heuristic", Objective::ResourceCost},
                              {"branch-bound", Objective::Makespan},
                              {"branch-bound", Objective::Makespan, {{"heuristic", "off"}}},
                              {"branch-price", Objective::Makespan},
                              {"branch-price", Objective::Makespan, {{"preset", "published"}}},
                              {"branch-price-cut", Objective::ResourceCost},
                              {"branch-price-cut",
                               Objective::ResourceCost,
                               {{"preset", "published"}, {"levelling", "off"}}}};
  for (const Run& run : runs) {
    for (const Time horizon : {makespan, makespan + 7}) {
      SCOPED_TRACE(run.engine + ::testing::PrintToString(run.settings) + std::to_string(horizon));
      project.objective = run.objective;
      project.horizon = horizon;
      const Result result =
          solve(project, {.engine = run.engine, .threads = 2, .settings = run.settings});
      EXPECT_EQ(result.status, Status::Optimal);
      EXPECT_EQ(result.objective, run.objective == Objective::Makespan ? makespan : cost);
      EXPECT_EQ(result.tasks.size(), project.tasks.size());
    }
  }
}

std::vector<Resource> oneCrew() {
  return {{.id = "crew", .capacity = constant(2), .cost = 3}};
}

TEST(Degenerate, NoTasks) {
  expectEverywhere({}, 0, 0);
  expectEverywhere({.resources = oneCrew()}, 0, 0);
}

TEST(Degenerate, OneTask) {
  expectEverywhere({.tasks = {{"a", {{constant(5)}}}}}, 5, 0);
  expectEverywhere({.resources = oneCrew(), .tasks = {crewTask("a", 5)}}, 5, 6);
}

TEST(Degenerate, NoDurations) {
  expectEverywhere({.resources = oneCrew(), .tasks = {crewTask("a", 0)}}, 0, 0);
  expectEverywhere({.resources = oneCrew(),
                    .tasks = {crewTask("a", 0), crewTask("b", 0), crewTask("c", 0)},
                    .links = {{"b", "a"}, {"c", "b"}}},
                   0, 0);
}

TEST(Degenerate, MilestonesAroundATask) {
  expectEverywhere({.resources = oneCrew(),
                    .tasks = {crewTask("end", 0), crewTask("work", 3), crewTask("start", 0)},
                    .links = {{"start", "work"}, {"work", "end"}}},
                   3, 6);
}

}  // namespace
}  // namespace crewline::test
