#include "support/agreement.hpp"

#include <algorithm>
#include <cstdlib>

#include "crewline/errors.hpp"
#include "formats/format.hpp"
#include "instance/compile.hpp"
#include "model/settings.hpp"
#include "solve/translate.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

double environmentNumber(const char* name, double fallback) {
  const char* text = std::getenv(name);
  return text == nullptr ? fallback : std::stod(text);
}

/// What is wrong with the result; empty if nothing is.
std::string disagreement(const Project& project, const Result& result,
                         const std::optional<Optimum>& optimum, Demand demand) {
  const bool proven = result.status == Status::Optimal || result.status == Status::Infeasible;
  if (result.objective && naive::objectiveOf(project, result.tasks) != result.objective) {
    return "the schedule breaks a rule or has another objective";
  }
  if (!optimum && result.objective) return "the enumeration finds no schedule";
  if (optimum && result.status == Status::Infeasible) return "wrongly called infeasible";
  if (optimum && result.objective && *result.objective < optimum->objective) {
    return "it beats the enumeration";
  }
  if (optimum && result.bound > optimum->objective) return "the bound is above the optimum";
  if (optimum && proven && result.objective != optimum->objective) return "wrongly called optimal";
  return demand == Demand::Proof && !proven ? "no proof" : "";
}

std::string numberOrNone(std::optional<Amount> number) {
  return number ? std::to_string(*number) : "none";
}

std::string scheduleText(const std::vector<ScheduledTask>& tasks) {
  std::string text;
  for (const ScheduledTask& task : tasks) {
    text += " " + task.id + " mode " + std::to_string(task.mode) + " [" +
            std::to_string(task.start) + ", " + std::to_string(task.finish) + ")";
  }
  return text;
}

::testing::AssertionResult failureOn(const Project& project, const std::optional<Optimum>& optimum,
                                     const std::string& cause) {
  auto failure = ::testing::AssertionFailure() << project.name << ": " << cause;
  if (optimum) failure << "\noptimum " << optimum->objective << ":" << scheduleText(optimum->tasks);
  return failure << "\n" << projectText(project);
}

}  // namespace

void forEachSeed(int count, const std::function<void(std::uint64_t)>& test) {
  const auto first = static_cast<std::uint64_t>(environmentNumber("CREWLINE_FIRST_SEED", 0));
  const auto seeds = static_cast<std::uint64_t>(count * environmentNumber("CREWLINE_SEEDS", 1));
  const std::uint64_t end = first + std::max<std::uint64_t>(1, seeds);
  for (std::uint64_t seed = first; seed < end && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    test(seed);
  }
}

std::string projectText(const Project& project) {
  for (const formats::Format& format : formats::jsonFormats()) {
    if (format.extension == ".json") return format.writeProject(project, [](const std::string&) {});
  }
  return {};
}

::testing::AssertionResult matchesOptimum(const Project& project, const Result& result,
                                          const std::optional<Optimum>& optimum, Demand demand) {
  const std::string cause = disagreement(project, result, optimum, demand);
  if (cause.empty()) return ::testing::AssertionSuccess();
  return failureOn(project, optimum,
                   cause + "\nbound " + numberOrNone(result.bound) + ", objective " +
                       numberOrNone(result.objective) + ":" + scheduleText(result.tasks));
}

::testing::AssertionResult agreesWithOracle(const Project& project, Options options,
                                            Demand demand) {
  options.threads = std::max(1, options.threads);
  options.explainConflict = false;
  try {
    const Result result = solve(project, options);
    return matchesOptimum(project, result, enumerate(project), demand);
  } catch (const InternalError& error) {
    return failureOn(project, enumerate(project), error.what());
  }
}

void expectAgreement(int count, const Features& features, const Options& options, Demand demand) {
  forEachSeed(count, [&](std::uint64_t seed) {
    EXPECT_TRUE(agreesWithOracle(randomProject(seed, features), options, demand));
  });
}

::testing::AssertionResult keepsWitness(const EngineFactory& factory, const Project& project,
                                        const Options& options, Demand demand) {
  const engine::Instance instance = engine::compile(project);
  Settings settings("the engine", options.settings);
  const engine::Engine run = factory(instance, settings);
  settings.rejectUnknown();

  // The instance's horizon may be shorter than the project's, and the witness has to keep it.
  Project shortened = project;
  if (project.horizon) shortened.horizon = instance.horizon;
  const std::optional<Optimum> optimum = enumerate(shortened);
  engine::Search::Setup setup{.threads = std::max(1, options.threads),
                              .seed = options.seed,
                              .workLimit = static_cast<engine::Work>(
                                  options.workLimit.value_or(10) * engine::kWorkPerSecond)};
  if (optimum) setup.witness = compiledSchedule(instance, optimum->tasks);
  engine::Search search(instance, std::move(setup));
  try {
    run(search);
    const std::optional<engine::Schedule> best = search.bestSchedule();
    Result result = best ? engine::resultOf(project, instance, *best) : Result{};
    if (best) result.objective = search.best();
    if (search.bound() != engine::kNoCost) result.bound = search.bound();
    if (search.settled()) result.status = best ? Status::Optimal : Status::Infeasible;
    return matchesOptimum(project, result, optimum, demand);
  } catch (const InternalError& error) {
    return failureOn(project, optimum, error.what());
  }
}

engine::Schedule compiledSchedule(const engine::Instance& instance,
                                  const std::vector<ScheduledTask>& tasks) {
  engine::Schedule schedule;
  for (const ScheduledTask& task : tasks) {
    const std::vector<engine::Mode>& modes = instance.tasks[schedule.size()].modes;
    const auto mode = std::find_if(modes.begin(), modes.end(), [&](const engine::Mode& one) {
      return one.source + 1 == task.mode && task.start <= one.lastStart;
    });
    schedule.push_back(
        {static_cast<int>(mode - modes.begin()), static_cast<engine::Time>(task.start)});
  }
  return schedule;
}

}  // namespace crewline::test
