#pragma once

#include <array>

#include "formats/plan/xml_document.hpp"

namespace crewline::formats::planner::mspdi {

// The values of DurationFormat and LagFormat that Crewline writes.
constexpr int kWorkingHours = 5;
constexpr int kElapsedHours = 6;
constexpr int kElapsedDays = 8;

/// By the Type of a PredecessorLink.
inline constexpr std::array<LinkType, 4> kLinkTypes{LinkType::FinishFinish, LinkType::FinishStart,
                                                    LinkType::StartFinish, LinkType::StartStart};

/// By ConstraintType.
enum ConstraintCode {
  kAsSoonAsPossible,
  kAsLateAsPossible,
  kMustStartOn,
  kMustFinishOn,
  kStartNoEarlierThan,
  kStartNoLaterThan,
  kFinishNoEarlierThan,
  kFinishNoLaterThan,
};

/// The Type of an assignment's TimephasedData that holds its remaining work.
constexpr int kRemainingWork = 1;
constexpr int kContoured = 8;

}  // namespace crewline::formats::planner::mspdi
