#include "instance/timing.hpp"

#include <gtest/gtest.h>

#include <map>

#include "instance/compile.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

constexpr int kLastAsked = 70;
constexpr int kLastListed = 160;

Project calendarProject(std::uint64_t seed) {
  return randomProject(seed, {.tasks = 3,
                              .calendars = true,
                              .irregularCalendars = seed % 2 == 0,
                              .pausable = true,
                              .profiles = true,
                              .varyingDurations = true,
                              .overtaking = true,
                              .lags = true,
                              .negativeLags = true,
                              .maxLags = true,
                              .lagCalendars = true,
                              .cycles = true,
                              .zeroDurations = true});
}

void expectSameUsage(const engine::Instance& instance, const engine::Mode& mode,
                     const naive::Run& run) {
  std::map<std::pair<int, Time>, Amount> expected;
  for (const naive::Usage use : run.usage) expected[{use.resource, use.period}] += use.amount;
  std::map<std::pair<int, Time>, Amount> found;
  for (const engine::Use& use : mode.uses) {
    engine::forEachStretch(instance, mode, use, run.start, [&](int begin, int end) {
      for (int period = begin; period < end; ++period) {
        found[{instance.resources[use.resource].source, period}] += use.amount;
      }
    });
  }
  ASSERT_EQ(found, expected);
}

void expectSameStarts(const engine::Instance& instance, const engine::Mode& mode,
                      const std::vector<naive::Run>& runs) {
  const auto firstWith = [&](auto wanted) -> Time {
    const auto run = std::find_if(runs.begin(), runs.end(), wanted);
    return run == runs.end() ? engine::kNever : run->start;
  };
  const auto lastWith = [&](auto wanted) -> Time {
    const auto run = std::find_if(runs.rbegin(), runs.rend(), wanted);
    return run == runs.rend() ? -1 : run->start;
  };
  // A pausable task may begin in a calendar's last shift, and then never finishes.
  const auto finishing = [&](int start) {
    const bool ends = start < engine::kNever && finishOf(instance, mode, start) < engine::kNever;
    return ends ? start : engine::kNever;
  };
  for (int time = -2; time <= kLastAsked; ++time) {
    ASSERT_EQ(finishing(nextStart(instance, mode, time)),
              firstWith([=](const naive::Run& run) { return run.start >= time; }));
    ASSERT_EQ(finishing(firstStartFinishingFrom(instance, mode, time)),
              firstWith([=](const naive::Run& run) { return run.finish >= time; }));
    ASSERT_EQ(std::max(-1, lastStartFinishingBy(instance, mode, time)),
              lastWith([=](const naive::Run& run) { return run.finish <= time; }));
    const int previous = std::max(-1, previousStart(instance, mode, time));
    if (previous >= 0 && finishing(previous) == engine::kNever) continue;
    ASSERT_EQ(previous, lastWith([=](const naive::Run& run) { return run.start <= time; }));
  }
}

TEST(Timing, AgreesWithWorkingPeriodByPeriod) {
  forEachSeed(200, [](std::uint64_t seed) {
    const Project project = calendarProject(seed);
    const engine::Instance instance = engine::compile(project);
    for (int task = 0; task < instance.taskCount(); ++task) {
      for (const engine::Mode& mode : instance.tasks[task].modes) {
        std::vector<naive::Run> runs;
        for (int start = mode.firstStart; start <= std::min(mode.lastStart, kLastListed); ++start) {
          auto run =
              naive::runOf(project, project.tasks[task], mode.source, start, 2 * kLastListed);
          if (!run) continue;
          ASSERT_EQ(finishOf(instance, mode, start), run->finish);
          if (start < kLastAsked / 2) expectSameUsage(instance, mode, *run);
          runs.push_back(std::move(*run));
        }
        expectSameStarts(instance, mode, runs);
      }
    }
  });
}

TEST(Timing, ArcsAllowWhatTheirLinkAllows) {
  constexpr int kLast = 35;
  forEachSeed(150, [](std::uint64_t seed) {
    const Project project = calendarProject(seed);
    const engine::Instance instance = engine::compile(project);
    auto arc = instance.arcs.begin();
    for (const Link& link : project.links) {
      for (int first = 0; first <= kLast; ++first) {
        for (int second = 0; second <= kLast; ++second) {
          const bool kept = naive::keepsLink(project, link, first, second);
          ASSERT_EQ(kept, second >= earliestHead(instance, arc[0], first) &&
                              (!link.maxLag || first >= earliestHead(instance, arc[1], second)));
          ASSERT_EQ(kept, first <= latestTail(instance, arc[0], second) &&
                              (!link.maxLag || second <= latestTail(instance, arc[1], first)));
        }
      }
      arc += link.maxLag ? 2 : 1;
    }
  });
}

}  // namespace
}  // namespace crewline::test
