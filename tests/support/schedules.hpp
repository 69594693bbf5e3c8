#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crewline/result.hpp"

namespace crewline::test {

Task simpleTask(const std::string& id, Time duration,
                const std::map<std::string, std::vector<Amount>>& demands = {});

/// A feasible result with every task in its first mode, at the given starts.
Result startingAt(const Project& project, const std::vector<Time>& starts);

/// The result with one task at another start; nothing if its working time forbids that start.
std::optional<Result> withStart(const Project& project, Result result, int task, Time start);

/// Whether `changed` passes the verifier, and neither finishes later than `original` nor has a
/// higher peak of a resource that the objective pays for.
bool isAsGood(const Project& project, const Result& changed, const Result& original);

struct Solved {
  Project project;
  Result result;
};

/// A tiny project with every feature mixed in, and a schedule with gaps. Nothing if it has none.
std::optional<Solved> randomSchedule(std::uint64_t seed);

}  // namespace crewline::test
