// The rules that planners' files need, against enumeration: hammocks, tolerated overloads, demands
// in steps, modes for one start, and time to avoid.

#include <gtest/gtest.h>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "crewline/files.hpp"
#include "instance/random.hpp"
#include "solve/portfolio.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

void addHammock(Project& project, const Resource& resource, engine::Random& random) {
  Hammock hammock{.id = "h" + std::to_string(project.hammocks.size()),
                  .demands = {{resource.id, random.between(1, 2)}},
                  .levelled = random.chance(0.85)};
  const auto anyTask = [&] { return project.tasks[random.below(std::ssize(project.tasks))].id; };
  for (int count = random.between(0, 2); count > 0; --count)
    (random.chance(0.7) ? hammock.startsWith : hammock.startsAfter).push_back(anyTask());
  for (int count = random.between(1, 2); count > 0; --count)
    (random.chance(0.7) ? hammock.finishesWith : hammock.finishesBefore).push_back(anyTask());
  if (!project.calendars.empty() && random.chance(0.4)) hammock.calendar = project.calendars[0].id;
  project.hammocks.push_back(hammock);
}

void addToModes(Project& project, engine::Random& random) {
  const Time leave = random.between(0, 8);
  project.calendars.push_back({"leave", {{leave, leave + 2}, {leave + 5, leave + 6}}});
  for (Task& task : project.tasks) {
    if (task.modes[0].duration.size() == 1 && random.chance(0.15)) {
      Mode quick = task.modes[0];
      quick.duration[0].value /= 2;
      quick.onlyStart = random.between(0, 5);
      task.modes.push_back(quick);
    }
    if (random.chance(0.15)) task.modes[0].avoids = "leave";
    for (const auto& [id, amounts] : task.modes[0].demands) {
      if (amounts.size() < 2) continue;
      for (std::size_t at = 0; at < amounts.size(); ++at)
        task.modes[0].demandFrom[id].push_back(2 * at);
    }
  }
}

Project projectWithRules(std::uint64_t seed, bool hammocks) {
  engine::Random random(seed + 99);
  Features features = Features::mixed(seed);
  features.tasks = std::min(features.tasks, hammocks ? 4 : 5);
  features.noHorizon = false;
  features.timeFactor = std::min(features.timeFactor, 2);
  Project project = randomProject(seed, features);
  for (Resource& resource : project.resources) {
    if (resource.type != ResourceType::Renewable) continue;
    for (int count = hammocks ? random.between(0, 2) : 0; count > 0; --count) {
      addHammock(project, resource, random);
      for (Step& step : resource.capacity) step.value += random.between(0, 2);
    }
    resource.admitsOversized = random.chance(0.3);
    if (resource.admitsOversized) {
      for (Step& step : resource.capacity) step.value = (step.value + 1) / 2;
    }
    if (random.chance(0.2)) resource.forcedLoad = {{0, 0}, {2, random.between(1, 9)}, {5, 0}};
  }
  addToModes(project, random);
  return project;
}

void compareAll(int count, bool hammocks,
                const std::function<void(const Project&, std::uint64_t)>& compare) {
  int passedOver = 0;
  forEachSeed(count, [&](std::uint64_t seed) {
    const Project project = projectWithRules(seed, hammocks);
    try {
      enumerate(project, 1e6);
      compare(project, seed);
    } catch (const TooLongToEnumerate&) {
      ++passedOver;
    } catch (const InternalError& error) {
      ADD_FAILURE() << error.what() << "\n" << projectText(project);
    }
  });
  std::cout << passedOver << " too long to enumerate\n";
}

TEST(PlannerRules, AutoAgreesWithEnumeration) {
  compareAll(1200, true, [](const Project& project, std::uint64_t seed) {
    EXPECT_TRUE(agreesWithOracle(
        project, {.seed = seed, .settings = {{"population", seed % 2 == 0 ? "on" : "off"}}}));
    EXPECT_EQ(parse(".json", serialize(".json", project)), project);
  });
}

TEST(PlannerRules, NoStepExcludesTheOptimum) {
  compareAll(500, true, [](const Project& project, std::uint64_t seed) {
    EXPECT_TRUE(keepsWitness(engine::autoEngine, project,
                             {.seed = seed, .settings = {{"population", "off"}}}));
  });
}

TEST(PlannerRules, OtherEnginesClaimNothingFalse) {
  int taken = 0;
  for (const bool hammocks : {false, true}) {
    compareAll(400, hammocks, [&](const Project& project, std::uint64_t seed) {
      const char* engine =
          std::array{"heuristic", "heuristic", "branch-price", "branch-bound", "branch-price-cut"}
              .at(seed % 5);
      try {
        EXPECT_TRUE(agreesWithOracle(project, {.engine = engine, .seed = seed, .workLimit = 0.004},
                                     Demand::Soundness));
        ++taken;
      } catch (const UnsupportedError&) {
        EXPECT_STRNE(engine, "heuristic");
      }
    });
  }
  EXPECT_GT(taken, 300);
}

/// Zones of six tasks in a row, each watched from first to last by one of two supervisors.
Project watchedZones(int zones) {
  Project project{.resources = {{"watch", constant(2)}, {"crew", constant(3)}}};
  for (int task = 0; task < 6 * zones; ++task) {
    const std::string id = std::to_string(task);
    project.tasks.push_back({id, {{constant(1 + task % 6), {{"crew", {1}}}}}});
    if (task % 6 > 0) project.links.push_back({std::to_string(task - 1), id});
    if (task % 6 == 5)
      project.hammocks.push_back({.id = id,
                                  .demands = {{"watch", 1}},
                                  .startsWith = {std::to_string(task - 5)},
                                  .finishesWith = {id}});
  }
  return project;
}

TEST(PlannerRules, TheHeuristicKeepsManyHammocksTight) {
  const Result result =
      solve(watchedZones(100), {.engine = "heuristic", .threads = 1, .workLimit = 0.1});
  EXPECT_EQ(result.makespan, 50 * 21);
}

TEST(PlannerRules, TheVerifierNamesAHammockThatOverloads) {
  Project project = watchedZones(3);
  const Hammock third = project.hammocks.back();
  project.hammocks.back().levelled = false;
  const Result result = solve(project, {.threads = 1});
  ASSERT_EQ(result.overloads.size(), 1U);
  EXPECT_EQ(result.peaks.at("watch"), 3);
  project.hammocks.back() = third;
  const std::vector<Rule> broken = check(project, result);
  EXPECT_EQ(broken, result.overloads);
  EXPECT_NE(broken.at(0).text.find(R"(hammock "17")"), std::string::npos);
}

}  // namespace
}  // namespace crewline::test
