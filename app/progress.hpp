#pragma once

#include <chrono>

#include "crewline/solve.hpp"

namespace crewline::app {

class Timer {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Watches a search: keeps one line on a terminal up to date, and passes on requests to stop.
class ProgressLine {
 public:
  ProgressLine(const Project& project, bool quiet);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// For `Options::onProgress`.
  bool operator()(const Progress& progress);

 private:
  const Project& project_;
  bool visible_;
  double lastDrawn_ = -1;
};

}  // namespace crewline::app
