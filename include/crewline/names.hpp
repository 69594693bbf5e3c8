#pragma once

#include <array>

#include "crewline/project.hpp"
#include "crewline/result.hpp"

/// The words that files and the command line use.
namespace crewline {

constexpr const char* nameOf(Goal goal) {
  constexpr std::array kNames{"makespan", "resource_cost", "lateness", "priority", "change"};
  return kNames[static_cast<std::size_t>(goal)];
}

constexpr const char* nameOf(Objective objective) {
  return nameOf(goalOf(objective));
}

constexpr const char* nameOf(Status status) {
  if (status == Status::Optimal) return "optimal";
  if (status == Status::Feasible) return "feasible";
  return status == Status::Infeasible ? "infeasible" : "unknown";
}

// These throw InputError for any other word.
Objective objectiveNamed(const std::string& name);
Goal goalNamed(const std::string& name);
/// Names with commas between them, as `--goals` takes them.
std::vector<Goal> goalsNamed(const std::string& names);

}  // namespace crewline
