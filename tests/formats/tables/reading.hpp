#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "crewline/files.hpp"
#include "crewline/project.hpp"

namespace crewline::test {

/// A project as it was read, with its warnings one to a line.
struct Reading {
  Project project;
  std::string warnings;

  [[nodiscard]] const Task& task(const std::string& id) const;
  /// The duration of a task's first mode.
  [[nodiscard]] double hours(const std::string& id) const;
  /// What a task's first mode needs, in the planner's units.
  [[nodiscard]] std::map<std::string, double> crew(const std::string& id) const;
  /// As "1 FS 2 +3; 2 SS 3", with lags in periods.
  [[nodiscard]] std::string links() const;
  /// As "2<1 3<1": each task or group that has one above it.
  [[nodiscard]] std::string outline() const;
  [[nodiscard]] std::string date(Time time) const;
};

Reading readTable(const std::string& bytes, ReadOptions options = {},
                  const std::string& name = "t.csv");

/// The message of the InputError that reading throws; empty if there is none.
std::string refusalOf(const std::string& bytes, const ReadOptions& options = {},
                      const std::string& name = "t.csv");

using Parts = std::map<std::string, std::string>;
/// A zip archive whose parts are stored as they are.
std::string zipped(const Parts& parts);

::testing::AssertionResult mentions(const std::string& text, const std::string& part);

}  // namespace crewline::test
