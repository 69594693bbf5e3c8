// Every engine against enumeration, with features mixed and options varied. CREWLINE_SEEDS=115
// makes this quick slice the long run.
#include <gtest/gtest.h>

#include <cmath>
#include <iostream>

#include "crewline/errors.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

struct Setting {
  std::string key;
  std::vector<std::string> values{"on", "off"};
};

struct Contender {
  std::string engine;
  std::vector<Setting> settings;
  Demand demand = Demand::Proof;
  /// Turns off features that the engine refuses, so that most seeds count.
  std::function<void(Features&)> narrow = [](Features&) {};
};

/// An earlier schedule with some tasks missing, moved or in a mode that may not exist.
std::vector<ScheduledTask> disturbed(std::vector<ScheduledTask> tasks, engine::Random& random) {
  std::erase_if(tasks, [&](const ScheduledTask&) { return random.chance(0.1); });
  for (ScheduledTask& task : tasks) {
    if (random.chance(0.3)) task.start += random.between(-2, 4);
    if (random.chance(0.1)) task.mode = random.between(0, 3);
  }
  return tasks;
}

Options variedOptions(const Contender& contender, const std::optional<Optimum>& optimum,
                      std::uint64_t seed) {
  engine::Random random(seed * 31 + 7);
  Options options{.engine = contender.engine,
                  .threads = random.chance(0.2) ? random.between(2, 4) : 1,
                  .seed = random.next()};
  for (const Setting& setting : contender.settings) {
    if (!random.chance(0.4)) continue;
    options.settings[setting.key] = setting.values[random.below(std::ssize(setting.values))];
  }
  if (contender.demand == Demand::Soundness || random.chance(0.1)) {
    options.workLimit = 0.002 * std::pow(random.fraction(), 2);
  }
  if (random.chance(0.15) && optimum) options.startFrom = disturbed(optimum->tasks, random);
  options.explainConflict = false;
  return options;
}

void compareWithEnumeration(const Contender& contender) {
  // A few seeds would keep the enumeration busy for many minutes.
  constexpr double kMostTries = 5e6;
  // So would an engine, with its rules off, on some projects that have no schedule and no horizon.
  constexpr double kMostWork = 1;
  int unfinished = 0;
  int compared = 0;
  int refused = 0;
  int tooLong = 0;
  forEachSeed(1000, [&](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    // Now and then it meets everything, which it must either solve or refuse.
    if (seed % 10 != 0) contender.narrow(features);
    const Project project = randomProject(seed, features);
    try {
      const std::optional<Optimum> optimum = enumerate(project, kMostTries);
      Options options = variedOptions(contender, optimum, seed);
      const bool hurried = options.workLimit.has_value();
      if (!hurried && !options.settings.empty()) options.workLimit = kMostWork;
      const Result result = solve(project, options);
      const bool cutShort = !hurried && options.workLimit && result.stats.at("work") >= kMostWork;
      unfinished += cutShort ? 1 : 0;
      EXPECT_TRUE(matchesOptimum(project, result, optimum,
                                 hurried || cutShort ? Demand::Soundness : Demand::Proof))
          << options.threads << " threads, settings " << ::testing::PrintToString(options.settings);
      ++compared;
    } catch (const TooLongToEnumerate&) {
      ++tooLong;
    } catch (const UnsupportedError&) {
      ++refused;
    } catch (const InternalError& error) {
      ADD_FAILURE() << error.what() << "\n" << projectText(project);
    }
  });
  std::cout << contender.engine << ": " << compared << " compared, of which " << unfinished
            << " unfinished; " << refused << " refused, " << tooLong << " too long to enumerate\n";
  EXPECT_LE(tooLong + unfinished, compared / 1000);
  EXPECT_GT(compared, refused);
}

TEST(Trust, Auto) {
  compareWithEnumeration({"auto"});
}

TEST(Trust, Heuristic) {
  compareWithEnumeration({.engine = "heuristic", .demand = Demand::Soundness});
}

TEST(Trust, BranchBound) {
  compareWithEnumeration({.engine = "branch-bound",
                          .settings = {{"minimal-delays"},
                                       {"critical-sequence"},
                                       {"left-shift"},
                                       {"cutset"},
                                       {"resource-bounds"},
                                       {"heuristic"},
                                       {"direction", {"both", "forwards"}},
                                       {"memory", {"0", "1"}}},
                          .narrow = [](Features& features) {
                            features.resourceCost = features.calendars = false;
                            features.irregularCalendars = features.lagCalendars = false;
                            features.linkTypes = features.lags = features.negativeLags = false;
                            features.maxLags = features.cycles = features.workingWeek = false;
                          }});
}

TEST(Trust, BranchPrice) {
  compareWithEnumeration(
      {.engine = "branch-price",
       .settings = {{"preset", {"default", "published"}},
                    {"branching", {"half", "one", "earliest", "latest", "switch", "split"}},
                    {"heuristic"},
                    {"static-reduction"},
                    {"dynamic-reduction"},
                    {"propagation"},
                    {"link-cuts"},
                    {"integer-master"},
                    {"quick-pricing"}},
       .narrow = [](Features& features) {
         features.resourceCost = false;
         features.tasks = std::min(features.tasks, 5);
       }});
}

TEST(Trust, BranchPriceCut) {
  compareWithEnumeration({.engine = "branch-price-cut",
                          .settings = {{"preset", {"default", "published"}},
                                       {"propagation", {"links", "edge-finding", "energetic"}},
                                       {"levelling"},
                                       {"node-heuristics"},
                                       {"sweep"},
                                       {"period-lp"},
                                       {"one-per-shift"},
                                       {"links-in-pricing"},
                                       {"smoothing", {"0", "0.9"}},
                                       {"cuts", {"off", "greedy", "best"}},
                                       {"cuts-from", {"fixed-capacities", "root"}},
                                       {"cuts-on", {"start", "finish"}}},
                          .narrow = [](Features& features) {
                            features.resourceCost = true;
                            features.profiles = features.budgets = false;
                          }});
}

}  // namespace
}  // namespace crewline::test
