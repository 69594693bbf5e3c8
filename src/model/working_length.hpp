#pragma once

#include <string>

#include "crewline/project.hpp"
#include "model/working_time.hpp"

namespace crewline {

/// `workingLengthOf` for many spans of one project, which must outlive it.
class WorkingLengths {
 public:
  explicit WorkingLengths(const Project& project);

  [[nodiscard]] std::string of(Time begin, Time end) const;

 private:
  const Project& project_;
  WorkingTime open_;
  Time day_ = 0;  // Its usual working periods; 0 if there is no such thing.
};

}  // namespace crewline
