#pragma once

#include "formats/mspdi/plan_reader.hpp"
#include "formats/plan/placement.hpp"

namespace crewline::formats::planner::mspdi {

/// Puts the dates into the document that `reading` came from, and holds each delayed task so that
/// recalculation keeps it: by a constraint if it has none, else as manually scheduled.
void writeBack(const XmlDocument& document, const Reading& reading, const NewDates& dates,
               Notes& notes);

}  // namespace crewline::formats::planner::mspdi
