#include "engines/heuristic/plain_decoder.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "engines/heuristic/lane_profile.hpp"

namespace crewline::engine::heuristic {
namespace {

/// Neighbours are read in groups of this size, so that the loop over them is easy to predict.
constexpr int kNeighbourGroup = 4;
/// Up to this many resources get code of their own.
constexpr int kUsualWidth = 4;

/// Whether the mode's working time is exactly that of the resources it uses.
bool followsItsResources(const Instance& instance, const Mode& mode) {
  return mode.calendar == kNoCalendar ||
         std::any_of(mode.uses.begin(), mode.uses.end(), [&](const Use& use) {
           return instance.resources[use.resource].calendar == mode.calendar;
         });
}

Cost longestChain(const Instance& instance) {
  Cost periods = instance.goal == Goal::ResourceCost ? instance.horizon : 0;
  for (const Task& task : instance.tasks) periods += task.longestDuration();
  return periods;
}

bool isPlain(const ModeTable& modes) {
  constexpr int kMostResources = 16;
  constexpr Cost kMostPeriodsPerTask = 128;
  constexpr Cost kMostCells = 16'000'000;  // Of a profile, which is filled without a pause.
  const Instance& instance = modes.instance();
  const Cost periods = longestChain(instance);
  const bool timeless = instance.goal == Goal::Makespan;
  const auto plainResource = [&](const Resource& resource) {
    return !timeless || (resource.steady() && resource.calendar == kNoCalendar);
  };
  const auto plainMode = [&](const Mode& mode) {
    return mode.flat() && !mode.pausable && mode.firstStart == 0 && mode.lastStart == kNever &&
           followsItsResources(instance, mode);
  };
  const auto plainTask = [&](const Task& task) {
    return task.release == 0 && task.deadline >= instance.horizon &&
           std::all_of(task.modes.begin(), task.modes.end(), plainMode);
  };
  return modes.precedence().acyclic() && instance.resourceCount() > 0 &&
         instance.resourceCount() <= kMostResources &&
         periods <= kMostPeriodsPerTask * instance.taskCount() &&
         periods * instance.resourceCount() <= kMostCells &&
         std::all_of(instance.resources.begin(), instance.resources.end(), plainResource) &&
         std::all_of(instance.tasks.begin(), instance.tasks.end(), plainTask) &&
         std::all_of(instance.arcs.begin(), instance.arcs.end(),
                     [](const Arc& arc) { return arc.plain(); });
}

/// Justification seldom gains more than a few per cent, and less with each pass.
bool isHopeless(Fitness fitness, Fitness cutoff, int passes) {
  const double reach = passes == 1 ? 1.05 : 1.02;
  return cutoff.feasible() && fitness.makespan > cutoff.makespan * reach + 1;
}

/// A backward pass is a forward pass in mirrored time. The mirror stands at the makespan or, for
/// resource cost, at the horizon; beyond it every resource is open, so that a pass always ends and
/// its overrun says how far it is from fitting.
template <typename Lane, int Width>
class PlainDecoder final : public Decoder {
 public:
  PlainDecoder(const ModeTable& modes, Effort& effort, Random& random, Instructions instructions)
      : instance_(modes.instance()),
        modes_(modes),
        effort_(effort),
        random_(random),
        ledger_(modes),
        count_(instance_.taskCount()),
        resources_(instance_.resourceCount()),
        profile_(resources_, static_cast<Time>(longestChain(instance_))),
        sides_{Side{profile_}, Side{profile_}},
        dirtyEnd_(profile_.periods() - 1),
        chosen_(count_),
        finish_(count_ + 1),
        sorted_(count_) {
    tabulateModes();
    for (const bool backwards : {false, true}) {
      tabulateNeighbours(backwards);
      tabulateCapacities(backwards);
    }
    workPerPass_ = count_ * (8 + resources_) / 4 + std::ssize(instance_.arcs) / 10 + 4;
#ifdef __x86_64__
    if (instructions == Instructions::Fastest && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi2")) {
      place_ = &PlainDecoder::placeWithAvx2;
    }
#endif
  }

  [[nodiscard]] bool reversible() const override {
    return true;
  }

