#include <gtest/gtest.h>

#include <functional>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "examples.hpp"
#include "model/limits.hpp"

namespace crewline::test {
namespace {

/// The error after the change to a valid project; empty if there is none.
std::string errorAfter(const std::function<void(Project&)>& change) {
  Project project = boilerProject();
  change(project);
  try {
    validate(project);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

#define EXPECT_ACCEPTED(change) EXPECT_EQ(errorAfter([](Project& p) { change; }), "")
#define EXPECT_REFUSED(change, words)                                    \
  do {                                                                   \
    const std::string error = errorAfter([](Project& p) { change; });    \
    EXPECT_NE(error.find(words), std::string::npos) << "got: " << error; \
  } while (false)

TEST(Validate, AcceptsWhatHasASensibleMeaning) {
  EXPECT_ACCEPTED(p = {});
  EXPECT_ACCEPTED((p.calendars[0].shifts = {{20, 30}, {-2, 5}, {3, 9}, {4, 4}}));
  EXPECT_ACCEPTED(p.calendars[0].shifts.clear());
  EXPECT_ACCEPTED(p.links[0].maxLag = -5);
  EXPECT_ACCEPTED(p.links[0].to = "open");
  EXPECT_ACCEPTED(p.tasks[0].release = -1);
  EXPECT_ACCEPTED(p.tasks[0].deadline = -1);
  EXPECT_ACCEPTED(p.tasks[0].name = "Öffnen 锅炉 🔧");
}

TEST(Validate, NamesUnknownReferencesAndSuggestsTheNearest) {
  EXPECT_REFUSED(p.links[0].to = "wled",
                 R"(link 1 from "open" to "wled": unknown task "wled"; did you mean "weld"?)");
  EXPECT_REFUSED(p.tasks[1].modes[1].demands["Crane"] = {1},
                 R"(task "weld": mode 2: unknown resource "Crane"; did you mean "crane"?)");
  EXPECT_REFUSED(p.tasks[0].calendar = "day", R"(task "Open the drum" (open): unknown calendar)");
  EXPECT_REFUSED(p.resources[1].calendar = "x", R"(resource "crane": unknown calendar "x")");
  EXPECT_REFUSED(p.links[0].lagCalendar = "x", R"(unknown calendar "x")");
  EXPECT_REFUSED(p.tasks[0].group = "x", R"(unknown group "x")");
  EXPECT_REFUSED((p.groups = {{"a", "", "x"}}), R"(group "a": unknown parent "x")");
}

TEST(Validate, RefusesRepeatedIdsAndCyclesOfGroups) {
  EXPECT_REFUSED(p.tasks[2].id = "open", R"(tasks 1 and 3 have the same id "open")");
  EXPECT_REFUSED(p.resources[1].id = "welders", "resources 1 and 2 have the same id");
  EXPECT_REFUSED(p.calendars.push_back(p.calendars[0]), "calendars 1 and 2 have the same id");
  EXPECT_REFUSED((p.groups = {{"a", "", "b"}, {"b", "", "a"}}), "lies within itself");
  EXPECT_REFUSED((p.groups = {{"a", "", "b"}, {"b", "", "b"}}), "form a cycle");
}

TEST(Validate, RefusesMalformedValues) {
  EXPECT_REFUSED((p.objective = Objective::ResourceCost, p.horizon.reset()), "needs a horizon");
  EXPECT_REFUSED(p.horizon = -1, "horizon must be from 0");
  EXPECT_REFUSED(p.calendars[0].period = 0, R"(calendar "days": period must be from 1)");
  EXPECT_REFUSED((p.calendars[0].shifts = {{22, 6}}), "[22, 6] ends before it begins");
  EXPECT_REFUSED(p.resources[1].capacity[0].from = 1, "first step of capacity must be from 0");
  EXPECT_REFUSED(p.resources[1].capacity[1].from = 0, "must ascend");
  EXPECT_REFUSED(p.resources[1].cost = -1, "cost must be from 0");
  EXPECT_REFUSED(p.resources[1].scale = 0, "scale must be from 1");
  EXPECT_REFUSED(p.resources[2].capacity.push_back({5, 1}), "one number, not steps");
  EXPECT_REFUSED(p.tasks[0].modes.clear(), "at least one mode");
  EXPECT_REFUSED(p.tasks[0].modes[0].duration.clear(), "duration is missing");
  EXPECT_REFUSED(p.tasks[0].modes[0].duration = constant(-1), "duration must be from 0");
  EXPECT_REFUSED(p.tasks[0].modes[0].demands["crane"] = {}, "an empty list");
  EXPECT_REFUSED(p.tasks[0].modes[0].demands["crane"] = {-1}, "demand must be from 0");
  EXPECT_REFUSED((p.tasks[0].modes[0].demands["money"] = {1, 2}), "one number, not a list");
  EXPECT_REFUSED((p.timeline = Timeline{0, 0}), "a period must last");
}

TEST(Validate, RefusesTextThatIsNotUtf8) {
  for (const char* text : {"\xE9t\xE9", "\xC0\xAF", "\xE0\x80\xAF", "\xED\xA0\x80",
                           "\xF4\x90\x80\x80", "\xE2\x82", "\x80"}) {
    EXPECT_EQ(errorAfter([&](Project& project) { project.tasks[1].name = text; }),
              "task 2: its id or name is not valid UTF-8");
  }
  EXPECT_REFUSED(p.links[0].to = "\xFF", "link 1: the id of its task is not valid UTF-8");
}

TEST(Validate, KeepsTheLimits) {
  EXPECT_ACCEPTED(p.links[0].lag = -limits::kTime);
  EXPECT_REFUSED(p.links[0].lag = -limits::kTime - 1, "lag must be from");
  EXPECT_REFUSED(p.tasks[0].deadline = INT64_MAX, "deadline must be from");
  EXPECT_REFUSED(p.tasks[0].modes[0].demands["crane"] = {limits::kAmount}, "add up to 1000000001");
  EXPECT_REFUSED(
      (p.resources[1].cost = limits::kUnitCost, p.tasks[0].modes[0].demands["crane"] = {2'000'000}),
      "would cost more than");
  EXPECT_REFUSED(p.tasks[0].modes.resize(limits::kModesPerTask + 1, p.tasks[0].modes[0]),
                 "too many modes");
  EXPECT_REFUSED(p.tasks[1].modes[0].duration = constant(100'000'000), "too many pauses");
  EXPECT_REFUSED((p.calendars[0].closed = {{limits::kTime - 1, limits::kTime}}),
                 R"(calendar "days": a calendar)");
}

}  // namespace
}  // namespace crewline::test
