#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "instance/mode_table.hpp"

/// Every list made here holds each task after its predecessors in the network. Under the goal
/// Deviation, latest dates count back from the targets, and the two rules of chains rank those.
namespace crewline::engine::heuristic {

enum class Rule : std::uint8_t {
  LatestFinish,
  LatestStart,
  MostWorkAhead,  ///< The greatest load along a chain of successors.
  WindowMiddle,   ///< Halfway between earliest and latest start.
  CycleByCycle,   ///< One cycle structure after the other, each by latest start.
  ChainByChain,   ///< All that one last task waits for, then the next: work flows to every trade.
};
inline constexpr std::array kRules{Rule::LatestFinish, Rule::LatestStart,  Rule::MostWorkAhead,
                                   Rule::WindowMiddle, Rule::CycleByCycle, Rule::ChainByChain};

/// The tasks by the rule, each shifted at random by up to the fraction `noise` of the rule's range.
std::vector<int> priorityList(const ModeTable& modes, Rule rule, double noise, Random& random);

/// The tasks by ascending key, as far as their predecessors allow.
std::vector<int> listByKeys(const Precedence& precedence, std::vector<double> keys);

/// The tasks by start. One with mode -1 has no start and follows its predecessors.
std::vector<int> listByStart(const Precedence& precedence, const Schedule& schedule);

}  // namespace crewline::engine::heuristic
