#include "learning/workers.hpp"

#include "heuristics/workers.hpp"
#include "instance/windows.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

using engine::LearningTeam;
using engine::Search;

/// An engine of the given workers alone, so that no heuristic hides their faults.
template <typename Hire>
EngineFactory teamOf(Hire hire) {
  return [hire](const engine::Instance&, Settings&) {
    return [hire](Search& search) {
      LearningTeam team(search);
      auto workers = hire(team);
      while (!search.over()) {
        for (auto& worker : workers) worker->run(100);
      }
    };
  };
}

const EngineFactory kProver = teamOf([](LearningTeam& team) { return std::array{team.prover(0)}; });

TEST(Prover, KeepsTheWitnessUnderEveryRule) {
  forEachSeed(3000, [](auto seed) {
    EXPECT_TRUE(keepsWitness(kProver, randomProject(seed, Features::mixed(seed))));
  });
}

TEST(Prover, KeepsTheWitnessWithAmountsTooLargeForTheDenseTimetable) {
  forEachSeed(2000, [](auto seed) {
    Project project = randomProject(seed, Features::mixed(seed));
    constexpr Amount kFactor = 20'000;
    for (Resource& resource : project.resources) {
      for (Step& step : resource.capacity) step.value *= kFactor;
    }
    for (Task& task : project.tasks) {
      for (Mode& mode : task.modes) {
        for (auto& [id, profile] : mode.demands) {
          for (Amount& amount : profile) amount *= kFactor;
        }
      }
    }
    EXPECT_TRUE(keepsWitness(kProver, project));
  });
}

TEST(LearningTeam, AllWorkersTogetherKeepTheWitness) {
  const EngineFactory all = teamOf([](LearningTeam& team) {
    return std::array{team.prover(0), team.bounder(), team.neighbourhoodSearch(1), team.prover(1)};
  });
  forEachSeed(2000, [&](auto seed) {
    EXPECT_TRUE(keepsWitness(all, randomProject(seed + 10'000, Features::mixed(seed))));
  });
}

}  // namespace
}  // namespace crewline::test
