#pragma once

#include "crewline/project.hpp"
#include "crewline/result.hpp"

/// The words that files and the command line use.
namespace crewline {

constexpr const char* nameOf(Objective objective) {
  return objective == Objective::Makespan ? "makespan" : "resource_cost";
}

constexpr const char* nameOf(Status status) {
  if (status == Status::Optimal) return "optimal";
  if (status == Status::Feasible) return "feasible";
  return status == Status::Infeasible ? "infeasible" : "unknown";
}

/// Throws InputError for any other word.
Objective objectiveNamed(const std::string& name);

}  // namespace crewline
