#include <algorithm>
#include <bit>
#include <numeric>

#include "bounds/quick_bound.hpp"
#include "engines/preemptive/preemptive_bound.hpp"
#include "engines/preemptive/set_finder.hpp"
#include "instance/compile.hpp"
#include "instance/random.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

engine::Cost preemptiveBound(const engine::Instance& instance) {
  engine::Search search(instance, {});
  const auto worker = engine::preemptiveBoundWorker(search);
  while (worker && !search.over() && worker->run(engine::kWorkPerMillisecond)) {
  }
  return search.bound();
}

/// Each two of three tasks share a crew, so none overlap, though no crew has more than two tasks.
Project triangle(Time duration) {
  Project project;
  for (const std::string crew : {"a", "b", "c"}) {
    project.resources.push_back({.id = crew, .capacity = constant(1)});
  }
  project.tasks = {{"ab", {{constant(duration), {{"a", {1}}, {"b", {1}}}}}},
                   {"bc", {{constant(duration + 1), {{"b", {1}}, {"c", {1}}}}}},
                   {"ca", {{constant(duration + 2), {{"a", {1}}, {"c", {1}}}}}}};
  return project;
}

TEST(PreemptiveBound, SeesWhatNoResourceSeesAlone) {
  for (const Time duration : {4, 1000}) {
    const engine::Instance instance = engine::compile(triangle(duration));
    EXPECT_EQ(engine::quickBound(instance), 2 * duration + 3);
    EXPECT_EQ(preemptiveBound(instance), 3 * duration + 3);
  }
}

TEST(PreemptiveBound, CountsTheTimeBeforeAndAfterTheWindows) {
  Project project = triangle(4);
  project.tasks.push_back({"permit", {{constant(3)}}});
  project.tasks.push_back({"test", {{constant(7)}}});
  for (const std::string task : {"ab", "bc", "ca"}) {
    project.links.push_back({"permit", task});
    project.links.push_back({task, "test"});
  }
  EXPECT_EQ(preemptiveBound(engine::compile(project)), 3 + 15 + 7);
}

TEST(PreemptiveBound, NeverExcludesTheOptimum) {
  int stronger = 0;
  forEachSeed(1500, [&](std::uint64_t seed) {
    Features features = seed % 3 == 0 ? Features{.resources = 3} : Features::mixed(seed);
    features.resourceCost = false;
    const Project project = randomProject(seed, features);
    const std::optional<Optimum> optimum = enumerate(project);
    if (!optimum) return;
    const engine::Instance instance = engine::compile(project);
    const engine::Cost bound = preemptiveBound(instance);
    ASSERT_LE(bound, optimum->objective) << projectText(project);
    stronger += bound > engine::quickBound(instance) ? 1 : 0;
  });
  EXPECT_GT(stronger, 10);
}

TEST(SetFinder, FindsTheHeaviestOfAllSubsets) {
  constexpr int kTasks = 11;
  const std::vector<std::string> crews{"a", "b", "c"};
  forEachSeed(60, [&](std::uint64_t seed) {
    engine::Random random(seed);
    const Amount capacity = random.between(6, 20);
    Project project;
    for (const std::string& crew : crews) {
      project.resources.push_back({.id = crew, .capacity = constant(capacity)});
    }
    std::vector<std::vector<Amount>> demands(kTasks);
    std::vector<double> weights;
    for (int task = 0; task < kTasks; ++task) {
      Mode mode{constant(1)};
      for (const std::string& crew : crews) {
        mode.demands[crew] = {demands[task].emplace_back(random.between(0, 6))};
      }
      project.tasks.push_back({std::to_string(task), {mode}});
      weights.push_back(random.fraction() - 0.1);
    }
    project.links = {{"0", "1"}, {"1", "2"}};

    double heaviest = 0;
    for (unsigned set = 0; set < 1U << kTasks; ++set) {
      double weight = 0;
      std::vector<Amount> loads(crews.size());
      for (int task = 0; task < kTasks; ++task) {
        if ((set >> task & 1) == 0) continue;
        weight += weights[task];
        std::ranges::transform(loads, demands[task], loads.begin(), std::plus());
      }
      if (std::popcount(set & 7) <= 1 && std::ranges::max(loads) <= capacity) {
        heaviest = std::max(heaviest, weight);
      }
    }
    std::vector<int> tasks(kTasks);
    std::iota(tasks.begin(), tasks.end(), 0);
    engine::preemptive::SetFinder finder(engine::compile(project));
    EXPECT_FALSE(finder.find(tasks, weights, 0, 1).heaviest);
    const auto found = finder.find(tasks, weights, 0, engine::kWorkPerSecond);
    EXPECT_TRUE(found.heaviest);
    EXPECT_NEAR(found.weight, heaviest, 1e-12);
  });
}

}  // namespace
}  // namespace crewline::test
