// Tiny projects blown up to the stated limits must keep their optimum, in proportion. An overflow
// shows as a wrong status, bound or schedule.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "crewline/errors.hpp"
#include "model/limits.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

template <typename Visit>
void forEachTime(Project& project, Visit visit) {
  const auto visitIfSet = [&](std::optional<Time>& time) {
    if (time) visit(*time);
  };
  visitIfSet(project.horizon);
  for (Calendar& calendar : project.calendars) {
    visitIfSet(calendar.period);
    for (std::vector<Span>* spans : {&calendar.shifts, &calendar.closed, &calendar.opened}) {
      for (Span& span : *spans) {
        visit(span.begin);
        visit(span.end);
      }
    }
  }
  for (Resource& resource : project.resources) {
    for (Step& step : resource.capacity) visit(step.from);
  }
  for (Task& task : project.tasks) {
    visit(task.release);
    visitIfSet(task.deadline);
    for (Mode& mode : task.modes) {
      for (Step& step : mode.duration) {
        visit(step.from);
        visit(step.value);
      }
    }
  }
  for (Link& link : project.links) {
    visit(link.lag);
    visitIfSet(link.maxLag);
  }
}

/// Multiplies the times until the largest, or `makespan`, nears `ceiling`. Returns the factor.
Time stretchTimes(Project& project, Time makespan, Time ceiling) {
  Time largest = std::max<Time>(1, makespan);
  forEachTime(project, [&](Time time) { largest = std::max(largest, std::abs(time)); });
  const Time factor = std::max<Time>(1, ceiling / largest);
  forEachTime(project, [&](Time& time) { time *= factor; });
  return factor;
}

/// The sum of the tasks' largest demands.
Amount demandOn(const Project& project, const Resource& resource) {
  Amount sum = 0;
  for (const Task& task : project.tasks) {
    Amount largest = 0;
    for (const Mode& mode : task.modes) {
      const auto demand = mode.demands.find(resource.id);
      if (demand != mode.demands.end())
        largest = std::max(largest, std::ranges::max(demand->second));
    }
    sum += largest;
  }
  return sum;
}

/// The same for amounts; the largest sum stays below `ceiling`, which the largest capacity nears.
Amount inflateAmounts(Project& project, Amount ceiling) {
  Amount largest = 1;
  for (const Resource& resource : project.resources) {
    largest = std::max(largest, demandOn(project, resource));
    for (const Step step : resource.capacity) largest = std::max(largest, step.value);
  }
  const Amount factor = std::max<Amount>(1, (ceiling - 1) / largest);
  multiplyAmounts(project, factor);
  return factor;
}

Amount inflateCosts(Project& project) {
  Amount dearest = 1;
  Amount total = 1;
  for (const Resource& resource : project.resources) {
    dearest = std::max(dearest, resource.cost);
    total += resource.cost * demandOn(project, resource);
  }
  const Amount factor = std::min(limits::kUnitCost / dearest, limits::kTotalCost / total);
  for (Resource& resource : project.resources) resource.cost *= factor;
  return factor;
}

/// Tasks of one period that may take one unit but need none. Without them the engines would divide
/// the factors out again.
void spoilCommonUnits(Project& project) {
  for (const Resource& resource : project.resources) {
    project.tasks.push_back(
        {"odd " + resource.id, {{constant(1)}, {constant(1), {{resource.id, {1}}}}}});
  }
  project.tasks.push_back({"odd", {{constant(1)}}});
}

struct Scale {
  const char* engine;
  Time time;  ///< 0 leaves the times as they are.
  Amount amount;
  double leastProven;  ///< The share of the projects that it must settle.
};

