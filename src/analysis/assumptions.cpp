#include "analysis/assumptions.hpp"

#include <algorithm>

namespace crewline {

std::vector<std::string> assumptionsOf(const Project& project) {
  const ReadRecord& reading = project.reading;
  // The wording is that of the console, so that one can be searched for in the other.
  std::vector<std::string> lines = reading.warnings;
  if (!reading.columns.empty() && std::ranges::find(lines, reading.columns) == lines.end()) {
    lines.insert(lines.begin(), reading.columns);
  }
  return lines;
}

}  // namespace crewline
