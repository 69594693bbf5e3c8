#pragma once

#include <map>
#include <optional>
#include <string>

#include "crewline/result.hpp"

namespace crewline::app {

/// What others have shown about a file's optimum.
struct Known {
  bool infeasible = false;
  std::optional<Amount> lower;
  std::optional<Amount> upper;

  /// Whether the two cannot both be right.
  [[nodiscard]] bool contradicts(const Result& result) const;
};

/// A table with the columns file, lower and upper. A bound may be empty or "infeasible".
class KnownBounds {
 public:
  KnownBounds() = default;
  /// Throws InputError, naming the line.
  explicit KnownBounds(const std::string& path);

  /// The row whose file is the longest ending of this one's full path.
  [[nodiscard]] std::optional<Known> find(const std::string& path) const;

 private:
  std::map<std::string, Known> rows_;
};

}  // namespace crewline::app
