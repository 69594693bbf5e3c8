#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "commands.hpp"
#include "console.hpp"
#include "crewline/crewline.hpp"
#include "options.hpp"
#include "progress.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace crewline::app {
namespace {

/// What is left of the time limit once the project is read and room is kept for the outputs.
double secondsForSearch(double limit, const Timer& timer, const Arguments& arguments,
                        const Project& project, Content content) {
  double writing = secondsToWrite(".json", project, content);
  for (const std::string& path : arguments.outputs)
    writing += secondsToWrite(path, project, content);
  if (arguments.annotated) writing += secondsToWrite(".xlsx", project, content);
  const double left = std::max(0.0, limit - timer.seconds());
  // These are estimates for a slow machine, so the search always gets something.
  return std::max(left - writing, left / 5);
}

void readReplanning(Options& options, const Arguments& arguments, const Project& project) {
  if (!arguments.startFrom) {
    if (arguments.pinned.empty() && !arguments.pinBefore) return;
    throw InputError("--pin and --pin-before need an earlier result; give it with --start-from");
  }
  options.startFrom = readResult(*arguments.startFrom, project.timeline).tasks;
  if (options.startFrom.empty()) throw InputError(*arguments.startFrom + ": holds no schedule");
  options.pinned = arguments.pinned;
  if (arguments.pinBefore) {
    options.pinBefore = timeOf("--pin-before", *arguments.pinBefore, project, startFrom);
  }
}

/// Searches for the time that is left, under a progress line and until a signal asks to stop.
template <typename Search>
auto watched(Options& options, const Timer& timer, const Arguments& arguments,
             const Project& project, Content content, Search search) {
  catchStopSignals();
  ProgressLine progress(project, arguments.quiet);
  options.onProgress = std::ref(progress);
  options.timeLimit = secondsForSearch(options.timeLimit, timer, arguments, project, content);
  return search();
}

Exit exitFor(Status status) {
  if (status == Status::Infeasible) return Exit::Infeasible;
  return status == Status::Unknown ? Exit::NoSchedule : Exit::Success;
}

/// Files come first and each gets its try, so that one failure loses no more than it must.
template <typename Answer>
Exit deliver(const Arguments& arguments, const Project& project, const Answer& answer) {
  const Exit verdict = exitFor(answer.status);
  const WarningHandler warn = warningsOf(arguments);
  bool failed = false;
  const auto attempt = [&](const auto& save) {
    try {
      save();
    } catch (const Error& error) {
      // Most formats have no way to say that there is no schedule.
      const bool expected =
          verdict != Exit::Success && dynamic_cast<const InputError*>(&error) != nullptr;
      tell(std::string(expected ? "warning: " : "error: ") + error.what());
      failed = failed || !expected;
    }
  };
  for (const std::string& path : arguments.outputs)
    attempt([&] { write(path, project, answer, warn); });
  if constexpr (std::is_same_v<Answer, Result>) {
    if (arguments.annotated)
      attempt([&] { writeAnnotated(*arguments.annotated, project, answer); });
  }
  print(arguments.json ? serialize(".json", project, answer) : summaryOf(project, answer));
  return failed ? Exit::BadInput : verdict;
}

}  // namespace

Exit solveCommand(const Arguments& arguments) {
  const Timer timer;
  Options options = searchOptionsOf(arguments);
  const Project project = namedProject(arguments.project, readOptionsOf(arguments));
  for (const std::string& path : arguments.outputs) requireWritable(path, project, Content::Result);
  if (arguments.annotated) requireAnnotatable(*arguments.annotated, project);
  readReplanning(options, arguments, project);
  const auto search = [&] { return solve(project, options); };
  return deliver(arguments, project,
                 watched(options, timer, arguments, project, Content::Result, search));
}

Exit tradeoffCommand(const Arguments& arguments) {
  const Timer timer;
  Options limits = searchOptionsOf(arguments);
  const Project project = namedProject(arguments.project, readOptionsOf(arguments));
  for (const std::string& path : arguments.outputs) {
    requireWritable(path, project, Content::Tradeoff);
  }
  TradeoffOptions options = curveOptionsOf(arguments, project, std::move(limits));
  readReplanning(options.solve, arguments, project);
  const auto search = [&] { return tradeoff(project, options); };
  return deliver(arguments, project,
                 watched(options.solve, timer, arguments, project, Content::Tradeoff, search));
}

Exit bottlenecksCommand(const Arguments& arguments) {
  const Timer timer;
  Options options = searchOptionsOf(arguments);
  const Project project = namedProject(arguments.project, readOptionsOf(arguments));
  const Bottlenecks ranking = watched(options, timer, arguments, project, Content::Result,
                                      [&] { return bottlenecks(project, options); });
  print(arguments.json ? serializeBottlenecks(project, ranking) : summaryOf(project, ranking));
  return exitFor(ranking.base.status);
}

}  // namespace crewline::app
