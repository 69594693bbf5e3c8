#include "model/goals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "model/spelling.hpp"

namespace crewline {
namespace {

/// Among the goals up to `last`.
Goal goalCalled(const char* noun, const std::string& name, Goal last) {
  std::vector<std::string> known;
  for (int index = 0; index <= static_cast<int>(last); ++index) {
    const auto goal = static_cast<Goal>(index);
    if (known.emplace_back(nameOf(goal)) == name) return goal;
  }
  throw InputError(fmt::format(R"(unknown {} "{}" (known: {}){})", noun, name,
                               fmt::join(known, ", "), suggestion(name, known)));
}

}  // namespace

Objective objectiveNamed(const std::string& name) {
  return static_cast<Objective>(goalCalled("objective", name, Goal::Lateness));
}

Goal goalNamed(const std::string& name) {
  return goalCalled("goal", name, Goal::Change);
}

std::vector<Goal> goalsNamed(const std::string& names) {
  std::vector<Goal> goals;
  std::istringstream words(names + ",");
  for (std::string word; std::getline(words >> std::ws, word, ',');) {
    goals.push_back(goalNamed(word.erase(word.find_last_not_of(' ') + 1)));
  }
  return goals;
}

std::vector<Goal> plannerGoals(Objective objective) {
  if (objective == Objective::Lateness) objective = Objective::Makespan;
  return {Goal::Lateness, goalOf(objective), Goal::Priority, Goal::Change};
}

std::vector<Goal> goalsOf(const Project& project) {
  if (project.goals.empty()) return {goalOf(project.objective)};
  const bool planners = project.goals == plannerGoals(Objective::Makespan) ||
                        project.goals == plannerGoals(Objective::ResourceCost);
  return planners && std::ranges::count(project.goals, goalOf(project.objective)) == 0
             ? plannerGoals(project.objective)
             : project.goals;
}

void replaceObjective(Project& project, Objective objective) {
  if (!project.goals.empty()) project.goals = goalsOf(project);
  if (!hasGoal(project, goalOf(objective)))
    std::ranges::replace(project.goals, goalOf(project.objective), goalOf(objective));
  project.objective = objective;
}

bool hasGoal(const Project& project, Goal goal) {
  return std::ranges::count(goalsOf(project), goal) > 0;
}

std::vector<std::int64_t> priorityLevels(const Project& project) {
  std::set<std::int64_t> levels;
  for (const Task& task : project.tasks) {
    if (isRanked(task)) levels.insert(task.priority);
  }
  if (levels.size() < 2) return {};
  return {levels.rbegin(), levels.rend()};
}

}  // namespace crewline
