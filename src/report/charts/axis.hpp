#pragma once

#include <string>
#include <vector>

#include "crewline/project.hpp"

namespace crewline::report {

/// Maps the values from `least` to `most` onto the coordinates from `first` to `last`.
struct Scale {
  double least = 0;
  double most = 1;
  double first = 0;
  double last = 1;

  [[nodiscard]] double at(double value) const {
    return first + (value - least) / (most - least) * (last - first);
  }
  [[nodiscard]] double at(std::int64_t value) const { return at(static_cast<double>(value)); }
};

struct Tick {
  double at = 0;  ///< A coordinate.
  std::string label;
};

/// Round whole numbers, at least `spacing` apart.
std::vector<Tick> numberTicks(const Scale& scale, double spacing);
/// Round dates for a scale of periods, or round periods if the project has no timeline.
std::vector<Tick> timeTicks(const Project& project, const Scale& scale);

}  // namespace crewline::report
