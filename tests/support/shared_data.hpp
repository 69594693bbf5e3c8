#pragma once

#include <gtest/gtest.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crewline/result.hpp"

/// Skips the test, with a notice, where the public data is not beside the project.
#define SKIP_WITHOUT_SHARED_DATA() \
  if (!::crewline::test::hasSharedData()) GTEST_SKIP() << "../shared/data is absent"

namespace crewline::test {

bool hasSharedData();
/// The path of a file such as "j30/j301_1.sm".
std::string sharedFile(const std::string& name);
/// The sorted names, in that form, of the files in a set such as "j30".
std::vector<std::string> sharedSet(const std::string& set);

/// What is known of one file's optimum.
struct KnownBounds {
  bool infeasible = false;
  std::optional<Amount> lower;
  std::optional<Amount> upper;  ///< The objective of a known schedule.
};

/// The rows of bounds.csv, by file name.
const std::map<std::string, KnownBounds>& knownBounds();
/// Fails if the result's status, objective or bound contradicts bounds.csv.
::testing::AssertionResult agreesWithKnownBounds(const std::string& name, const Result& result);

}  // namespace crewline::test
