#include "instance/reduction.hpp"

#include <algorithm>

#include "instance/amount_scale.hpp"
#include "instance/compile.hpp"
#include "instance/excerpt.hpp"
#include "instance/random.hpp"
#include "model/working_time.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

/// The project as a planning tool holds it: a period is `unit` minutes of a week with pauses and
/// holidays, and demands are hundredths of a per cent.
Project inWorkingTime(Project project, const Calendar& week, Time unit) {
  const WorkingTime open(week);
  project.calendars = {week};
  if (project.horizon) project.horizon = open.timeAfter(*project.horizon * unit);
  for (Task& task : project.tasks) {
    task.pausable = true;
    task.calendar = week.id;
    task.release = open.timeAfter(task.release * unit);
    if (task.deadline > 0) task.deadline = open.timeAfter(*task.deadline * unit);
    for (Mode& mode : task.modes) mode.duration[0].value *= unit;
  }
  for (Link& link : project.links) {
    link.lag *= unit;
    link.lagCalendar = week.id;
  }
  for (Resource& resource : project.resources) {
    const Amount share = 10'000 / resource.capacity[0].value;
    resource.capacity = constant(10'000);
    for (Task& task : project.tasks) {
      for (Mode& mode : task.modes) {
        if (mode.demands.contains(resource.id)) mode.demands[resource.id][0] *= share;
      }
    }
  }
  return project;
}

TEST(Reduction, AProjectAndItsCopyInWorkingTimeHaveTheSameOptimum) {
  const Calendar week{"week", {{480, 720}, {780, 1020}, {1920, 2160}}, 10'080, {{10'080, 11'520}}};
  int solved = 0;
  forEachSeed(400, [&](std::uint64_t seed) {
    Project bare = randomProject(seed, {.noHorizon = seed % 2 == 0,
                                        .modes = true,
                                        .linkTypes = true,
                                        .lags = true,
                                        .negativeLags = true,
                                        .releases = true,
                                        .deadlines = true});
    // To a calendar, a finish at the end of a day comes before a start on the next.
    std::erase_if(bare.links, [](const Link& link) { return link.type == LinkType::StartFinish; });
    const Project copy = inWorkingTime(bare, week, 60);
    const engine::Instance instance = engine::compile(copy, engine::TimeScale::Coarsen);
    const engine::Reduction reduction(instance);
    ASSERT_TRUE(reduction.instance().calendars.empty());
    for (const auto& resource : reduction.instance().resources)
      ASSERT_LE(resource.mostCapacity(), 5);

    const std::optional<Optimum> optimum = enumerate(bare);
    const Result result = solve(copy, {.threads = 1, .explainConflict = false});
    ASSERT_EQ(result.status, optimum ? Status::Optimal : Status::Infeasible);
    if (!optimum) return;
    ASSERT_EQ(result.objective, WorkingTime(week).timeAfter(optimum->objective * 60));
    ++solved;
  });
  EXPECT_GT(solved, 200);
}

TEST(Reduction, KeepsTheOptimumAndItsScheduleUnderEveryRule) {
  int clocked = 0;
  int gated = 0;
  forEachSeed(4000, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.workingWeek = true;
    features.turnaround = features.varyingDurations = false;
    Project project = randomProject(seed, features);
    const engine::Instance instance = engine::compile(project);
    if (!engine::WorkingClock::of(instance)) return;
    ++clocked;
    ASSERT_TRUE(agreesWithOracle(project, {}));

    project.horizon = std::min<Time>(project.horizon.value_or(60), instance.horizon);
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    const engine::Reduction reduction(instance);
    const engine::Schedule reduced = reduction.reduce(compiledSchedule(instance, optimum->tasks));
    engine::Instance unlimited = reduction.instance();
    unlimited.horizon = engine::kNever - 1;
    ASSERT_TRUE(engine::isFeasible(unlimited, reduced));
    ASSERT_TRUE(engine::isFeasible(instance, reduction.restore(reduced)));
    const engine::Cost value = engine::objectiveOf(unlimited, reduced);
    ASSERT_EQ(reduction.restore(value), optimum->objective);
    ASSERT_LE(reduction.reduce(optimum->objective), value);
    for (int task = 0; task < instance.taskCount(); ++task) {
      gated +=
          instance.tasks[task].modes[0].duration > 0 && unlimited.tasks[task].modes[0].duration == 0
              ? 1
              : 0;
    }
  });
  EXPECT_GT(clocked, 1000);
  EXPECT_GT(gated, 20);
}

TEST(Reduction, KeepsRealTimeWhereAFinishWaitsForAStart) {
  Project project{.calendars = {{"days", {{8, 16}}, 24}}};
  for (const char* id : {"a", "b"}) {
    project.tasks.push_back(
        {.id = id, .modes = {{constant(8)}}, .pausable = true, .calendar = "days"});
  }
  project.tasks[0].release = 24;
  project.tasks[0].modes[0].duration = constant(1);
  project.links = {{"a", "b", LinkType::StartFinish}};
  EXPECT_FALSE(engine::WorkingClock::of(engine::compile(project)));
  const Result result = solve(project);
  EXPECT_EQ(result.objective, 33);
  EXPECT_EQ(result.tasks[1].start, 9);
}

TEST(Amounts, ShrinkToNumbersThatAllowTheSameSets) {
  int rounded = 0;
  forEachSeed(500, [&](std::uint64_t seed) {
    engine::Random random(seed);
    const Amount capacity = random.between(100, 1000);
    Project project{.resources = {{"crew", constant(capacity)}}};
    constexpr int kTasks = 7;
    for (int task = 0; task < kTasks; ++task) {
      const Amount amount = capacity / random.between(2, 5) + random.between(-2, 1);
      project.tasks.push_back({std::to_string(task), {{constant(1), {{"crew", {amount}}}}}});
    }
    const engine::Instance before = engine::compile(project);
    engine::Instance after = before;
    engine::shrinkAmounts(after);
    const auto fits = [](const engine::Instance& instance, unsigned set) {
      Amount load = 0;
      for (int task = 0; task < kTasks; ++task)
        load += (set >> task & 1) * instance.tasks[task].modes[0].peak(0);
      return load <= instance.resources[0].mostCapacity();
    };
    for (unsigned set = 0; set < 1U << kTasks; ++set)
      ASSERT_EQ(fits(before, set), fits(after, set));
    rounded += capacity > 127 && after.resources[0].mostCapacity() <= 127 ? 1 : 0;
  });
  EXPECT_GT(rounded, 100);
}

TEST(Phases, EndWhereEveryPathPassesOneTask) {
  Project project;
  for (const char* id : {"a", "b", "gate", "c", "d"})
    project.tasks.push_back({id, {{constant(2)}}});
  project.links = {{"a", "gate"},
                   {"b", "gate", LinkType::FinishFinish},
                   {"gate", "c"},
                   {"c", "d", LinkType::StartStart}};
  const auto count = [&] { return engine::phasesOf(engine::compile(project)).size(); };
  EXPECT_EQ(engine::phasesOf(engine::compile(project)),
            (std::vector<std::vector<int>>{{0, 1, 2}, {3, 4}}));
  project.links.push_back({"a", "d", LinkType::FinishStart, 5});
  EXPECT_EQ(count(), 1U);
  project.links.pop_back();
  project.links[2].type = LinkType::StartStart;
  EXPECT_EQ(count(), 1U);
}

}  // namespace
}  // namespace crewline::test
