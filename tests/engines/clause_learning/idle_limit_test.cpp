#include "engines/clause_learning/propagators/idle_limit.hpp"

#include <gtest/gtest.h>

namespace crewline::engine::clause_learning {
namespace {

TEST(IdleLimit, AddsTheIdlingAtBothEndsAndNamesItsCauses) {
  Trail trail;
  const Term first{trail.addVariable(0, 8)};
  const Term second{trail.addVariable(0, 8)};
  IdleLimit limit(trail, {{first, 4, 1}, {second, 4, 1}}, 1, 12);
  EXPECT_EQ(limit.spare(trail), 4);
  for (const Lit lit : {first >= 2, second >= 3, first <= 6, second <= 6}) trail.decide(lit);
  EXPECT_EQ(limit.spare(trail), 0);
  EXPECT_TRUE(limit.propagate(trail, {}));

  trail.decide(first >= 3);
  ASSERT_FALSE(limit.propagate(trail, {}));
  std::vector<Lit> because;
  limit.explain(trail, kFalse, {}, trail.size(), because);
  EXPECT_EQ(because, (std::vector{first >= 3, second >= 3, first <= 6, second <= 6}));
}

}  // namespace
}  // namespace crewline::engine::clause_learning
