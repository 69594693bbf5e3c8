#include <gtest/gtest.h>

#include "crewline/crewline.hpp"
#include "engines/clause_learning/workers.hpp"
#include "engines/heuristic/stretches/patches.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/compile.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

Task lift(const std::string& id, Time duration) {
  return {id, {{constant(duration), {{"crane", {1}}}}}};
}

Project lifts(std::vector<Task> tasks, Amount cranes = 1) {
  return {.resources = {{"crane", constant(cranes)}}, .tasks = std::move(tasks)};
}

std::vector<Remedy> remediesOf(const Project& project) {
  return solve(project).conflict.value_or(Conflict{}).remedies;
}

TEST(Goals, MustHoldTheObjectiveOnce) {
  Project project = lifts({lift("a", 1)});
  project.goals = {Goal::Change};
  EXPECT_THROW(validate(project), InputError);
  project.goals = {Goal::Makespan, Goal::Makespan};
  EXPECT_THROW(validate(project), InputError);
  EXPECT_THROW(goalsNamed("makespan,,change"), InputError);
  EXPECT_EQ(goalsNamed("makespan, change"), (std::vector{Goal::Makespan, Goal::Change}));
}

TEST(Goals, OfAPlannerFollowAChangeOfObjective) {
  Project project = lifts({lift("a", 2), lift("b", 2)}, 2);
  project.goals = plannerGoals(Objective::Makespan);
  project.objective = Objective::ResourceCost;
  project.horizon = 4;
  EXPECT_EQ(solve(project).objective, 1);
}

TEST(Goals, GiveTheSmallestCrewsAtTheEarliestFinish) {
  Project project = lifts({lift("a", 4), lift("b", 2), lift("c", 2)}, 3);
  project.goals = {Goal::Makespan, Goal::ResourceCost};
  const std::vector<GoalValue> expected{{Goal::Makespan, 4, true}, {Goal::ResourceCost, 2, true}};
  EXPECT_EQ(solve(project).goals, expected);
}

TEST(Goals, ReplanningMovesAsLittleAsItCan) {
  Project project = lifts({lift("a", 3), lift("b", 2), lift("c", 2), {"cure", {{constant(20)}}}});
  project.goals = {Goal::Makespan, Goal::Change};
  const Result result =
      solve(project, {.startFrom = {{"a", 1, 4, 6}, {"b", 1, 6, 8}, {"c", 1, 8, 10}}});
  EXPECT_EQ(result.tasks[0].start, 3);
  EXPECT_EQ(result.goals.back(), (GoalValue{Goal::Change, 1, true}));
}

TEST(Goals, TiesGetAShortEffort) {
  Project project = generate("rcpsp", 3, {{"tasks", "90"}});
  project.tasks.push_back({"cure", {{constant(5000)}}});
  for (Task& task : project.tasks) task.stored = Span{};
  project.goals = plannerGoals(Objective::Makespan);
  const Result result = solve(project, {.threads = 1});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_FALSE(result.goals.back().proven);
  EXPECT_LT(result.stats.at("work"), 1);
}

TEST(Goals, TheVerifierChecksTheirValuesAndTheMisses) {
  Project project = lifts({lift("a", 3)});
  project.tasks[0].due = 1;
  project.objective = Objective::Lateness;
  const Result result = solve(project);
  Result wrong = result;
  wrong.goals[0].value = 1;
  EXPECT_EQ(check(project, wrong).at(0).kind, "goal");
  wrong = result;
  wrong.late.at(0).by = 1;
  EXPECT_EQ(check(project, wrong).at(0).kind, "late");
  EXPECT_EQ(parseResult(".json", serialize(".json", project, result)).late, result.late);
}

TEST(Goals, ACurveKeepsTheDueDatesThatComeFirst) {
  Project project = lifts({lift("a", 2), lift("b", 2)}, 2);
  project.tasks[0].due = project.tasks[1].due = 2;
  EXPECT_EQ(tradeoff(project).points.back().result.objective, 1);
  project.goals = plannerGoals(Objective::Makespan);
  EXPECT_EQ(tradeoff(project).points.back().result.objective, 2);
}

