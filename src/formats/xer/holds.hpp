#pragma once

#include "formats/plan/hold_mark.hpp"
#include "formats/xer/document.hpp"

/// Holds are marked in a text user field of the activity.
namespace crewline::formats::planner::xer {

/// Gives each held activity back the fields that it had, and removes all marks.
void liftHolds(Document& document);

class HoldWriter {
 public:
  explicit HoldWriter(Document& document) : document_(document) {}

  /// Sets these columns of a TASK row, and marks those that this changes.
  void hold(const Row& task, const std::vector<std::pair<std::string, std::string>>& values);

 private:
  Document& document_;
  std::string typeId_;
};

}  // namespace crewline::formats::planner::xer
