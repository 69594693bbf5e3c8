#include "engines/heuristic/levelling/target_chooser.hpp"

#include <gtest/gtest.h>

namespace crewline::engine::heuristic::levelling {
namespace {

using Targets = std::vector<Amount>;

TEST(TargetChooser, SpendsTheAllowanceWhereAttemptsWereOverloaded) {
  const Crew crew{.cost = 5, .least = 2, .most = 20, .grain = 2};
  const std::vector<Crew> crews{crew, crew, {.cost = 0, .least = 1, .most = 7}};
  for (const int strained : {0, 1}) {
    Random random(1);
    TargetChooser chooser(crews, random);
    chooser.setLevels({4, 4, 7});
    EXPECT_EQ(chooser.choose(50), (Targets{5, 5, 7}));
    EXPECT_EQ(chooser.choose(0), (Targets{2, 2, 7}));
    std::vector<double> strains(3);
    strains[strained] = 10;
    for (int attempt = 0; attempt < 3; ++attempt) {
      chooser.learn({4, 4, 7}, strains);
    }
    EXPECT_EQ(chooser.choose(45), strained == 0 ? (Targets{5, 4, 7}) : (Targets{4, 5, 7}));
  }
}

}  // namespace
}  // namespace crewline::engine::heuristic::levelling
