#include "solve/phases.hpp"

#include <algorithm>
#include <deque>
#include <mutex>
#include <utility>

#include "engines/heuristic/workers.hpp"
#include "instance/excerpt.hpp"
#include "instance/random.hpp"
#include "instance/reduction.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {
namespace {

/// Whether every phase but the first would be the same problem at any start.
bool canSlide(const Instance& instance, const std::vector<std::vector<int>>& phases) {
  const auto timeless = [](const Mode& mode) {
    return mode.calendar == kNoCalendar && mode.undated();
  };
  const auto windows = timeWindows(instance, instance.horizon);
  if (!windows || !instance.budgets.empty() || !instance.calendars.empty()) return false;
  const Time earliest = (*windows)[phases.front().back()].earliestFinish;
  for (const Resource& resource : instance.resources) {
    if (resource.capacity.back().from > earliest) return false;
  }
  return std::all_of(phases.begin() + 1, phases.end(), [&](const std::vector<int>& tasks) {
    return std::ranges::all_of(tasks, [&](int index) {
      const Task& task = instance.tasks[index];
      return task.release <= earliest && task.deadline >= instance.horizon &&
             std::ranges::all_of(task.modes, timeless);
    });
  });
}

Excerpt slidingPhase(const Instance& whole, std::vector<int> tasks, bool first) {
  Excerpt phase(whole, std::move(tasks));
  if (first) return phase;
  for (Task& task : phase.instance.tasks) task.release = 0;
  for (Resource& resource : phase.instance.resources) {
    resource.capacity = {{0, resource.capacity.back().amount}};
  }
  return phase;
}

/// Each open phase is searched afresh, from its best schedule, for four times as long as before.
class PhaseSearch {
 public:
  PhaseSearch(Search& search, const Engine& improve, std::vector<std::vector<int>> phases)
      : search_(search), improve_(improve), seeds_(search.setup().seed) {
    const std::optional<Schedule> incumbent = search.bestSchedule();
    for (std::vector<int>& tasks : phases) {
      phases_.emplace_back(slidingPhase(search.instance(), std::move(tasks), phases_.empty()));
    }
    if (incumbent) adopt(*incumbent);
    for (Phase& phase : phases_) {
      length_ += phase.length;
      if (phase.length > 0) waiting_.push_back(&phase);
    }
    open_ = std::ssize(waiting_);
  }

  void run() {
    inParallel(search_, search_.setup().threads, [this](int /*thread*/) {
      while (Phase* phase = claim()) work(*phase);
    });
    offerJoined();
  }

 private:
  static constexpr Work kFirstWorkPerTask = kWorkPerMillisecond / 10;

  struct Phase {
    explicit Phase(Excerpt part)
        : excerpt(std::move(part)),
          reduction(excerpt.instance),
          allowance(kFirstWorkPerTask * excerpt.instance.taskCount()) {}

    Excerpt excerpt;
    Reduction reduction;
    Schedule best;  // Of the excerpt, from time 0.
    Cost length = kNever;
    Cost bound = 0;
    Work allowance;
    bool opened = false;
  };

  void adopt(const Schedule& schedule) {
    Time begin = 0;
    for (Phase& phase : phases_) {
      for (const int task : phase.excerpt.tasks) {
        phase.best.push_back({schedule[task].mode, schedule[task].start - begin});
      }
      phase.length = makespanOf(phase.excerpt.instance, phase.best);
      begin += static_cast<Time>(phase.length);
    }
  }

  /// Null once there is none for this thread. The threads that leave are lent to the last phases.
  Phase* claim() {
    const std::lock_guard lock(mutex_);
    if (waiting_.empty() || search_.over()) return nullptr;
    Phase* const next = waiting_.front();
    waiting_.pop_front();
    return next;
  }