  Fitness decode(const Recipe& recipe, Schedule& schedule) override {
    constexpr int kMostPasses = 6;
    ledger_.open(schedule);
    for (int task = 0; task < count_; ++task) {
      chosen_[task] = modes_.index(task, schedule[task].mode);
    }
    list_ = recipe.list;
    Fitness best = kUnfit;
    bool backwards = recipe.backwards;
    for (int passes = 1;; ++passes, backwards = !backwards) {
      if (!placeAll(sides_[backwards], recipe.freedom)) break;
      effort_.add(workPerPass_);
      const Fitness fitness{ledger_.excess() + lateness(dirtyEnd_), dirtyEnd_};
      const bool improved = fitness < best;
      if (fitness <= best) {
        best = fitness;
        if (best <= recipe.cutoff) write(backwards, schedule);
      }
      if (instance_.goal == Goal::ResourceCost && best.feasible()) break;
      if (passes >= 2 && (!improved || passes == kMostPasses)) break;
      if (isHopeless(best, recipe.cutoff, passes) || effort_.over()) break;
      turnList(dirtyEnd_);
    }
    return best;
  }

 private:
  struct Side {
    LaneProfile<Lane, Width> empty;
    std::vector<int> firstNeighbour{0};
    std::vector<int> neighbours;  // Those placed earlier, padded with a task that finishes at 0.
  };

  void tabulateModes() {
    for (const Task& task : instance_.tasks) {
      for (const Mode& mode : task.modes) {
        const std::size_t first = demands_.size();
        demands_.resize(first + profile_.width());
        for (const Use& use : mode.uses) demands_[first + use.resource] = use.amount;
        runs_.emplace_back(mode.duration);
      }
    }
  }

  void tabulateNeighbours(bool backwards) {
    Side& side = sides_[backwards];
    for (int task = 0; task < count_; ++task) {
      const std::span<const int> earlier =
          backwards ? modes_.precedence().successors(task) : modes_.precedence().predecessors(task);
      side.neighbours.insert(side.neighbours.end(), earlier.begin(), earlier.end());
      if (earlier.empty()) side.neighbours.push_back(count_);
      while (side.neighbours.size() % kNeighbourGroup != 0) side.neighbours.push_back(count_);
      side.firstNeighbour.push_back(static_cast<int>(side.neighbours.size()));
    }
  }

  void tabulateCapacities(bool backwards) {
    LaneProfile<Lane, Width>& empty = sides_[backwards].empty;
    const Time mirror = instance_.goal == Goal::ResourceCost ? instance_.horizon : 0;
    const Time periods = empty.periods();
    for (int index = 0; index < resources_; ++index) {
      const Resource& resource = instance_.resources[index];
      const Amount limit = modes_.capacities()[index];
      for (Time period = 0; period < periods; ++period) {
        empty.set(index, period, period < mirror ? 0 : limit);
      }
      for (Time period = 0; period < mirror;) {
        const Interval shift = shiftFrom(instance_, resource.calendar, period);
        for (period = std::max(period, shift.begin); period < std::min(shift.end, mirror);
             ++period) {
          empty.set(index, backwards ? mirror - 1 - period : period,
                    std::min(limit, resource.capacityAt(period)));
        }
      }
    }
  }

  template <typename Signs>
  [[nodiscard]] Time earliestFit(int mode, Time ready) const {
    return profile_.template earliestFit<Signs>(&demands_[mode * profile_.width()], runs_[mode],
                                                ready);
  }

  /// Changes the task's mode if another scores better, and returns its start.
  template <typename Signs>
  Time improveMode(int task, Time ready, Time start, float thrift) {
    const int current = chosen_[task];
    const auto scoreOf = [&](int mode, Time from) {
      return static_cast<float>(from + runs_[mode].duration) + thrift * modes_.price(mode);
    };
    float best = scoreOf(current, start);
    for (const int usable : modes_.usable(task)) {
      const int mode = modes_.index(task, usable);
      if (mode == current || scoreOf(mode, ready) >= best || !ledger_.allows(current, mode)) {
        continue;
      }
      const Time fit = earliestFit<Signs>(mode, ready);
      if (scoreOf(mode, fit) >= best) continue;
      best = scoreOf(mode, fit);
      chosen_[task] = mode;
      start = fit;
    }
    if (chosen_[task] != current) ledger_.change(current, chosen_[task]);
    effort_.add(6);
    return start;
  }

  /// One pass over the list, in pieces. False: the search ended between two of them.
  bool placeAll(const Side& side, ModeFreedom freedom) {
    constexpr std::size_t kTasksPerPiece = 1024;
    profile_.restore(side.empty, dirtyEnd_);
    dirtyEnd_ = 0;
    for (std::span<const int> rest = list_;; rest = rest.subspan(kTasksPerPiece)) {
      const std::span<const int> piece = rest.first(std::min(rest.size(), kTasksPerPiece));
      dirtyEnd_ = std::max(dirtyEnd_, (this->*place_)(side, piece, freedom));
      if (piece.size() == rest.size()) return true;
      if (effort_.over()) return false;
    }
  }

