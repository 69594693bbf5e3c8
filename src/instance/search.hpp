#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "instance/instance.hpp"
#include "instance/schedule.hpp"

namespace crewline::engine {

/// Counted effort, which repeats exactly where the clock does not. One unit is about 10 ns.
using Work = std::int64_t;
constexpr Work kWorkPerSecond = 100'000'000;
constexpr Work kWorkPerMillisecond = kWorkPerSecond / 1000;

/// What the threads of one solve share: the best schedule, the proven bound and when to stop.
/// Every method may be called from any thread. Engines never read the clock; the thread that called
/// `solve` watches it, and calls `noteTime` and `stop`.
class Search {
 public:
  struct Setup {
    int threads = 1;
    std::uint64_t seed = 0;
    Work workLimit = kNoCost;
    /// A schedule to start near. It may break rules; a task it does not know has mode -1.
    std::optional<Schedule> hint;
    /// For tests: a known optimal schedule. While it is better than the incumbent, an engine throws
    /// InternalError at the first clause, cut or pruning step that excludes it.
    std::optional<Schedule> witness;
    /// Called after each better schedule or bound, on the thread that found it.
    std::function<void()> onChange;
    /// The search that this one serves with a part of its instance. It is charged the work, and
    /// this one ends with it.
    Search* parent = nullptr;
  };

  /// What helps a planner to judge the result. Values are those of the goal.
  struct Findings {
    Cost byRule = kNoCost;     ///< Of levelling by one priority rule, if that kept every rule.
    Cost explained = kNoCost;  ///< A bound that has a simple cause:
    int resource = -1;         ///< the work of this resource of the project, or else the links.
    int phases = 1;            ///< Above 1, it is their sum, and the resource adds most to it.
  };

  Search(const Instance& instance, Setup setup);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const Setup& setup() const { return setup_; }

  /// Keeps a schedule if it is the best so far, and says whether it was. It must be feasible, but
  /// for the instance's limits.
  bool offer(const Schedule& schedule);
  /// kNoCost until there is a schedule.
  [[nodiscard]] Cost best() const { return best_.load(std::memory_order_relaxed); }
  [[nodiscard]] std::optional<Schedule> bestSchedule() const;

  /// Records a proof that no schedule better than the incumbent costs less than `bound`.
  void raiseBound(Cost bound);
  /// Records a proof that nothing beats the incumbent or, without one, that no schedule exists.
  void exhaust() { raiseBound(kNoCost); }
  /// Never above `best()`; kNoCost when the instance is proven infeasible.
  [[nodiscard]] Cost bound() const { return bound_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool settled() const { return bound() >= best(); }

  /// Adds to the work done. The count is shared, so report it in batches of 10 microseconds or
  /// more.
  void spend(Work work);
  void stop() { over_.store(true, std::memory_order_relaxed); }
  /// Settled, stopped or out of work. Cheap; ask at least every few milliseconds, then return.
  [[nodiscard]] bool over() const {
    return over_.load(std::memory_order_relaxed) ||
           (setup_.parent != nullptr && setup_.parent->over());
  }
  [[nodiscard]] Work spent() const { return spent_.load(std::memory_order_relaxed); }
  /// The part of the search that has passed, from 0 to 1. It goes by the work limit if there is
  /// one, so that such a search repeats exactly, and else by the time limit.
  [[nodiscard]] double progress() const;
  void noteTime(double partOfLimit) { timePassed_.store(partOfLimit, std::memory_order_relaxed); }

  /// Counters for the result's `stats`.
  void addStat(const std::string& name, double amount);
  void setStat(const std::string& name, double value);
  [[nodiscard]] std::map<std::string, double> stats() const;

  /// For the thread that runs the engine, while it runs alone, and for the caller afterwards.
  Findings findings;

  /// Whether there is a witness that the incumbent has not yet matched.
  [[nodiscard]] bool witnessPending() const { return witnessCost_ < best(); }

 private:
  void changed();

  const Instance& instance_;
  Setup setup_;
  Cost witnessCost_ = kNoCost;
  std::atomic<Cost> best_ = kNoCost;
  std::atomic<Cost> bound_ = 0;
  std::atomic<bool> over_ = false;
  std::atomic<double> timePassed_ = 0;
  alignas(64) std::atomic<Work> spent_ = 0;
  mutable std::mutex mutex_;
  std::optional<Schedule> bestSchedule_;
  std::map<std::string, double> stats_;
};

/// A search that the portfolio runs in slices, on one thread at a time. Its constructor is cheap:
/// setting up belongs to the first slice.
class Worker {
 public:
  virtual ~Worker() = default;
  /// Goes on for about `slice`, or until the search is over, and reports the work it does to the
  /// search. Returns false when it has nothing more to give.
  virtual bool run(Work slice) = 0;
};

}  // namespace crewline::engine