  Search::Setup setupFor(const Phase& phase) {
    const std::lock_guard lock(mutex_);
    const auto threads = static_cast<int>(std::max<Cost>(1, search_.setup().threads / open_));
    Search::Setup setup{.threads = threads,
                        .seed = seeds_.next(),
                        .workLimit = open_ == 1 ? kNoCost : phase.allowance * threads,
                        .parent = &search_};
    if (!phase.best.empty()) setup.hint = phase.reduction.reduce(phase.best);
    return setup;
  }

  void work(Phase& phase) {
    constexpr Work kLongSearch = kWorkPerSecond / 4;
    Search::Setup setup = setupFor(phase);
    std::optional<Search> own;
    if (setup.workLimit > kLongSearch) setup.onChange = [&] { absorb(phase, *own); };
    own.emplace(phase.reduction.instance(), std::move(setup));
    if (own->setup().hint) own->offer(*own->setup().hint);
    own->raiseBound(phase.reduction.reduce(phase.bound));
    if (!std::exchange(phase.opened, true)) openSearch(*own);
    if (!own->over()) improve_(*own);
    absorb(phase, *own);
    for (const auto& [name, amount] : own->stats()) search_.addStat(name, amount);

    const std::lock_guard lock(mutex_);
    phase.allowance = std::min(4 * phase.allowance, kNoCost >> 16);
    // One that ends by itself has nothing more to give.
    if (own->over() && !own->settled()) {
      waiting_.push_back(&phase);
    } else {
      --open_;
    }
  }

  void absorb(Phase& phase, const Search& own) {
    constexpr Work kWorkPerTaskJoined = 100;
    const std::lock_guard lock(mutex_);
    const Cost bound = std::clamp<Cost>(phase.reduction.restore(own.bound()), phase.bound, kNever);
    bound_ += bound - std::exchange(phase.bound, bound);
    if (phase.reduction.restore(own.best()) < phase.length) {
      phase.best = phase.reduction.restore(*own.bestSchedule());
      const Cost length = makespanOf(phase.excerpt.instance, phase.best);
      length_ += length - std::exchange(phase.length, length);
    }
    // Joining takes time for every task, so with many phases it waits for several gains.
    if (search_.spent() >= joinAt_) {
      offerJoined();
      joinAt_ = search_.spent() + kWorkPerTaskJoined * search_.instance().taskCount();
    }
    search_.raiseBound(bound_ > search_.instance().horizon ? kNoCost : bound_);
  }

  void offerJoined() {
    if (length_ <= search_.instance().horizon && length_ < search_.best()) search_.offer(joined());
  }

  [[nodiscard]] Schedule joined() const {
    Schedule schedule(search_.instance().taskCount());
    Time begin = 0;
    for (const Phase& phase : phases_) {
      for (std::size_t task = 0; task < phase.best.size(); ++task) {
        schedule[phase.excerpt.tasks[task]] = {phase.best[task].mode,
                                               phase.best[task].start + begin};
      }
      begin += static_cast<Time>(phase.length);
    }
    return schedule;
  }

  Search& search_;
  const Engine& improve_;
  std::mutex mutex_;
  std::deque<Phase> phases_;  // Each refers to itself, so none may move.
  Random seeds_;
  std::deque<Phase*> waiting_;
  Cost open_ = 0;  // Those waiting and those being searched.
  Cost length_ = 0;
  Cost bound_ = 0;
  Work joinAt_ = 0;
};

}  // namespace

Engine inPhases(Engine improve) {
  return [improve = std::move(improve)](Search& search) {
    openSearch(search);
    const Instance& instance = search.instance();
    if (instance.limits.empty()) levelByRule(search);
    if (search.over()) return;
    if (search.findings.phases > 1 && instance.limits.empty() && instance.hammocks.empty()) {
      std::vector<std::vector<int>> phases = phasesOf(instance);
      if (canSlide(instance, phases)) {
        search.addStat("phases", static_cast<double>(phases.size()));
        return PhaseSearch(search, improve, std::move(phases)).run();
      }
    }
    improve(search);
  };
}

}  // namespace crewline::engine
