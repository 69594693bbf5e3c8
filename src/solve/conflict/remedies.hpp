#pragma once

#include <vector>

#include "solve/allowance.hpp"
#include "solve/conflict/rule_set.hpp"

namespace crewline::engine::conflict {

/// How far the whole project is from a schedule, by each kind of limit in the conflict: a later
/// horizon, later deadlines, or more of its resources. Each was shown enough by a schedule.
std::vector<Remedy> remediesFor(const RuleBook& book, const RuleSet& conflict,
                                const Options& options, Allowance& allowance);

}  // namespace crewline::engine::conflict
