#include "solve/run_engine.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <thread>

#include "crewline/errors.hpp"
#include "engines/branch_bound/branch_bound.hpp"
#include "engines/branch_price/branch_price.hpp"
#include "engines/branch_price_cut/branch_price_cut.hpp"
#include "engines/branch_price_cut/sweep/shift_levelling.hpp"
#include "engines/heuristic/heuristic_engine.hpp"
#include "instance/compile.hpp"
#include "instance/presolve.hpp"
#include "model/settings.hpp"
#include "model/spelling.hpp"
#include "solve/phases.hpp"
#include "solve/portfolio.hpp"
#include "solve/translate.hpp"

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
    Settings settings("engine " + options.engine, options.settings);
    Engine engine = candidate.prepare(instance, settings);
    settings.rejectUnknown();
    return engine;
  }
  throw InputError(fmt::format(R"(unknown engine "{}" (known: {}){})", options.engine,
                               fmt::join(names, ", "), suggestion(options.engine, names)));
}

/// A batch job or container may be given fewer cores than the machine has.
int usableCores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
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
  return {.threads = options.threads == 0 ? usableCores() : options.threads,
          .seed = options.seed,
          .workLimit = static_cast<Work>(work * kWorkPerSecond)};
}

/// Runs the engine on its own thread, so that this one can watch the clock and report progress.
class Supervisor {
 public:
  Supervisor(const Options& options, const Reduction& reduction, const Stopwatch& stopwatch)
      : options_(options), reduction_(reduction), stopwatch_(stopwatch) {}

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
    if (done_ || options_.onProgress) wake_.notify_one();
  }

  void watch(Search& search) {
    constexpr double kReportInterval = 0.1;
    for (bool done = false; !done;) {
      const double left = options_.timeLimit - stopwatch_.seconds();
      if (left <= 0) search.stop();
      const std::chrono::duration<double> nap(left > 0 ? std::min(left, kReportInterval)
                                                       : kReportInterval);
      {
        std::unique_lock lock(mutex_);
        wake_.wait_for(lock, nap, [this] { return done_ || (changed_ && options_.onProgress); });
        changed_ = false;
        done = done_;
      }
      if (options_.onProgress && !options_.onProgress(progressOf(search))) search.stop();
    }
  }

  [[nodiscard]] Progress progressOf(const Search& search) const {
    const Cost bound = search.bound();
    const Cost best = search.best();
    Progress progress{.seconds = stopwatch_.seconds()};
    if (bound != kNoCost) progress.bound = projectValueOf(reduction_, bound);
    if (best != kNoCost) progress.objective = projectValueOf(reduction_, best);
    return progress;
  }

  const Options& options_;
  const Reduction& reduction_;
  const Stopwatch& stopwatch_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool changed_ = false;
  bool done_ = false;
};

}  // namespace

Result runEngine(const Project& project, const Options& options, const Stopwatch& stopwatch,
                 crewline::Amount provenBound) {
  Search::Setup setup = setupOf(options);
  // The papers' engines keep to the time and the amounts that their counters are given in.
  const bool general = options.engine == "auto" || options.engine == "heuristic";
  // The reduction finds a makespan project's unit itself, once the pauses are cut out.
  const bool scalesLater = general && project.objective == Objective::Makespan;
  Instance instance = compile(project, scalesLater ? TimeScale::Keep : TimeScale::Coarsen);
  if (options.engine == "auto") {
    presolve(instance,
             options.startFrom.empty() ? Presolve::KeepAnOptimum : Presolve::KeepSchedules);
  }
  const Reduction reduction(instance, general ? Reduction::Extent::Full : Reduction::Extent::None);
  const Engine engine = prepareEngine(reduction.instance(), options);

  Supervisor supervisor(options, reduction, stopwatch);
  double firstScheduleSeconds = -1;
  std::once_flag firstSchedule;
  const Search* running = nullptr;
  setup.onChange = [&] {
    if (running->best() != kNoCost) {
      std::call_once(firstSchedule, [&] { firstScheduleSeconds = stopwatch.seconds(); });
    }
    supervisor.noteChange();
  };
  if (!options.startFrom.empty())
    setup.hint = reduction.reduce(scheduleOf(project, instance, options.startFrom));
  Search search(reduction.instance(), std::move(setup));
  running = &search;

  search.raiseBound(searchValueOf(reduction, provenBound));
  if (const auto& hint = search.setup().hint) {
    const auto known = [](Placement placement) { return placement.mode >= 0; };
    if (std::all_of(hint->begin(), hint->end(), known) && isFeasible(search.instance(), *hint)) {
      search.offer(*hint);
    }
  }
  if (instance.tasks.empty()) search.offer({});
  supervisor.run(engine, search);

  Result result = verifiedResult(project, reduction, search);
  result.engine = options.engine;
  if (firstScheduleSeconds >= 0) result.stats["first_schedule_seconds"] = firstScheduleSeconds;
  result.seconds = stopwatch.seconds();
  return result;
}

}  // namespace crewline::engine