Features featuresFor(const Scale& scale, std::uint64_t seed) {
  const std::string engine = scale.engine;
  Features features = Features::mixed(seed);
  features.workingWeek &= !engine.starts_with("branch");
  features.tasks = std::min(features.tasks, 4);
  features.timeFactor = 1;
  if (scale.time > 0) {
    // A profile lists every period, and a held-back paused finish can gain from finer times.
    features.profiles = false;
    features.pausable &= !features.linkTypes && !features.maxLags;
    features.workingWeek &= features.pausable;
  }
  if (engine == "branch-price" || engine == "branch-bound") features.resourceCost = false;
  if (engine == "branch-bound") {
    features.calendars = features.irregularCalendars = features.lagCalendars = false;
    features.linkTypes = features.lags = features.negativeLags = false;
    features.maxLags = features.cycles = false;
  }
  if (engine == "branch-price-cut") {
    features.resourceCost = true;
    features.profiles = features.budgets = false;
  }
  return features;
}

/// Enlarges the project and returns its optimum, if it has one.
std::optional<Amount> enlarge(Project& project, const Scale& scale) {
  const std::optional<Optimum> optimum = enumerate(project);
  const bool byTime = project.objective == Objective::Makespan;
  const Time makespan = optimum && byTime ? optimum->objective : 0;
  const Time timeFactor = stretchTimes(project, makespan, scale.time);
  const Amount amountFactor = inflateAmounts(project, scale.amount);
  spoilCommonUnits(project);
  const Amount costFactor = inflateCosts(project);
  if (!optimum || project.horizon == 0) return std::nullopt;
  return byTime ? std::max<Time>(1, makespan * timeFactor)
                : optimum->objective * amountFactor * costFactor;
}

void expectScaledOptima(const Scale& scale) {
  int tried = 0;
  int proven = 0;
  forEachSeed(100, [&](std::uint64_t seed) {
    Project project = randomProject(seed, featuresFor(scale, seed));
    const std::optional<Amount> optimum = enlarge(project, scale);
    SCOPED_TRACE(projectText(project));
    Options options{.engine = scale.engine, .threads = 1, .seed = seed, .explainConflict = false};
    options.workLimit = 0.01;
    // Otherwise the first schedule and the quick bound would settle most before the tree does.
    if (seed % 2 == 1 && (options.engine == "branch-price" || options.engine == "branch-bound")) {
      options.settings["heuristic"] = "off";
    }
    if (seed % 2 == 1 && options.engine == "branch-price-cut")
      options.settings["levelling"] = "off";

    // The verifier has passed any schedule that comes back.
    const Result result = solve(project, options);
    ++tried;
    proven += result.status == Status::Optimal || result.status == Status::Infeasible ? 1 : 0;
    if (!optimum) {
      EXPECT_FALSE(result.objective);
      return;
    }
    EXPECT_NE(result.status, Status::Infeasible);
    EXPECT_LE(result.bound, *optimum);
    EXPECT_GE(result.objective.value_or(*optimum), *optimum);
    if (result.status == Status::Optimal) {
      EXPECT_EQ(result.objective, optimum);
    }
  });
  std::cout << scale.engine << ": " << proven << " of " << tried << " proven\n";
  EXPECT_GE(proven, scale.leastProven * tried);
}

TEST(Scaled, AutoAtEveryLimit) {
  expectScaledOptima({"auto", limits::kTime, limits::kAmount, 0.8});
}

TEST(Scaled, HeuristicAtEveryLimit) {
  expectScaledOptima({"heuristic", limits::kTime, limits::kAmount, 0.3});
}

TEST(Scaled, BranchBoundAtEveryLimit) {
  expectScaledOptima({"branch-bound", limits::kTime, limits::kAmount, 1});
}

// These two keep tables by period, and refuse long horizons.
TEST(Scaled, ColumnGenerationAtTheLimitsOfAmountsAndCosts) {
  expectScaledOptima({"branch-price", 0, limits::kAmount, 0.8});
  expectScaledOptima({"branch-price-cut", 0, limits::kAmount, 0.8});
}

TEST(Scaled, AutoWithTablesByPeriod) {
  expectScaledOptima({"auto", 0, limits::kAmount, 0.8});
}

TEST(Scaled, AroundTheWidthsOfVectorLanes) {
  for (const Amount amount : {128, 250, 32'768, 65'000}) {
    expectScaledOptima({"auto", 0, amount, 0.8});
  }
  for (const Time time : {30'000, 65'000}) expectScaledOptima({"auto", time, 128, 0.8});
}

}  // namespace
}  // namespace crewline::test
