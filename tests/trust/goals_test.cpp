// Every order of goals against enumeration.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "instance/random.hpp"
#include "solve/portfolio.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

/// The 321 lists of different goals that hold a possible objective.
std::vector<std::vector<Goal>> everyOrder() {
  std::vector<std::vector<Goal>> orders{{}};
  for (std::size_t next = 0; next < orders.size(); ++next) {
    for (const Goal goal :
         {Goal::Makespan, Goal::ResourceCost, Goal::Lateness, Goal::Priority, Goal::Change}) {
      std::vector<Goal> longer = orders[next];
      if (std::ranges::count(longer, goal) > 0) continue;
      longer.push_back(goal);
      orders.push_back(longer);
    }
  }
  std::erase_if(orders, [](const std::vector<Goal>& order) {
    return std::ranges::none_of(order, [](Goal goal) { return goal <= Goal::Lateness; });
  });
  return orders;
}

Project projectWithGoals(std::uint64_t seed, std::vector<Goal> goals) {
  engine::Random random(seed);
  Features features = Features::mixed(seed);
  features.tasks = std::min(features.tasks, 5);
  Project project = randomProject(seed, features);
  addWishes(project, seed, random.chance(0.4));
  if (!project.horizon && std::ranges::count(goals, Goal::ResourceCost) > 0) project.horizon = 30;
  project.goals = goals;
  std::erase_if(goals, [](Goal goal) { return goal > Goal::Lateness; });
  project.objective = static_cast<Objective>(goals[random.below(std::ssize(goals))]);
  return project;
}

/// Whether a task could start sooner, with all others where they are, at no loss to any goal.
bool hasNeedlessDelay(const Project& project, const Result& result) {
  const std::vector<Amount> values = measure(project, result.tasks);
  for (std::size_t task = 0; task < project.tasks.size(); ++task) {
    const Task& rules = project.tasks[task];
    const auto ownLink = [&](const Link& link) {
      return link.from == rules.id && link.to == rules.id;
    };
    if (rules.asLateAsPossible || std::ranges::any_of(project.links, ownLink)) continue;
    std::vector<ScheduledTask> moved = result.tasks;
    const ScheduledTask& placed = result.tasks[task];
    for (Time start = 0; start < placed.start; ++start) {
      const auto run = naive::runOf(project, rules, placed.mode - 1, start, placed.finish);
      // Crossing a wanted time to a place as far off is no gain.
      const bool crosses = run && ((rules.earlyCost > 0 && run->finish < rules.due) ||
                                   (rules.stored && start <= rules.stored->begin));
      if (!run || crosses) continue;
      moved[task] = {rules.id, placed.mode, start, run->finish};
      if (!naive::objectiveOf(project, moved)) continue;
      const std::vector<Amount> after = measure(project, moved);
      const bool paysForPeaks = std::ranges::count(project.goals, Goal::ResourceCost) > 0;
      if (!paysForPeaks && std::ranges::equal(after, values, std::less_equal())) return true;
    }
  }
  return false;
}

void compareUnderGoals(const Project& project, const Options& options, Demand demand) {
  SCOPED_TRACE(projectText(project));
  const std::optional<Optimum> optimum = enumerate(project, 5e6);
  const Result result = solve(project, options);
  if (result.tasks.empty()) {
    if (result.status == Status::Infeasible) EXPECT_FALSE(optimum);
    if (demand == Demand::Proof) EXPECT_EQ(result.status, Status::Infeasible);
    return;
  }
  ASSERT_TRUE(optimum);
  ASSERT_EQ(naive::objectiveOf(project, result.tasks), result.objective);
  const std::vector<Amount> values = measure(project, result.tasks);
  EXPECT_GE(values, optimum->values);
  EXPECT_FALSE(hasNeedlessDelay(project, result));
  ASSERT_EQ(result.goals.size(), project.goals.size());
  const std::size_t levels = values.size() + 1 - project.goals.size();
  std::size_t count = 0;
  for (const auto& [goal, value, proven] : result.goals) {
    SCOPED_TRACE(nameOf(goal));
    count += goal == Goal::Priority ? levels : 1;
    const auto upToHere = [count](std::vector<Amount> all) {
      all.resize(count);
      return all;
    };
    if (demand == Demand::Proof) EXPECT_TRUE(proven);
    if (proven) EXPECT_EQ(upToHere(values), upToHere(optimum->values));
    if (goal != Goal::Priority) EXPECT_EQ(value, values[count - 1]);
    if (goal == goalOf(project.objective)) EXPECT_EQ(result.status == Status::Optimal, proven);
  }
}

void compareEveryOrder(int rounds, Options options, Demand demand) {
  const std::vector<std::vector<Goal>> orders = everyOrder();
  ASSERT_EQ(orders.size(), 321U);
  int compared = 0;
  int tooLong = 0;
  options.explainConflict = false;
  forEachSeed(rounds * 321, [&](std::uint64_t seed) {
    options.seed = seed;
    options.threads = seed % 7 == 0 ? 2 : 1;
    const Project project = projectWithGoals(seed, orders[seed % orders.size()]);
    try {
      compareUnderGoals(project, options, demand);
      ++compared;
    } catch (const TooLongToEnumerate&) {
      ++tooLong;
    } catch (const InternalError& error) {
      ADD_FAILURE() << error.what() << "\n" << projectText(project);
    }
  });
  std::cout << compared << " compared, " << tooLong << " too long to enumerate\n";
  EXPECT_LE(tooLong, compared / 50);
}

TEST(Goals, AutoAgreesWithEnumerationUnderEveryOrder) {
  compareEveryOrder(4, {}, Demand::Proof);
}

TEST(Goals, HeuristicClaimsNothingFalseUnderAnyOrder) {
  compareEveryOrder(2, {.engine = "heuristic", .workLimit = 0.004}, Demand::Soundness);
}

TEST(Goals, NoStepOfALatenessSearchExcludesTheOptimum) {
  forEachSeed(600, [](std::uint64_t seed) {
    Project project = projectWithGoals(seed, {Goal::Lateness});
    project.horizon = project.horizon.value_or(30);
    const char* off = std::array{"population", "cores", "neighbourhoods"}.at(seed % 3);
    EXPECT_TRUE(
        keepsWitness(engine::autoEngine, project, {.seed = seed, .settings = {{off, "off"}}}));
  });
}

}  // namespace
}  // namespace crewline::test
