#include "bounds/lagrangian/coarse_grid.hpp"

#include <random>

#include "crewline/crewline.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/compile.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

constexpr int kUnit = 5;

/// Its calendars keep to multiples of the unit, and nothing else does.
Project projectOffTheGrid(std::uint64_t seed) {
  Features features = Features::mixed(seed);
  features.resourceCost = true;
  features.noHorizon = features.workingWeek = false;
  features.timeFactor = kUnit;
  Project project = randomProject(seed, features);
  std::mt19937 random(seed);
  const auto part = [&random] { return static_cast<Time>(random() % kUnit); };
  for (Task& task : project.tasks) {
    task.release = std::max<Time>(0, task.release - part());
    for (Mode& mode : task.modes) {
      for (Step& step : mode.duration) step.value = std::max<Time>(0, step.value - part());
      for (auto& [id, amounts] : mode.demands)
        amounts.erase(amounts.begin(), amounts.begin() + std::min(part(), std::ssize(amounts) - 1));
    }
  }
  for (Link& link : project.links) link.lag -= link.lag > 0 ? part() : 0;
  for (Resource& resource : project.resources) {
    for (Step& step : resource.capacity) step.from -= step.from > 0 ? part() : 0;
  }
  return project;
}

TEST(CoarseGrid, RoundingDownKeepsEveryScheduleAndRaisesNoPeak) {
  int checked = 0;
  forEachSeed(600, [&](std::uint64_t seed) {
    const Project project = projectOffTheGrid(seed);
    const Result result =
        solve(project, {.threads = 1, .workLimit = 0.002, .explainConflict = false});
    if (!result.objective) return;
    const engine::Instance fine = engine::compile(project);
    const engine::Instance coarse = roundedTo(fine, kUnit, engine::Rounding::Down);
    const engine::Schedule schedule = compiledSchedule(fine, result.tasks);
    engine::Schedule rounded = schedule;
    for (engine::Placement& placement : rounded) placement.start /= kUnit;
    ASSERT_TRUE(isFeasible(coarse, rounded)) << "seed " << seed;
    ASSERT_LE(objectiveOf(coarse, rounded), objectiveOf(fine, schedule)) << "seed " << seed;
    ++checked;
  });
  EXPECT_GT(checked, 300);
}

TEST(CoarseGrid, SchedulesThatAreRoundedUpNearlyAlwaysHold) {
  int found = 0;
  int held = 0;
  forEachSeed(600, [&](std::uint64_t seed) {
    const engine::Instance fine = engine::compile(projectOffTheGrid(seed));
    const engine::Instance coarse = roundedTo(fine, kUnit, engine::Rounding::Up);
    engine::Search search(coarse, {});
    engine::findFirstSchedule(search);
    std::optional<engine::Schedule> schedule = search.bestSchedule();
    if (!schedule) return;
    for (engine::Placement& placement : *schedule) placement.start *= kUnit;
    ++found;
    held += isFeasible(fine, *schedule) && objectiveOf(fine, *schedule) <= search.best() ? 1 : 0;
  });
  EXPECT_GT(found, 150);
  EXPECT_GT(held, 0.95 * found);
}

TEST(CoarseGrid, APlanInMinutesGetsLongerPeriodsAndOneInHoursKeepsItsOwn) {
  Project project = generate("plant", 0, {{"tasks", "500"}});
  const engine::Instance hours = engine::compile(project);
  EXPECT_EQ(engine::CoarseGrid(hours, engine::Rounding::Down).unit(), 1);
  project.horizon = 60 * project.horizon.value_or(0);
  for (Calendar& calendar : project.calendars) {
    calendar.period = 60 * calendar.period.value_or(0);
    for (Span& shift : calendar.shifts) shift = {60 * shift.begin, 60 * shift.end};
  }
  for (Task& task : project.tasks) {
    for (Mode& mode : task.modes) mode.duration[0].value = 60 * mode.duration[0].value - 7;
  }
  const engine::Instance minutes = engine::compile(project);
  const engine::CoarseGrid grid(minutes, engine::Rounding::Down);
  EXPECT_TRUE(grid.suits());
  EXPECT_GE(grid.unit(), 10);
}

}  // namespace
}  // namespace crewline::test
