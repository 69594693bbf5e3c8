#include "solve/allowance.hpp"

#include <algorithm>

#include "solve/run_engine.hpp"

namespace crewline::engine {

Allowance::Allowance(const Options& options, const Stopwatch& stopwatch)
    : stopwatch_(stopwatch),
      onProgress_(options.onProgress),
      timeLimit_(options.timeLimit),
      work_(options.workLimit) {}

double Allowance::left() const {
  return std::max(0.0, work_.value_or(timeLimit_ - stopwatch_.seconds()));
}

bool Allowance::over() const {
  return stopped_ || left() <= 0 || stopwatch_.seconds() >= timeLimit_;
}

void Allowance::limitTo(double most) {
  if (work_) {
    work_ = std::min(*work_, most);
  } else {
    timeLimit_ = std::min(timeLimit_, stopwatch_.seconds() + most);
  }
}

Result Allowance::search(const Project& project, Options options, double slice,
                         crewline::Amount provenBound) {
  return run(project, std::move(options), slice, provenBound, false);
}

Status Allowance::decide(const Project& project, Options options, double slice) {
  const Status status = run(project, std::move(options), slice, 0, true).status;
  return status == Status::Optimal ? Status::Feasible : status;
}

Result Allowance::run(const Project& project, Options options, double slice,
                      crewline::Amount provenBound, bool untilFirstSchedule) {
  options.timeLimit = work_ ? timeLimit_ : std::min(timeLimit_, stopwatch_.seconds() + slice);
  options.workLimit = work_ ? std::optional(std::min(*work_, slice)) : std::nullopt;
  options.onProgress = [&](const Progress& progress) {
    stopped_ = stopped_ || (onProgress_ && !onProgress_({.seconds = progress.seconds}));
    return !stopped_ && !(untilFirstSchedule && progress.objective);
  };
  Result result = runEngine(project, options, stopwatch_, provenBound);
  if (!work_) return result;

  // When a stop reaches the engine is a matter of chance, so a search that may have been stopped is
  // charged only for setting up.
  constexpr double kWorkPerSearch = 1e-3;
  constexpr double kWorkPerTask = 1e-5;
  *work_ -= kWorkPerSearch + kWorkPerTask * static_cast<double>(project.tasks.size());
  if (!untilFirstSchedule || !result.objective) *work_ -= result.stats.at("work");
  return result;
}

}  // namespace crewline::engine
