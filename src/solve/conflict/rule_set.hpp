#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "crewline/result.hpp"
#include "solve/pins.hpp"

namespace crewline::engine::conflict {

/// The kinds of rule that can be dropped, in the order in which the search tries to. The comments
/// say what a rule's index counts.
enum class Kind : std::uint8_t {
  Capacity,  ///< Resources, renewable or not.
  Horizon,
  Deadline,  ///< Tasks.
  Pin,       ///< Pins.
  Now,
  Release,           ///< Tasks.
  MaxLag,            ///< Links.
  Link,              ///< Links: their least lag.
  ResourceCalendar,  ///< Resources.
  TaskCalendar,      ///< Tasks.
  Task,              ///< Tasks: that they are done at all.
};
constexpr std::size_t kKinds = static_cast<std::size_t>(Kind::Task) + 1;

/// Some of a project's rules: for each kind, ascending indices.
struct RuleSet {
  std::array<std::vector<int>, kKinds> indices;

  std::vector<int>& operator[](Kind kind) { return indices[static_cast<std::size_t>(kind)]; }
  const std::vector<int>& operator[](Kind kind) const {
    return indices[static_cast<std::size_t>(kind)];
  }
};

/// A valid project with its pins, taken apart into rules.
class RuleBook {
 public:
  RuleBook(const Project& source, const Pins& replanning);

  [[nodiscard]] RuleSet everything() const;
  /// The tasks that a rule names.
  [[nodiscard]] std::vector<int> tasksOf(Kind kind, int index) const;
  /// The rules on these tasks alone, and those that name no task.
  [[nodiscard]] RuleSet within(RuleSet rules, std::vector<int> tasks) const;
  /// The project that has only these rules. They must name only tasks among them.
  [[nodiscard]] Project projectOf(const RuleSet& rules) const;

  const Project& project;
  const Pins& pins;

 private:
  void addTasks(const RuleSet& rules, Project& relaxed) const;
  void addLinks(const RuleSet& rules, Project& relaxed) const;
  [[nodiscard]] Pins pinsOf(const RuleSet& rules) const;

  std::vector<std::array<int, 2>> linkEnds_;
};

}  // namespace crewline::engine::conflict
