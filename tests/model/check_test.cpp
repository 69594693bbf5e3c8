#include "crewline/check.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "examples.hpp"
#include "model/dates.hpp"
#include "model/loads.hpp"

namespace crewline::test {
namespace {

std::string kindsOf(const std::vector<Rule>& rules) {
  std::string kinds;
  for (const Rule& rule : rules) kinds += (kinds.empty() ? "" : " ") + rule.kind;
  return kinds;
}

/// The kinds of rule that are broken after a change to a valid project and result.
std::string brokenAfter(const std::function<void(Project&, Result&)>& change) {
  Project project = boilerProject();
  Result result = boilerResult();
  change(project, result);
  return kindsOf(check(project, result));
}

#define EXPECT_BROKEN(change, kinds)                                                              \
  EXPECT_EQ(brokenAfter([]([[maybe_unused]] Project& p, [[maybe_unused]] Result& r) { change; }), \
            kinds)

TEST(Check, PassesAValidSchedule) {
  EXPECT_BROKEN(, "");
  EXPECT_BROKEN(r = {.tasks = r.tasks}, "");
  EXPECT_BROKEN(std::swap(r.tasks[0], r.tasks[2]), "");
  EXPECT_BROKEN((p = {}, r = {.status = Status::Optimal, .objective = 0, .bound = 0}), "");
}

TEST(Check, FindsEachBrokenRule) {
  EXPECT_BROKEN(p.tasks[1].release = 8, "release");
  EXPECT_BROKEN(p.tasks[1].deadline = 32, "deadline");
  EXPECT_BROKEN(p.horizon = 32, "horizon");
  EXPECT_BROKEN(p.tasks[1].pausable = false, "calendar");
  EXPECT_BROKEN(r.tasks[0].finish = 4, "duration");
  EXPECT_BROKEN(p.links[0].lag = 5, "link");
  EXPECT_BROKEN(p.links[0].lagCalendar = "days", "link");
  EXPECT_BROKEN(p.links[0].maxLag = 3, "max_lag");
  EXPECT_BROKEN((r.tasks[2] = {"lift", 1, 2, 3}), "capacity peak");
  EXPECT_BROKEN(p.resources[2].capacity = constant(4), "budget");
}

TEST(Check, FindsEachFalseClaim) {
  EXPECT_BROKEN(r.objective = 32, "objective");
  EXPECT_BROKEN(p.objective = Objective::ResourceCost, "objective bound");
  EXPECT_BROKEN(r.makespan = 34, "makespan");
  EXPECT_BROKEN(r.bound = 34, "bound");
  EXPECT_BROKEN(r.bound = 32, "status");
  EXPECT_BROKEN(r.status = Status::Infeasible, "status");
  EXPECT_BROKEN(r.peaks["welders"] = 1, "peak");
  EXPECT_BROKEN(r.peaks["nobody"] = 0, "peak");
}

TEST(Check, SurvivesAnyResult) {
  EXPECT_BROKEN(r = {}, "schedule");
  EXPECT_BROKEN(r.tasks.pop_back(), "schedule");
  EXPECT_BROKEN(r.tasks.push_back(r.tasks[0]), "schedule");
  EXPECT_BROKEN(r.tasks[0].id = "other", "schedule schedule");
  EXPECT_BROKEN(r.tasks[0].mode = INT32_MIN, "mode");
  EXPECT_BROKEN(r.tasks[0].mode = 2, "mode");
  EXPECT_BROKEN(r.tasks[1].start = INT64_MIN, "release");
  EXPECT_BROKEN(r.tasks[1].start = INT64_MAX, "duration");
  EXPECT_BROKEN((p.timeline = Timeline{}, r.tasks[1].finish = INT64_MAX), "horizon");
  EXPECT_BROKEN((r = {.tasks = r.tasks}, r.tasks[1].finish = 1'000'000'000),
                "duration deadline horizon");
}

TEST(Check, SpeaksInThePlannersNamesDatesAndUnits) {
  Project project = boilerProject();
  project.timeline = {*parseDateTime("2027-03-01"), 3600};
  project.resources[0].scale = 2;
  project.resources[0].capacity = {{0, 4}, {9, 1}, {11, 4}};
  project.links[0].lag = 5;
  const std::vector<Rule> expected{
      {"link",
       {"open", "weld"},
       R"(The FS link from task "Open the drum" (open) to task "weld" allows no less than 5 h, )"
       "but runs from 2027-03-01 03:00 to 2027-03-01 07:00."},
      {"capacity",
       {"welders", "weld"},
       R"(Resource "welders" is overloaded from 2027-03-01 09:00 to 2027-03-01 11:00: )"
       R"(at worst 1 needed and 0.5 available, for task "weld".)"}};
  EXPECT_EQ(check(project, boilerResult()), expected);
}

TEST(Check, ReportsOverloadsAndBrokenLinksInStoredDates) {
  Project project = boilerProject();
  EXPECT_EQ(kindsOf(checkStoredDates(project)), "");
  project.tasks[0].stored = {6, 9};
  project.tasks[1].stored = {7, 33};
  project.tasks[2].stored = {8, 9};
  EXPECT_EQ(kindsOf(checkStoredDates(project)), "link capacity");
  project.tasks[1].actualStart = 7;
  project.tasks[2].actualFinish = 9;
  EXPECT_EQ(kindsOf(checkStoredDates(project)), "");
}

TEST(Check, ReportsAnOverloadOnceAcrossPauses) {
  const auto welding = [](const char* id, Time duration, Amount crew, Span stored) {
    return Task{.id = id,
                .modes = {{constant(duration), {{"welders", {crew}}}}},
                .pausable = true,
                .stored = stored};
  };
  Project project = boilerProject();
  project.links.clear();
  project.tasks = {welding("long", 40, 4, {7, 89}), welding("two days", 20, 1, {7, 41}),
                   welding("worst", 1, 2, {35, 36}), welding("later", 1, 1, {79, 80})};
  const std::vector<Rule> broken = checkStoredDates(project);
  ASSERT_EQ(kindsOf(broken), "capacity capacity");
  EXPECT_EQ(broken[0].text,
            R"(Resource "welders" is overloaded from period 7 to period 41: at worst 7 needed and )"
            R"(4 available, for task "long", task "two days", task "worst".)");
  EXPECT_EQ(broken[1].ids, (std::vector<std::string>{"welders", "long", "later"}));
}

TEST(Check, DoesNotListTheShiftsOfATaskThatCannotPause) {
  Project project = boilerProject();
  project.horizon.reset();
  project.links.clear();
  project.tasks = {{.id = "weld", .modes = {{constant(100'000'000), {{"welders", {1}}}}}}};
  EXPECT_EQ(kindsOf(check(project, {.tasks = {{"weld", 1, 7, 100'000'007}}})), "calendar");
}

TEST(Loads, FollowPausesAndProfiles) {
  const Project project = boilerProject();
  ProjectIndex index(project);
  const std::vector<PlacedTask> placed = placedTasks(index, boilerResult().tasks);
  EXPECT_EQ(workingStretches(index, placed[1]), (std::vector<Span>{{7, 17}, {31, 33}}));
  const std::vector<Steps> expected{
      {{0, 0}, {7, 2}, {17, 0}, {31, 2}, {33, 0}}, {{0, 1}, {3, 0}}, constant(5)};
  EXPECT_EQ(loadsOf(index, placed), expected);
}

}  // namespace
}  // namespace crewline::test
