#pragma once

#include "crewline/solve.hpp"
#include "solve/stopwatch.hpp"

namespace crewline::engine {

/// Shares one call's limits among many searches. Effort is counted work if the options limit that,
/// so that the sharing repeats exactly, and seconds otherwise. The time limit holds either way.
class Allowance {
 public:
  /// It keeps the options' limits and their progress callback, which is told only the time.
  Allowance(const Options& options, const Stopwatch& stopwatch);

  [[nodiscard]] bool countsWork() const { return work_.has_value(); }
  [[nodiscard]] double left() const;
  /// None is left, or the progress callback asked to stop.
  [[nodiscard]] bool over() const;
  [[nodiscard]] bool stopped() const { return stopped_; }
  /// Gives up whatever is left beyond `most`.
  void limitTo(double most);

  /// One search by `runEngine`, with at most `slice` in place of the options' own limits.
  Result search(const Project& project, Options options, double slice,
                crewline::Amount provenBound = 0);
  /// Whether the project has a schedule: Feasible, Infeasible or Unknown.
  Status decide(const Project& project, Options options, double slice);

 private:
  Result run(const Project& project, Options options, double slice, crewline::Amount provenBound,
             bool untilFirstSchedule);

  const Stopwatch& stopwatch_;
  std::function<bool(const Progress&)> onProgress_;
  double timeLimit_;
  std::optional<double> work_;
  bool stopped_ = false;
};

}  // namespace crewline::engine
