#include "solve/stage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <thread>
#include <utility>

#include "crewline/errors.hpp"
#include "engines/branch_bound/branch_bound.hpp"
#include "engines/branch_price/branch_price.hpp"
#include "engines/branch_price_cut/branch_price_cut.hpp"
#include "engines/branch_price_cut/sweep/shift_levelling.hpp"
#include "engines/heuristic/heuristic_engine.hpp"
#include "instance/reduction.hpp"
#include "model/settings.hpp"
#include "model/spelling.hpp"
#include "solve/phases.hpp"
#include "solve/portfolio.hpp"
#include "system/threads.hpp"

namespace crewline::engine {
namespace {

struct NamedEngine {
  const char* name;
  Engine (*prepare)(const Instance&, Settings&);
};

Engine heuristicWithSweep(const Instance& /*instance*/, Settings& /*settings*/) {
  return inPhases(heuristicEngine(shiftLevellingWorker));
}

constexpr std::array kEngines{NamedEngine{"auto", autoEngine},
                              NamedEngine{"heuristic", heuristicWithSweep},
                              NamedEngine{"branch-price", branchPriceEngine},
                              NamedEngine{"branch-price-cut", branchPriceCutEngine},
                              NamedEngine{"branch-bound", branchBoundEngine}};

Engine prepareEngine(const Instance& instance, const Options& options) {
  std::vector<std::string> names;
  for (const NamedEngine& candidate : kEngines) {
    names.emplace_back(candidate.name);
    if (options.engine != candidate.name) continue;
    if (instance.goal == Goal::Deviation && !isGeneral(options))
      refuse(options.engine, "the lateness objective");
    if (!instance.hammocks.empty() && !isGeneral(options))
      refuse(options.engine, "a hammock that competes for a resource");
    Settings settings("engine " + options.engine, options.settings);
    Engine engine = candidate.prepare(instance, settings);
    settings.rejectUnknown();
    return engine;
  }
  throw InputError(fmt::format(R"(unknown engine "{}" (known: {}){})", options.engine,
                               fmt::join(names, ", "), suggestion(options.engine, names)));
}

/// Runs the engine on its own thread, so that this one can watch the clock and report progress.
class Supervisor {
 public:
  Supervisor(const Stage& stage, const Reduction& reduction, const Stopwatch& stopwatch)
      : stage_(stage), reduction_(reduction), stopwatch_(stopwatch) {}

  void noteChange() { signal(changed_); }

  void run(const Engine& engine, Search& search) {
    inParallel(search, 2, [&](int role) {
      if (role == 0) return watch(search);
      try {
        engine(search);
      } catch (...) {
        signal(done_);
        throw;
      }
      signal(done_);
    });
  }

 private:
  void signal(bool& flag) {
    const std::lock_guard lock(mutex_);
    flag = true;
    if (done_ || stage_.onProgress) wake_.notify_one();
  }

  void watch(Search& search) {
    constexpr double kReportInterval = 0.1;
    constexpr double kShortestNap = 0.01;
    constexpr double kNotesOfTime = 100;
    const double began = stopwatch_.seconds();
    double reported = began;
    for (bool done = false; !done;) {
      const double limit = search.best() == kNoCost ? stage_.timeLimit : stage_.enoughTime;
      const double left = limit - stopwatch_.seconds();
      if (left <= 0) search.stop();
      const double span = std::max(limit - began, kShortestNap);
      search.noteTime(std::min(1.0, (stopwatch_.seconds() - began) / span));
      const double interval = std::clamp(span / kNotesOfTime, kShortestNap, kReportInterval);
      const std::chrono::duration<double> nap(left > 0 ? std::min(left, interval)
                                                       : kReportInterval);
      {
        std::unique_lock lock(mutex_);
        wake_.wait_for(lock, nap, [this] { return done_ || (changed_ && stage_.onProgress); });
        done = done_;
        const bool due = stopwatch_.seconds() >= reported + kReportInterval;
        if (!std::exchange(changed_, false) && !done && !due) continue;
      }
      reported = stopwatch_.seconds();
      const Cost bound = reduction_.restore(search.bound());
      if (stage_.onProgress && !stage_.onProgress(reduction_.restore(search.best()), bound))
        search.stop();
    }
  }

  const Stage& stage_;
  const Reduction& reduction_;
  const Stopwatch& stopwatch_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool changed_ = false;
  bool done_ = false;
};

}  // namespace

bool isGeneral(const Options& options) {
  return options.engine == "auto" || options.engine == "heuristic";
}

Search::Setup setupOf(const Options& options) {
  constexpr int kMostThreads = 1024;
  constexpr double kEndlessWork = 1e9;
  if (!(options.timeLimit >= 0)) throw InputError("the time limit must be 0 seconds or more");
  if (!(options.workLimit.value_or(0) >= 0)) throw InputError("the work limit must be 0 or more");
  if (options.threads < 0 || options.threads > kMostThreads) {
    throw InputError(fmt::format("threads must be from 1 to {}, or 0 for all cores", kMostThreads));
  }
  const double work = std::min(options.workLimit.value_or(kEndlessWork), kEndlessWork);
  return {.threads = options.threads == 0 ? system::usableCores() : options.threads,
          .seed = options.seed,
          .workLimit = static_cast<Work>(work * kWorkPerSecond)};
}

Outcome runStage(Stage stage, const Options& options, const Stopwatch& stopwatch) {
  const bool full = isGeneral(options) || stage.instance.goal == Goal::ResourceCost;
  const Reduction reduction(stage.instance,
                            full ? Reduction::Extent::Full : Reduction::Extent::Unit);
  const Engine engine = prepareEngine(reduction.instance(), options);
  Supervisor supervisor(stage, reduction, stopwatch);
  Outcome outcome;
  std::once_flag firstSchedule;
  const Search* running = nullptr;
  stage.setup.onChange = [&] {
    if (running->best() != kNoCost) {
      std::call_once(firstSchedule, [&] { outcome.firstScheduleSeconds = stopwatch.seconds(); });
    }
    supervisor.noteChange();
  };
  if (stage.setup.hint) stage.setup.hint = reduction.reduce(*std::move(stage.setup.hint));
  Search search(reduction.instance(), stage.setup);
  running = &search;

  search.raiseBound(reduction.reduce(stage.bound));
  if (stage.incumbent) {
    const Schedule known = reduction.reduce(*stage.incumbent);
    if (isFeasible(search.instance(), known)) search.offer(known);
  }
  supervisor.run(engine, search);

  if (const auto best = search.bestSchedule()) outcome.schedule = reduction.restore(*best);
  outcome.bound = reduction.restore(search.bound());
  outcome.findings = search.findings;
  outcome.findings.byRule = reduction.restore(search.findings.byRule);
  outcome.findings.explained = reduction.restore(search.findings.explained);
  outcome.stats = search.stats();
  outcome.spent = search.spent();
  return outcome;
}

}  // namespace crewline::engine
