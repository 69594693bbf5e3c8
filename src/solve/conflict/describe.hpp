#pragma once

#include "solve/conflict/rule_set.hpp"

namespace crewline::engine::conflict {

/// One rule, in the planner's own names and dates.
Rule describe(const RuleBook& book, Kind kind, int index);

/// Rules of one kind in one sentence, which says once what they share.
std::string digestOf(const RuleBook& book, Kind kind, const std::vector<int>& indices);
/// Stands for rules of one kind that are too many to list.
Rule describeMany(const RuleBook& book, Kind kind, const std::vector<int>& indices);

}  // namespace crewline::engine::conflict
