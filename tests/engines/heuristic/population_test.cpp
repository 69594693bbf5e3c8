#include "engines/heuristic/population.hpp"

#include <gtest/gtest.h>

#include "crewline/generate.hpp"
#include "instance/amounts.hpp"
#include "instance/compile.hpp"

namespace crewline::engine::heuristic {
namespace {

TEST(SearchProgress, GoesByWorkIfThatIsLimitedAndElseByTime) {
  const Instance instance;
  Search counted(instance, {.workLimit = 1000});
  Search timed(instance, {});
  for (Search* search : {&counted, &timed}) {
    search->spend(250);
    search->noteTime(0.75);
  }
  EXPECT_NEAR(counted.progress(), 0.25, 0.01);
  EXPECT_EQ(timed.progress(), 0.75);
}

TEST(Populations, StayFeasibleThroughALastRoundInWhichTheyTrade) {
  constexpr int kSchedules = 20'000;
  const Instance instance = compile(generate("rcpsp", 1, {{"tasks", "60"}}));
  const Precedence precedence(instance);
  const ModeTable modes(instance, precedence, mostCapacities(instance));
  Search search(instance, {});
  Effort effort(search);
  Random random(1);
  Population::Harbour harbour;
  std::array populations{Population(modes, effort, random), Population(modes, effort, random)};
  for (Population& population : populations) {
    while (!population.seasoned()) population.step();
    population.beginLastRound(kSchedules, harbour);
  }
  // The pace runs past the round's end, as it does when a search outlasts it.
  for (int made = 0; made < kSchedules + 1000; ++made) {
    for (Population& population : populations) {
      population.pace(1 - static_cast<double>(made) / kSchedules);
      population.step();
    }
  }
  for (const Population& population : populations) {
    EXPECT_TRUE(isFeasible(instance, population.bestSchedule()));
    EXPECT_EQ(makespanOf(instance, population.bestSchedule()), population.bestFitness().makespan);
  }
}

}  // namespace
}  // namespace crewline::engine::heuristic
