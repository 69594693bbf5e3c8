#include "engines/branch_price_cut/decomposition.hpp"

#include <gtest/gtest.h>

#include "engines/branch_price_cut/configuration.hpp"
#include "engines/branch_price_cut/domain.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "plans.hpp"
#include "support/agreement.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// Each task at one of its allowed starts, whatever the links say; nothing if some task has none.
std::optional<Schedule> scattered(const ShiftModel& model, Random& random) {
  const Domain domain = wholeDomain(model);
  Schedule schedule;
  for (int task = 0; task < model.taskCount(); ++task) {
    std::vector<Placement> places;
    for (const int way : model.waysOf(task)) {
      for (Time start = domain.starts[way].first; start <= domain.starts[way].last;
           start = model.nextStart(way, start + 1)) {
        places.push_back({model.ways[way].mode, start});
      }
    }
    if (places.empty()) return std::nullopt;
    schedule.push_back(places[random.below(std::ssize(places))]);
  }
  return schedule;
}

TEST(Decomposition, ConfigurationsLieInTheirShiftsAndHaveTheSchedulesPeaks) {
  int splitTrades = 0;
  int brokenShifts = 0;
  test::forEachSeed(1000, [&](std::uint64_t seed) {
    const Instance instance = compile(test::tinyPlan(seed));
    const ShiftModel model(instance);
    const Decomposition layout(model, Grain::Shifts);
    Random random(seed);
    const std::optional<Schedule> schedule = scattered(model, random);
    if (!schedule) return;
    Crews peaks(model.tradeCount());
    for (const Configuration& configuration : configurationsOf(layout, *schedule)) {
      if (configuration.shift == kNoShift) continue;
      const Shift& shift = layout.shifts[configuration.shift];
      peaks[shift.trade] = std::max(peaks[shift.trade], peakOf(layout, configuration));
      for (const auto run : configuration.runs) {
        EXPECT_GE(layout.holdOf(run).begin, shift.readings.begin);
        EXPECT_LE(layout.holdOf(run).end, shift.readings.end);
      }
      const Time span = shift.periods.end - shift.periods.begin;
      brokenShifts += span > shift.readings.end - shift.readings.begin ? 1 : 0;
    }
    std::vector<Time> uncovered;
    uncovered.reserve(model.trades.size());
    for (const Trade& trade : model.trades) uncovered.push_back(trade.open.length());
    for (const Roster& roster : layout.rosters) {
      uncovered[roster.trade] -= roster.clock.length();
      splitTrades += roster.whole ? 0 : 1;
    }
    const Crews crews = model.crewsOf(*schedule);
    for (int trade = 0; trade < model.tradeCount(); ++trade) {
      EXPECT_LE(peaks[trade], crews[trade]);
      EXPECT_TRUE(peaks[trade] == crews[trade] || uncovered[trade] > 0);
    }
  });
  EXPECT_GT(splitTrades, 0);
  EXPECT_GT(brokenShifts, 0);
}

}  // namespace
}  // namespace crewline::engine::branch_price_cut
