#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "crewline/solve.hpp"
#include "instance/engine.hpp"
#include "support/oracle.hpp"
#include "support/random_project.hpp"

namespace crewline::test {

/// Calls the test with `count` seeds, and stops at the first that fails, which it names. In the
/// environment, CREWLINE_SEEDS multiplies the count and CREWLINE_FIRST_SEED moves the range.
void forEachSeed(int count, const std::function<void(std::uint64_t seed)>& test);

/// The project as a JSON file, for the message of a failure.
std::string projectText(const Project& project);

enum class Demand {
  Proof,      ///< Optimal or infeasible, as the enumeration finds.
  Soundness,  ///< Nothing that the enumeration contradicts.
};

/// Compares a result with the optimum, and checks its schedule period by period.
::testing::AssertionResult matchesOptimum(const Project& project, const Result& result,
                                          const std::optional<Optimum>& optimum,
                                          Demand demand = Demand::Proof);

/// Solves the project, without explaining conflicts, and compares with enumeration. Threads left at
/// 0 mean 1. An UnsupportedError passes through.
::testing::AssertionResult agreesWithOracle(const Project& project, Options options,
                                            Demand demand = Demand::Proof);

/// The same for `count` random projects, as one assertion.
void expectAgreement(int count, const Features& features, const Options& options,
                     Demand demand = Demand::Proof);

using EngineFactory = std::function<engine::Engine(const engine::Instance&, Settings&)>;

/// Runs the engine on the compiled project, with the enumeration's schedule as the witness that no
/// step may exclude, and compares. Of the options it reads the settings, threads, seed and work
/// limit, which is 10 if absent.
::testing::AssertionResult keepsWitness(const EngineFactory& factory, const Project& project,
                                        const Options& options = {}, Demand demand = Demand::Proof);

/// A valid schedule of the project, in the terms of an instance compiled with TimeScale::Keep.
engine::Schedule compiledSchedule(const engine::Instance& instance,
                                  const std::vector<ScheduledTask>& tasks);

}  // namespace crewline::test
