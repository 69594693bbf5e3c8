#pragma once

#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

struct Placement {
  int mode = 0;  ///< An index into the Instance task's modes.
  Time start = 0;
  bool operator==(const Placement&) const = default;
};

/// By task.
using Schedule = std::vector<Placement>;

Time finishOf(const Instance& instance, int task, Placement placement);
Time endOf(const Instance& instance, int task, Placement placement, End end);
Time makespanOf(const Instance& instance, const Schedule& schedule);
std::vector<Amount> peaksOf(const Instance& instance, const Schedule& schedule);
Cost valueOf(const Instance& instance, Goal goal, const std::vector<Target>& targets,
             const Schedule& schedule);
Cost objectiveOf(const Instance& instance, const Schedule& schedule);
bool keepsCapacities(const Instance& instance, const Schedule& schedule);
bool keepsLimits(const Instance& instance, const Schedule& schedule);
/// Whether it keeps every rule. For engines that try candidates; the verifier still has the last
/// word.
bool isFeasible(const Instance& instance, const Schedule& schedule);

}  // namespace crewline::engine
