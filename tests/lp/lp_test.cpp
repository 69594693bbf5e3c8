#include "lp/lp.hpp"

#include <gtest/gtest.h>

#include <csignal>

#include "instance/random.hpp"
#include "lp/search_tree.hpp"

namespace crewline::engine {
namespace {

using Entries = std::vector<Coefficient>;

class Lp : public ::testing::Test {
 protected:
  /// A hard knapsack with two rows; returns its columns.
  static std::vector<int> addKnapsack(LinearProgram& program, int items) {
    Random random(1);
    program.addRow(-kUnbounded, 250.0 * items + 0.5);
    program.addRow(-kUnbounded, 250.0 * items + 0.5);
    std::vector<int> columns(items);
    for (int& column : columns) {
      const double first = random.between(1, 1000);
      const double second = random.between(1, 1000);
      column = program.addColumn(-first - second, 0, 1, Entries{{0, first}, {1, second}});
    }
    return columns;
  }

  Instance instance;
  Search search{instance, {}};
  LinearProgram lp{search};
};

TEST_F(Lp, ResolvesAfterNewColumnsRowsAndBounds) {
  const int demand = lp.addRow(4, kUnbounded);
  const int dear = lp.addColumn(3, 0, 10, Entries{{demand, 1}});
  ASSERT_EQ(lp.solve(), LpStatus::Optimal);
  EXPECT_DOUBLE_EQ(lp.objective(), 12);
  EXPECT_DOUBLE_EQ(lp.duals()[demand], 3);

  const int cheap = lp.addColumn(2, 0, 10, Entries{{demand, 2}});
  const int limit = lp.addRow(-kUnbounded, 1.5, Entries{{cheap, 1}});
  ASSERT_EQ(lp.solve(), LpStatus::Optimal);
  EXPECT_DOUBLE_EQ(lp.values()[dear], 1);
  EXPECT_DOUBLE_EQ(lp.duals()[limit], -4);

  lp.setColumnBounds(dear, 2, 10);
  ASSERT_EQ(lp.solve(), LpStatus::Optimal);
  EXPECT_DOUBLE_EQ(lp.objective(), 8);
  EXPECT_DOUBLE_EQ(lp.reducedCosts()[dear], 2);
}

TEST_F(Lp, TellsInfeasibleFromUnbounded) {
  const int column = lp.addColumn(-1, 0, kUnbounded);
  lp.addRow(1, kUnbounded, Entries{{column, 1}});
  EXPECT_EQ(lp.solve(), LpStatus::Unbounded);
  lp.setColumnBounds(column, 0, 0.5);
  EXPECT_EQ(lp.solve(), LpStatus::Infeasible);
}

TEST_F(Lp, SolvesAProblemWithoutRowsOrColumns) {
  ASSERT_EQ(lp.solve(), LpStatus::Optimal);
  EXPECT_EQ(lp.objective(), 0);
}

TEST_F(Lp, SolvesWholeNumbersSilentlyAndLeavesSignalsAlone) {
  const std::vector<int> columns = addKnapsack(lp, 10);
  const auto before = std::signal(SIGINT, SIG_IGN);
  ::testing::internal::CaptureStdout();
  const MipResult best = lp.solveInteger(columns);
  const MipResult better = lp.solveInteger(columns, best.objective - 0.5);
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(std::signal(SIGINT, before), SIG_IGN);
  ASSERT_EQ(best.status, LpStatus::Optimal);
  EXPECT_GT(best.objective, lp.objective());
  EXPECT_EQ(better.status, LpStatus::Infeasible);
}

TEST_F(Lp, ClaimsNothingWhenInterrupted) {
  Search limited(instance, {.workLimit = 2 * kWorkPerMillisecond});
  LinearProgram program(limited);
  EXPECT_EQ(program.solveInteger(addKnapsack(program, 60)).status, LpStatus::Stopped);
  EXPECT_EQ(program.solve(), LpStatus::Stopped);
  EXPECT_EQ(lp.solveInteger(addKnapsack(lp, 60), kUnbounded, 3).status, LpStatus::Stopped);
}

TEST(RoundBoundUp, IgnoresNoise) {
  EXPECT_EQ(roundBoundUp(7 + 1e-7), 7);
  EXPECT_EQ(roundBoundUp(7.001), 8);
  EXPECT_LE(roundBoundUp(1e14 + 0.25), 100'000'000'000'000);
  EXPECT_EQ(roundBoundUp(kUnbounded), kNoCost);
  EXPECT_LT(roundBoundUp(kUnbounded - kUnbounded), 0);
}

struct Letter {
  char name = 0;
  [[nodiscard]] static std::size_t bytes() { return 1'000'000; }
};
constexpr std::size_t kAmpleBytes = 10'000'000;

TEST_F(Lp, TheTreeKeepsItsOrderAndTheLeastBound) {
  SearchTree<Letter> tree(search, kAmpleBytes);
  tree.add({'a'}, {3}, 1);
  tree.add({'b'}, {5}, 0);
  tree.add({'c'}, {4}, 0);
  std::string seen;
  while (const auto open = tree.next()) seen += open->node.name + std::to_string(search.bound());
  EXPECT_EQ(seen, "c3b3a3");
  EXPECT_TRUE(search.settled());
}

TEST_F(Lp, AFullTreeForgetsItsLastNodeButNotThatNodesBound) {
  SearchTree<Letter> tree(search, 2'500'000);
  tree.add({'a'}, {4}, 1);
  tree.add({'b'}, {5}, 0);
  tree.add({'c'}, {3}, 0);
  std::string seen;
  while (const auto open = tree.next()) seen += open->node.name + std::to_string(search.bound());
  EXPECT_EQ(seen, "c3b4");
  EXPECT_EQ(search.bound(), 4);
  EXPECT_FALSE(search.settled());
  EXPECT_EQ(search.stats().at("forgotten_nodes"), 1);
}

TEST_F(Lp, AStoppedTreeProvesNothing) {
  SearchTree<Letter> tree(search, kAmpleBytes);
  search.stop();
  EXPECT_FALSE(tree.next());
  EXPECT_EQ(search.bound(), 0);
}

}  // namespace
}  // namespace crewline::engine
