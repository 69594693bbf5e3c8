#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "arguments.hpp"
#include "crewline/files.hpp"

namespace crewline::app {

/// Flags of the command line with their values; a switch has an empty one.
using Flags = std::vector<std::pair<std::string, std::string>>;

/// A file that the page was given, and how it is to be read.
struct PlanFile {
  int id = 0;
  std::string name;   ///< Without a folder.
  std::string typed;  ///< What a command calls it.
  std::shared_ptr<const std::string> bytes;
  Flags flags;

  /// The page goes through the command line's own parser, so that a command can repeat what it
  /// does. Throws InputError for a flag that the page has no use for, as all that name a path are.
  [[nodiscard]] Arguments argumentsFor(const std::string& command, const Flags& more) const;
  /// The same as one would type it.
  [[nodiscard]] std::string commandFor(const std::string& command, const Flags& more) const;
  [[nodiscard]] Project read(const Arguments& arguments) const;
};

}  // namespace crewline::app
