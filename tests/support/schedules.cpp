#include "support/schedules.hpp"

#include <algorithm>
#include <random>

#include "crewline/check.hpp"
#include "model/loads.hpp"
#include "support/naive.hpp"
#include "support/oracle.hpp"
#include "support/random_project.hpp"

namespace crewline::test {
namespace {

constexpr Time kFarAhead = 2000;

Time finishOf(const Result& result) {
  Time finish = 0;
  for (const ScheduledTask& task : result.tasks) finish = std::max(finish, task.finish);
  return finish;
}

}  // namespace

Task simpleTask(const std::string& id, Time duration,
                const std::map<std::string, std::vector<Amount>>& demands) {
  return {.id = id, .modes = {{constant(duration), demands}}};
}

Result startingAt(const Project& project, const std::vector<Time>& starts) {
  Result result{.status = Status::Feasible};
  ProjectIndex index(project);
  for (std::size_t position = 0; position < starts.size(); ++position) {
    const Task& task = project.tasks[position];
    const Time finish = finishFrom(index, task, task.modes[0], starts[position]).value_or(-1);
    result.tasks.push_back({task.id, 1, starts[position], finish});
  }
  return result;
}

std::optional<Result> withStart(const Project& project, Result result, int task, Time start) {
  ScheduledTask& moved = result.tasks[task];
  const auto run = naive::runOf(project, project.tasks[task], moved.mode - 1, start, kFarAhead);
  if (!run) return std::nullopt;
  moved.start = start;
  moved.finish = run->finish;
  return result;
}

bool isAsGood(const Project& project, const Result& changed, const Result& original) {
  if (!check(project, changed).empty() || finishOf(changed) > finishOf(original)) return false;
  if (project.objective == Objective::Makespan) return true;
  ProjectIndex index(project);
  const std::vector<Steps> before = loadsOf(index, placedTasks(index, original.tasks));
  const std::vector<Steps> after = loadsOf(index, placedTasks(index, changed.tasks));
  for (std::size_t resource = 0; resource < before.size(); ++resource) {
    const bool paid = project.resources[resource].cost > 0;
    if (paid && peakOf(after[resource]) > peakOf(before[resource])) return false;
  }
  return true;
}

std::optional<Solved> randomSchedule(std::uint64_t seed) {
  Features features = Features::mixed(seed);
  features.tasks = std::min(features.tasks, 5);
  Solved solved{randomProject(seed, features), {.status = Status::Feasible}};
  const Project& project = solved.project;
  const std::optional<Optimum> optimum = enumerate(project);
  if (!optimum || project.tasks.empty()) return std::nullopt;
  solved.result.tasks = optimum->tasks;
  std::mt19937_64 random(seed);
  for (std::uint64_t move = 0; move < 10 * (seed % 3); ++move) {
    const auto task = static_cast<int>(random() % project.tasks.size());
    const Time start = solved.result.tasks[task].start + static_cast<Time>(random() % 9);
    const std::optional<Result> moved = withStart(project, solved.result, task, start);
    if (moved && check(project, *moved).empty()) solved.result = *moved;
  }
  return solved;
}

}  // namespace crewline::test
