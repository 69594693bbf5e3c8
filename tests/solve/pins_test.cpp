#include <gtest/gtest.h>

#include <algorithm>

#include "crewline/errors.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

Project twoLifts() {
  return {.resources = {{.id = "crane", .capacity = constant(1)}},
          .tasks = {{"a", {{constant(2), {{"crane", {1}}}}, {constant(5), {{"crane", {1}}}}}},
                    {"b", {{constant(3), {{"crane", {1}}}}}}}};
}

std::string pinError(const Options& options) {
  try {
    solve(twoLifts(), options);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

TEST(Pins, KeepTheModeAndTheStart) {
  const Result result = solve(twoLifts(), {.startFrom = {{"a", 2, 4, 9}}, .pinned = {"a"}});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.objective, 9);
  EXPECT_EQ(result.tasks[0], (ScheduledTask{"a", 2, 4, 9}));
}

TEST(Pins, KeepOtherWorkOutOfThePast) {
  const Result result =
      solve(twoLifts(),
            {.startFrom = {{"a", 1, 4, 6}, {"gone", 1, 0, 1}, {"b", 1, 9, 12}}, .pinBefore = 7});
  EXPECT_EQ(result.tasks, (std::vector<ScheduledTask>{{"a", 1, 4, 6}, {"b", 1, 7, 10}}));
}

TEST(Pins, AreOnlyAStartWhenNoneIsAskedFor) {
  EXPECT_EQ(solve(twoLifts(), {.startFrom = {{"a", 7, -4, 9}, {"b", 1, INT64_MAX, 0}}}).objective,
            5);
}

TEST(Pins, ThatCannotBeReadAreRefused) {
  const ScheduledTask a{"a", 1, 0, 2};
  EXPECT_EQ(pinError({.pinned = {"a"}}), "pinning tasks needs an earlier schedule to start from");
  EXPECT_EQ(pinError({.startFrom = {a}, .pinned = {"A"}}),
            R"(cannot pin unknown task "A"; did you mean "a"?)");
  EXPECT_EQ(pinError({.startFrom = {a}, .pinned = {"b"}}),
            R"(cannot pin task "b": the earlier schedule does not list it)");
  EXPECT_EQ(pinError({.startFrom = {a, a}, .pinned = {"a"}}),
            R"(cannot pin task "a": the earlier schedule lists it twice)");
  EXPECT_EQ(pinError({.startFrom = {{"a", 3, 0, 2}}, .pinBefore = 1}),
            R"(cannot pin task "a": the earlier schedule gives it mode 3, which it does not have)");
  EXPECT_NE(pinError({.startFrom = {{"a", 1, -1, 1}}, .pinBefore = 1}), "");
}

TEST(Pins, ThatClashAreAConflict) {
  const Result result =
      solve(twoLifts(), {.startFrom = {{"a", 2, 0, 5}, {"b", 1, 4, 7}}, .pinBefore = 5});
  EXPECT_EQ(result.status, Status::Infeasible);
  const Conflict expected{{{"capacity", {"crane"}, R"(Resource "crane" has a capacity of 1.)"},
                           {"pin", {"a"}, R"(Task "a" is pinned to start at period 0 in mode 2.)"},
                           {"pin", {"b"}, R"(Task "b" is pinned to start at period 4.)"}},
                          true};
  const Conflict found = result.conflict.value_or(Conflict{});
  EXPECT_EQ(found.rules, expected.rules);
  EXPECT_TRUE(found.irreducible);
}

/// States the pin in other terms than the product does: as a fixed lag from a task held at 0.
Project pinnedByLink(Project project, int task, const ScheduledTask& pin) {
  project.tasks[task].modes = {project.tasks[task].modes[pin.mode - 1]};
  project.tasks.push_back({.id = "origin", .modes = {{constant(0)}}, .deadline = 0});
  project.links.push_back({.from = "origin", .to = pin.id, .lag = pin.start, .maxLag = pin.start});
  return project;
}

TEST(Pins, GiveTheOptimumThatKeepsThem) {
  forEachSeed(400, [](std::uint64_t seed) {
    const Project project = randomProject(seed, Features::mixed(seed));
    const std::optional<Optimum> free = enumerate(project);
    if (!free) return;
    engine::Random random(seed);
    const int task = random.below(std::ssize(project.tasks));
    Options options{.threads = 1, .startFrom = free->tasks, .explainConflict = false};
    ScheduledTask& pin = options.startFrom[task];
    pin.mode = random.between(1, std::ssize(project.tasks[task].modes));
    pin.start = std::max<Time>(0, pin.start + random.between(-1, 2));
    options.pinned = {pin.id};
    const Result result = solve(project, options);
    EXPECT_TRUE(matchesOptimum(project, result, enumerate(pinnedByLink(project, task, pin))));
    if (!result.objective) return;
    EXPECT_EQ(result.tasks[task].mode, pin.mode);
    EXPECT_EQ(result.tasks[task].start, pin.start);
  });
}

}  // namespace
}  // namespace crewline::test
