#pragma once

#include <optional>
#include <vector>

#include "instance/windows.hpp"

namespace crewline::engine::branch_bound {

/// By task, indices of its modes.
using ModeLists = std::vector<std::vector<int>>;

/// The modes that fit their window, the capacities and the budgets and that no other mode beats,
/// shortest first. For makespan under finish-to-start links. Nothing: a task has none left.
std::optional<ModeLists> usefulModes(const Instance& instance, const std::vector<Window>& windows);

}  // namespace crewline::engine::branch_bound