  /// Returns the latest finish among these tasks.
  template <typename Signs>
  Time place(const Side& side, std::span<const int> tasks, ModeFreedom freedom) {
    const int* firstNeighbour = side.firstNeighbour.data();
    const int* neighbours = side.neighbours.data();
    Time* finish = finish_.data();
    Time makespan = 0;
    for (const int task : tasks) {
      Time ready = 0;
      for (int at = firstNeighbour[task]; at < firstNeighbour[task + 1]; at += kNeighbourGroup) {
#pragma GCC unroll 4
        for (int next = 0; next < kNeighbourGroup; ++next) {
          ready = std::max(ready, finish[neighbours[at + next]]);
        }
      }
      Time start = earliestFit<Signs>(chosen_[task], ready);
      if (freedom.chance > 0 && random_.chance(freedom.chance)) {
        start = improveMode<Signs>(task, ready, start, freedom.thrift);
      }
      const int mode = chosen_[task];
      const Time duration = runs_[mode].duration;
      finish[task] = start + duration;
      makespan = std::max(makespan, start + duration);
      profile_.take(&demands_[mode * profile_.width()], start, duration);
    }
    return makespan;
  }

  [[gnu::flatten]] Time placePortably(const Side& side, std::span<const int> tasks,
                                      ModeFreedom freedom) {
    return place<PortableSigns>(side, tasks, freedom);
  }
#ifdef __x86_64__
  [[gnu::flatten, gnu::target("avx2,bmi,bmi2")]] Time placeWithAvx2(const Side& side,
                                                                    std::span<const int> tasks,
                                                                    ModeFreedom freedom) {
    return place<Avx2Signs>(side, tasks, freedom);
  }
#endif

  [[nodiscard]] Cost lateness(Time makespan) const {
    if (makespan <= instance_.horizon) return 0;
    Cost sum = 0;
    for (const Time finish : finish_) sum += std::max(0, finish - instance_.horizon);
    return sum;
  }

  /// Sorts by descending finish, and ties against their present order, as arcs demand.
  void turnList(Time makespan) {
    slots_.assign(makespan + 1, 0);
    for (int task = 0; task < count_; ++task) ++slots_[finish_[task]];
    int later = count_;
    for (int& slot : slots_) later -= std::exchange(slot, later);
    for (const int task : list_) sorted_[--slots_[finish_[task]]] = task;
    list_.swap(sorted_);
  }

  void write(bool backwards, Schedule& schedule) const {
    const Time mirror = instance_.goal == Goal::ResourceCost ? instance_.horizon : dirtyEnd_;
    for (int task = 0; task < count_; ++task) {
      const int mode = chosen_[task];
      schedule[task] = {mode - modes_.index(task, 0),
                        backwards ? mirror - finish_[task] : finish_[task] - runs_[mode].duration};
    }
  }

  const Instance& instance_;
  const ModeTable& modes_;
  Effort& effort_;
  Random& random_;
  Ledger ledger_;
  int count_;
  int resources_;
  Work workPerPass_ = 0;
  Time (PlainDecoder::*place_)(const Side&, std::span<const int>,
                               ModeFreedom) = &PlainDecoder::placePortably;
  std::vector<Lane> demands_;  // By mode index, then by resource.
  std::vector<RunLength> runs_;
  LaneProfile<Lane, Width> profile_;
  std::array<Side, 2> sides_;
  Time dirtyEnd_;            // The makespan of the last pass.
  std::vector<int> chosen_;  // By task, its mode index.
  std::vector<Time> finish_;
  std::vector<int> list_;
  std::vector<int> sorted_;
  std::vector<int> slots_;
};

}  // namespace

std::unique_ptr<Decoder> plainDecoder(const ModeTable& modes, Effort& effort, Random& random,
                                      Instructions instructions) {
  if (!isPlain(modes)) return nullptr;
  const Amount most = *std::max_element(modes.capacities().begin(), modes.capacities().end());
  if (most <= std::numeric_limits<std::int8_t>::max()) {
    if (modes.instance().resourceCount() <= kUsualWidth) {
      return std::make_unique<PlainDecoder<std::int8_t, kUsualWidth>>(modes, effort, random,
                                                                      instructions);
    }
    return std::make_unique<PlainDecoder<std::int8_t, 0>>(modes, effort, random, instructions);
  }
  if (most <= std::numeric_limits<std::int16_t>::max()) {
    return std::make_unique<PlainDecoder<std::int16_t, 0>>(modes, effort, random, instructions);
  }
  return nullptr;
}

}  // namespace crewline::engine::heuristic
