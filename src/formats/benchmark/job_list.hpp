#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "crewline/files.hpp"

namespace crewline::formats::benchmark {

// Far above any published set; they bound what a short file can make a reader allocate.
constexpr std::int64_t kMostJobs = 1'000'000;
constexpr std::int64_t kMostResources = 10'000;

struct JobMode {
  Time duration = 0;
  std::vector<Amount> demands;  ///< One for each of the network's capacities.
};

struct Arc {
  std::int64_t to = 0;  ///< A job's number.
  Time lag = 0;
};

struct Job {
  std::vector<JobMode> modes;
  std::vector<Arc> successors;
};

/// What a file format can say, and how it counts.
struct Dialect {
  std::string_view extension;
  bool modes = false;
  bool nonrenewables = false;
  /// Arcs go from start to start with a lag, and jobs count from 0. Otherwise arcs go from finish
  /// to start, and jobs count from 1.
  bool lags = false;

  [[nodiscard]] std::int64_t firstNumber() const { return lags ? 0 : 1; }
};

/// What all the benchmark formats hold: numbered jobs, of which the first and last are dummies.
struct JobList {
  std::vector<Job> jobs;
  std::vector<Amount> capacities;  ///< The renewable resources come first.
  std::size_t renewables = 0;
};

/// Task ids are job numbers; resources are R1, R2, ... and N1, N2, ... Throws InputError, naming
/// `path`, for too many links or demands.
Project projectOf(const JobList& list, const Dialect& dialect, const std::string& path);

/// Numbers the tasks and adds dummies, unless the project has both already.
/// Throws UnsupportedError, naming the feature, if the dialect cannot hold the project.
JobList jobListOf(const Project& project, const Dialect& dialect, const WarningHandler& warn);

}  // namespace crewline::formats::benchmark
