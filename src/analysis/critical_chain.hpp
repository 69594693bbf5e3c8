#pragma once

#include <vector>

#include "analysis/timetable.hpp"

namespace crewline {

/// What stops a task from taking the previous start that its calendar allows.
enum class Restraint {
  Nothing,
  FirstStart,  ///< There is no earlier one.
  Release,
  LongerEarlier,  ///< It would take so much longer that it finished too late.
  Shortage,       ///< A resource has too little capacity then.
  Link,           ///< A link with the task before it in the chain.
  Handover,       ///< The task before it in the chain holds a resource that it needs.
};

struct ChainStep {
  int task = 0;
  Restraint restraint = Restraint::Nothing;
  int subject = 0;  ///< The link for `Link`; the resource for `Shortage` and `Handover`.
  bool operator==(const ChainStep&) const = default;
};

/// Tasks that each hold back the next, up to one that ends the schedule. The first is held by
/// something other than a task if any such chain exists; otherwise the chain is the one found to
/// reach furthest back. Among several, tasks with less float are tried first.
std::vector<ChainStep> criticalChain(const Timetable& timetable, const std::vector<Time>& floats);

}  // namespace crewline
