#pragma once

#include "formats/plan/placement.hpp"
#include "formats/xer/plan_reader.hpp"

namespace crewline::formats::planner::xer {

/// Puts the dates into the document that `reading` came from, and holds each delayed activity so
/// that rescheduling keeps it: by a constraint if it has none, else by a link.
void writeBack(Document& document, const Reading& reading, const NewDates& dates, Notes& notes);

}  // namespace crewline::formats::planner::xer
