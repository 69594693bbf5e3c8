#pragma once

#include <gtest/gtest.h>

#include <fstream>
#include <string>
#include <vector>

#include "crewline/solve.hpp"
#include "support/random_project.hpp"
#include "support/temporary_folder.hpp"

namespace crewline::test {

/// A tiny project with any of the features that a proof covers.
inline Project provableProject(std::uint64_t seed) {
  const auto has = [bits = (seed + 1) * 0x9E3779B97F4A7C15](int bit) {
    return (bits >> (63 - bit)) % 2 == 1;
  };
  Features features;
  features.linkTypes = features.lags = features.negativeLags = true;
  features.noHorizon = has(0);
  features.budgets = has(1) && has(2);
  features.maxLags = has(3);
  features.cycles = has(4);
  features.releases = has(5);
  features.deadlines = has(6);
  features.zeroDurations = has(7);
  features.zeroAmounts = has(8);
  return randomProject(seed, features);
}

/// A folder with the two files of one proof.
class ProofFiles : public testing::Test {
 protected:
  using Lines = std::vector<std::string>;

  Result prove(const Project& project, Options options = {.threads = 1}) {
    options.proof = folder_.path("p");
    options.explainConflict = false;
    return solve(project, options);
  }

  Lines linesOf(const std::string& name) {
    Lines lines;
    std::ifstream file(folder_.native(name));
    for (std::string line; std::getline(file, line);) lines.push_back(line);
    return lines;
  }

  TemporaryFolder folder_;
};

}  // namespace crewline::test
