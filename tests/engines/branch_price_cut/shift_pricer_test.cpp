#include "engines/branch_price_cut/shift_pricer.hpp"

#include <gtest/gtest.h>

#include "crewline/generate.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "lp/lp.hpp"
#include "support/agreement.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// One shift of a small generated turnaround, with random duals.
struct PricingCase {
  PricingCase(std::uint64_t seed, bool links)
      : keepLinks(links),
        instance(compile(
            generate("turnaround", seed,
                     {{"tasks", "9"}, {"width", "5"}, {"links", "7"}, {"calendar", "C4"}}))) {
    Random random(seed);
    for (Amount& most : domain.most) most = std::min(most, 4);
    request = {.freePeak = random.between(0, 2),
               .peakPrice = 3 * random.fraction(),
               .effort = kWorkPerSecond};
    for (int part = 0; part < layout.partCount(); ++part) {
      const double reward = random.between(0, 8);
      const double byStart = 0.1 * random.between(-2, 2);
      const double byFinish = 0.1 * random.between(-2, 1);
      const Time cut = random.between(0, 20);
      for (Time time = 0; time <= model.horizon; ++time) {
        profits.byStart[part * profits.stride + time] =
            reward + byStart * time - (time < cut ? 1 : 0);
        profits.byFinish[part * profits.stride + time] = byFinish * time;
      }
    }
  }

  /// The pricing problem as the paper states it, solved by Cbc.
  double valueByMip() {
    LinearProgram mip(search);
    std::vector<Coefficient> peakEntries;
    peakEntries.reserve(shift.periods.end);
    for (Time period = 0; period < shift.periods.end; ++period) {
      peakEntries.push_back({mip.addRow(-kUnbounded, request.freePeak), -1});
    }
    std::vector<Run> runs;
    std::vector<int> integers;
    for (const int task : model.trades[shift.trade].tasks) {
      const int once = mip.addRow(0, 1);
      for (const int index : model.waysOf(task)) {
        const Way& way = model.ways[index];
        for (Time start = 0; start + way.duration <= shift.periods.end; ++start) {
          std::vector<Coefficient> entries{{once, 1}};
          for (Time worked = 0; worked < way.duration; ++worked) {
            entries.push_back({start + worked, 1.0 * way.demandFor(shift.trade)});
          }
          integers.push_back(
              mip.addColumn(-profits.of(layout.leadOf(task), way, start), 0, 1, entries));
          runs.push_back({layout.leadOf(task), index, start});
        }
      }
    }
    const Amount most = domain.most[shift.trade];
    integers.push_back(mip.addColumn(request.peakPrice, 0, most - request.freePeak, peakEntries));
    if (keepLinks) addOrderRows(mip, runs);
    const MipResult result = mip.solveInteger(integers);
    EXPECT_EQ(result.status, LpStatus::Optimal);
    return -result.objective;
  }

  /// For each time: not both that one task ends after it and that a later one starts too soon.
  void addOrderRows(LinearProgram& mip, const std::vector<Run>& runs) const {
    for (const int from : model.trades[shift.trade].tasks) {
      for (const int to : model.trades[shift.trade].tasks) {
        for (Time time = 1; time <= shift.periods.end && model.gap(from, to) >= 0; ++time) {
          std::vector<Coefficient> entries;
          for (int column = 0; column < std::ssize(runs); ++column) {
            const Way& way = model.ways[runs[column].way];
            if ((way.task == from && runs[column].start + way.duration >= time) ||
                (way.task == to && runs[column].start < time + model.gap(from, to))) {
              entries.push_back({column, 1});
            }
          }
          mip.addRow(0, 1, entries);
        }
      }
    }
  }

  [[nodiscard]] double valueOf(const Configuration& found) const {
    double value = -request.peakPrice * std::max(0, peakOf(layout, found) - request.freePeak);
    for (const Run run : found.runs) value += profits.of(run.part, model.ways[run.way], run.start);
    return value;
  }

  bool keepLinks;
  Instance instance;
  Search search{instance, {}};
  ShiftModel model{instance};
  Domain domain = wholeDomain(model);
  Decomposition layout{model, Grain::Shifts};
  Shift shift = layout.shifts.front();
  Profits profits{layout};
  ShiftPricer::Request request;
};

TEST(ShiftPricer, MatchesThePublishedMipAndBoundsItAtAnyEffort) {
  test::forEachSeed(24, [](std::uint64_t seed) {
    PricingCase given(seed, seed % 2 == 1);
    if (given.shift.trade != 0) return;
    const double expected = given.valueByMip();
    ShiftPricer pricer(given.layout, given.domain, 0, given.keepLinks);
    ShiftPricer::Request request = given.request;
    request.effort = 10;
    EXPECT_GE(pricer.price(given.profits, request, given.search).bound, expected - 1e-9);

    request.effort = kWorkPerSecond;
    Configuration best;
    ShiftPricer::Answer answer;
    do {
      answer = pricer.price(given.profits, request, given.search);
      EXPECT_GE(answer.bound, expected - 1e-9);
      for (const Configuration& found : answer.configurations) {
        if (given.valueOf(found) > given.valueOf(best)) best = found;
      }
      request.floor = given.valueOf(best);
      request.seeds = {&best};
    } while (!answer.exact);
    EXPECT_NEAR(request.floor, expected, 1e-5);
    EXPECT_NEAR(answer.bound, expected, 1e-5);
  });
}

}  // namespace
}  // namespace crewline::engine::branch_price_cut
