#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "support/agreement.hpp"

namespace crewline::test {
namespace {

using Texts = std::vector<std::string>;

Texts conflictIn(const Project& project) {
  const Result result = solve(project, {.threads = 1, .workLimit = 10});
  Texts texts;
  if (!result.conflict || !result.conflict->irreducible) return {"no irreducible conflict"};
  for (const Rule& rule : result.conflict->rules) texts.push_back(rule.text);
  return texts;
}

/// Chains of ten lifts for one crane.
Project lifts(int count) {
  Project project{.resources = {{.id = "crane", .capacity = constant(1)}}};
  for (int index = 0; index < count; ++index) {
    project.tasks.push_back({std::to_string(index), {{constant(3), {{"crane", {1}}}}}});
    if (index % 10 > 0) project.links.push_back({std::to_string(index - 1), std::to_string(index)});
  }
  return project;
}

TEST(Conflict, NamesTwoDeadlinesAndTheCrane) {
  Project project = lifts(2000);
  project.tasks[10].deadline = 4;
  project.tasks[15].deadline = 5000;
  project.tasks[700].deadline = 5;
  EXPECT_EQ(conflictIn(project), (Texts{R"(Resource "crane" has a capacity of 1.)",
                                        R"(Task "10" must finish by period 4.)",
                                        R"(Task "700" must finish by period 5.)"}));
}

TEST(Conflict, FollowsAChainThatIsTooLong) {
  Project project = lifts(2000);
  project.tasks[21].release = 50;
  project.tasks[23].deadline = 58;
  EXPECT_EQ(conflictIn(project), (Texts{R"(Task "23" must finish by period 58.)",
                                        R"(Task "21" cannot start before period 50.)",
                                        R"(Task "22" cannot start before task "21" finishes.)",
                                        R"(Task "23" cannot start before task "22" finishes.)"}));
}

TEST(Conflict, FindsAContradictoryCycle) {
  Project project = lifts(2000);
  project.links.push_back({"31", "32", LinkType::StartStart, -5, 2});
  EXPECT_EQ(conflictIn(project),
            (Texts{R"(Task "32" cannot start later than 2 periods after task "31" starts.)",
                   R"(Task "32" cannot start before task "31" finishes.)"}));
}

TEST(Conflict, NamesATaskThatCanNeverRun) {
  Project project = lifts(200);
  project.tasks[77].modes[0].demands["crane"] = {2};
  EXPECT_EQ(conflictIn(project),
            (Texts{R"(Resource "crane" has a capacity of 1.)",
                   R"(Task "77" takes 3 periods and needs 2 of resource "crane".)"}));

  project.tasks[77].modes[0] = {constant(9), {{"crane", {1}}}};
  project.calendars = {{.id = "days", .shifts = {{8, 16}}, .period = 24}};
  project.resources[0].calendar = "days";
  EXPECT_EQ(conflictIn(project),
            (Texts{R"(Resource "crane" works only in the shifts of calendar "days".)",
                   R"(Task "77" takes 9 periods and needs 1 of resource "crane".)"}));
}

TEST(Conflict, IsLeftOutWhenNotWantedOrStopped) {
  Project project = lifts(20);
  project.horizon = 29;
  EXPECT_TRUE(solve(project).conflict);
  EXPECT_FALSE(solve(project, {.explainConflict = false}).conflict);
  EXPECT_FALSE(solve(project, {.onProgress = [](const Progress&) { return false; }}).conflict);
}

TEST(Conflict, StaysShortAndHonestWhenEffortRunsOut) {
  Project project = lifts(200);
  project.horizon = 29;
  const Options options{.threads = 1, .workLimit = 0.002};
  const Result result = solve(project, options);
  ASSERT_TRUE(result.conflict);
  EXPECT_FALSE(result.conflict->irreducible);
  EXPECT_LT(result.conflict->rules.size(), 15);
  EXPECT_EQ(solve(project, options).conflict, result.conflict);
}

/// The project with all its calendars, but of its other rules only the listed ones.
Project keeping(Project project, const std::vector<Rule>& rules) {
  const auto listed = [&](const std::string& kind, const std::vector<std::string>& ids) {
    return std::any_of(rules.begin(), rules.end(),
                       [&](const Rule& rule) { return rule.kind == kind && rule.ids == ids; });
  };
  project.objective = Objective::Makespan;
  if (!listed("horizon", {})) project.horizon.reset();
  for (Resource& resource : project.resources) {
    if (!listed("capacity", {resource.id}) && !listed("budget", {resource.id})) {
      resource.capacity.clear();
    }
  }
  for (Task& task : project.tasks) {
    if (!listed("release", {task.id})) task.release = 0;
    if (!listed("deadline", {task.id})) task.deadline.reset();
  }
  for (Link& link : project.links) {
    if (!listed("link", {link.from, link.to})) link.lag = -100'000;
    if (!listed("max_lag", {link.from, link.to})) link.maxLag.reset();
  }
  return project;
}

TEST(Conflict, IsInfeasibleAndIrreducibleByEnumeration) {
  int explained = 0;
  forEachSeed(800, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.tasks = 4;
    features.timeFactor = 1;
    Project project = randomProject(seed, features);
    if (project.horizon && seed % 3 == 0) *project.horizon -= *project.horizon / 4;
    // A rule's ids do not tell two links between the same tasks apart.
    std::set<std::pair<std::string, std::string>> pairs;
    std::erase_if(project.links,
                  [&](const Link& link) { return !pairs.emplace(link.from, link.to).second; });
    if (enumerate(project)) return;

    const Result result = solve(project, {.threads = 1, .workLimit = 10});
    ASSERT_TRUE(result.conflict);
    SCOPED_TRACE(projectText(project));
    const std::vector<Rule>& rules = result.conflict->rules;
    ASSERT_FALSE(rules.empty());
    ASSERT_FALSE(enumerate(keeping(project, rules)));
    if (!result.conflict->irreducible) return;
    ++explained;
    for (std::size_t dropped = 0; dropped < rules.size(); ++dropped) {
      if (rules[dropped].kind == "calendar" || rules[dropped].kind == "task") continue;
      std::vector<Rule> rest = rules;
      rest.erase(rest.begin() + dropped);
      EXPECT_TRUE(enumerate(keeping(project, rest))) << rules[dropped].text;
    }
  });
  EXPECT_GT(explained, 0);
}

}  // namespace
}  // namespace crewline::test
