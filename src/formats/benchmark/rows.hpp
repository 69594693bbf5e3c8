#pragma once

#include <string>
#include <vector>

#include "formats/benchmark/job_list.hpp"
#include "formats/benchmark/scanner.hpp"

/// The rows that PSPLIB and ProGen/max files have in common.
namespace crewline::formats::benchmark {

/// Reads a duration and a demand for each resource, up to the end of the line.
JobMode readModeRow(Scanner& scanner, std::size_t resources);

/// Reads a line of capacities.
std::vector<Amount> readCapacityRow(Scanner& scanner, std::size_t resources);

/// Reads the number of successors and that many job numbers.
std::vector<Arc> readSuccessors(Scanner& scanner, std::int64_t firstJob, std::int64_t lastJob);

/// Each number after a separator, right-aligned to `width`.
std::string columns(const std::vector<std::int64_t>& numbers, char separator, int width = 0);

std::vector<std::int64_t> successorNumbers(const Job& job);

}  // namespace crewline::formats::benchmark