TEST(Goals, PatchesKeepEveryRuleAndGain) {
  int gains = 0;
  forEachSeed(400, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 30;
    features.deadlines = features.cycles = features.maxLags = false;
    Project project = randomProject(seed, features);
    addWishes(project, seed, seed % 2 == 0);
    project.objective = Objective::Lateness;
    const engine::Instance instance = engine::compile(project);
    engine::Search search(instance, {});
    engine::findFirstSchedule(search);
    const engine::Cost first = search.best();
    const auto improver = [](engine::Search& part) {
      return engine::LearningTeam(part).improver();
    };
    engine::patchWorker(search, seed, seed % 3 == 0 ? engine::Improver() : improver)
        ->run(engine::kWorkPerMillisecond);
    if (search.best() == first) return;
    ++gains;
    EXPECT_TRUE(isFeasible(instance, search.bestSchedule().value_or(engine::Schedule{})))
        << projectText(project);
  });
  EXPECT_GT(gains, 20);
}

TEST(Remedies, GiveTheEarliestFinishAndTheLeastExtraCapacity) {
  Project project = lifts({lift("a", 2), lift("b", 2), lift("c", 2)});
  project.horizon = 3;
  const std::vector<Remedy> expected{
      {{"horizon",
        {},
        "The earliest finish that is possible is period 6, 3 periods after the horizon."},
       3,
       true},
      {{"capacity",
        {"crane"},
        R"(The least extra capacity that would do is 2 more of resource "crane".)"},
       2,
       true}};
  EXPECT_EQ(remediesOf(project), expected);
}

TEST(Remedies, CoverConflictsBeyondTheOneNamed) {
  Project project = lifts({lift("a", 2), lift("b", 2), {"c", {{constant(1), {{"hoist", {3}}}}}}});
  project.resources.push_back({"hoist", constant(1)});
  project.tasks[0].deadline = project.tasks[1].deadline = 2;
  const std::vector<Remedy> remedies = remediesOf(project);
  ASSERT_EQ(remedies.size(), 1U);
  EXPECT_EQ(remedies[0].rule.ids, (std::vector<std::string>{"crane", "hoist"}));
  EXPECT_EQ(remedies[0].extra, 3);
}

TEST(Remedies, AreEnoughAndNoMoreThanNeeded) {
  int checked = 0;
  forEachSeed(600, [&](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    for (const Remedy& remedy : remediesOf(project)) {
      if (!remedy.proven || remedy.rule.kind == "deadline") continue;
      for (const Amount extra : {remedy.extra - 1, remedy.extra}) {
        Project eased = project;
        if (remedy.rule.kind == "horizon") eased.horizon = project.horizon.value_or(0) + extra;
        for (Resource& resource : eased.resources) {
          for (Step& step : resource.capacity)
            step.value += std::ranges::count(remedy.rule.ids, resource.id) * extra;
        }
        eased.objective = Objective::Makespan;
        EXPECT_EQ(enumerate(eased).has_value(), extra == remedy.extra) << projectText(eased);
      }
      ++checked;
    }
  });
  EXPECT_GT(checked, 20);
}

TEST(Remedies, RulesOfOneKindAreSaidOnce) {
  Project project{.tasks = {{"a", {{constant(2)}}}, {"b", {{constant(2)}}}, {"c", {{constant(2)}}}},
                  .links = {{"b", "c", LinkType::StartStart, 3}, {"a", "b"}}};
  project.tasks[2].deadline = 6;
  const Conflict conflict = solve(project).conflict.value_or(Conflict{});
  const std::vector<std::string> digest{
      R"(Task "c" must finish by period 6.)",
      R"(2 links set this order: task "a", then task "b", then task "c" [SS, lag 3 periods].)"};
  EXPECT_EQ(conflict.digest, digest);
  EXPECT_EQ(conflict.remedies.at(0).extra, 1);
}

}  // namespace
}  // namespace crewline::test
