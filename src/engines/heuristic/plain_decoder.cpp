#include "engines/heuristic/plain_decoder.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <utility>

#include "engines/heuristic/lane_profile.hpp"
#include "engines/heuristic/list_sorter.hpp"
#include "instance/timing.hpp"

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

/// The least time from the tail's finish to the head's start. Nothing if it depends on the modes.
std::optional<Time> gapOf(const Instance& instance, const Arc& arc) {
  if (arc.calendar != kNoCalendar) return std::nullopt;
  Cost gap = arc.lag;
  for (const auto& [task, counts] : {std::pair(arc.from, arc.fromEnd == End::Start),
                                     std::pair(arc.to, arc.toEnd == End::Finish)}) {
    if (!counts) continue;
    const Time duration = instance.tasks[task].shortestDuration();
    if (duration != instance.tasks[task].longestDuration()) return std::nullopt;
    gap -= duration;
  }
  return static_cast<Time>(std::max<Cost>(gap, -kNever));
}

bool hasDates(const Instance& instance, const Task& task) {
  return task.release > 0 || task.deadline < instance.horizon;
}

/// Whether a schedule may break a rule if it is moved as a whole.
bool isAnchored(const Instance& instance) {
  return std::ranges::any_of(instance.tasks,
                             [&](const Task& task) { return hasDates(instance, task); }) ||
         (instance.goal == Goal::Makespan &&
          !std::ranges::all_of(instance.resources, &Resource::steady));
}

/// The periods from the last date on that all tasks in a row would take. No pass goes further.
Cost longestChain(const Instance& instance) {
  Cost lastDate = instance.goal == Goal::ResourceCost ? instance.horizon : 0;
  Cost periods = 0;
  for (const Task& task : instance.tasks) {
    lastDate = std::max<Cost>(lastDate, task.release);
    periods += task.longestDuration();
  }
  for (const Resource& resource : instance.resources) {
    if (instance.goal == Goal::Makespan)
      lastDate = std::max<Cost>(lastDate, resource.capacity.back().from);
  }
  for (const Arc& arc : instance.arcs) periods += std::max(0, gapOf(instance, arc).value_or(0));
  // A backward pass may begin as far from the mirror as a forward pass ends.
  return lastDate + (isAnchored(instance) ? 2 : 1) * periods;
}

bool isPlain(const ModeTable& modes) {
  constexpr int kMostResources = 16;
  constexpr Cost kMostPeriodsPerTask = 128;
  constexpr Cost kMostCells = 16'000'000;  // Of a profile, which is filled without a pause.
  const Instance& instance = modes.instance();
  const auto plainResource = [&](const Resource& resource) {
    return instance.goal == Goal::ResourceCost ||
           (resource.calendar == kNoCalendar &&
            resource.capacity.back().amount == resource.mostCapacity());
  };
  const auto plainMode = [&](const Mode& mode) {
    return mode.flat() && !mode.pausable && mode.undated() && followsItsResources(instance, mode);
  };
  const auto plainTask = [&](const Task& task) {
    return std::ranges::all_of(task.modes, plainMode);
  };
  const auto plainArc = [&](const Arc& arc) { return gapOf(instance, arc).has_value(); };
  if (instance.goal == Goal::Deviation || !modes.precedence().acyclic() ||
      instance.resourceCount() == 0 || instance.resourceCount() > kMostResources ||
      !std::ranges::all_of(instance.resources, plainResource) ||
      !std::ranges::all_of(instance.tasks, plainTask) ||
      !std::ranges::all_of(instance.arcs, plainArc)) {
    return false;
  }
  const Cost periods = longestChain(instance);
  return periods <= kMostPeriodsPerTask * instance.taskCount() &&
         periods * instance.resourceCount() <= kMostCells;
}

/// A backward pass is a forward pass in mirrored time. The mirror stands at the makespan or, for
/// resource cost, at the horizon; beyond it every resource is open, so that a pass always ends and
/// its overrun says how far it is from fitting. In an anchored instance the mirror stands at the
/// best makespan so far, and a backward pass only supplies the order of the next forward one.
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
        keys_(count_),
        sorter_(instance_, modes.precedence()),
        anchored_(isAnchored(instance_)),
        lagged_(anchored_ || !std::ranges::all_of(instance_.arcs, &Arc::plain)),
        mirror_(instance_.goal == Goal::ResourceCost ? instance_.horizon : 0) {
    for (const Resource& resource : instance_.resources) {
      lastStep_ = std::max(lastStep_, std::min(resource.capacity.back().from, dirtyEnd_));
    }
    tabulateModes();
    for (const bool backwards : {false, true}) {
      tabulateNeighbours(backwards);
      tabulateCapacities(backwards, profile_.periods());
    }
    workPerPass_ =
        count_ * (8 + resources_ * Work{sizeof(Lane)}) / 4 + std::ssize(instance_.arcs) / 10 + 4;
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
      if (backwards && anchored_) {
        turnList(false);
        continue;
      }
      const Fitness fitness{ledger_.excess() + lateness(dirtyEnd_), dirtyEnd_};
      const bool improved = fitness < best;
      if (fitness <= best) {
        best = fitness;
        if (best <= recipe.cutoff) write(backwards, schedule);
      }
      if (instance_.goal == Goal::ResourceCost && best.feasible()) break;
      if ((passes >= 2 && !improved) || passes + (anchored_ ? 1 : 0) >= recipe.mostPasses) break;
      if (isHopeless(best, recipe.cutoff, passes) || effort_.over()) break;
      if (anchored_ && instance_.goal == Goal::Makespan && (mirror_ == 0 || dirtyEnd_ < mirror_)) {
        moveMirror(dirtyEnd_);
      }
      turnList(!backwards);
    }
    return best;
  }

 private:
  struct Side {
    LaneProfile<Lane, Width> empty;
    std::vector<int> firstNeighbour{0};
    std::vector<int> neighbours;  // Those placed earlier, padded with a task that finishes at 0.
    std::vector<Time> gaps;       // By neighbour; the padding carries the release.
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
    side.firstNeighbour.assign(1, 0);
    side.neighbours.clear();
    side.gaps.clear();
    for (const Task& task : instance_.tasks) {
      const std::vector<int>& arcs = backwards ? task.arcsOut : task.arcsIn;
      for (const int index : arcs) {
        const Arc& arc = instance_.arcs[index];
        side.neighbours.push_back(backwards ? arc.to : arc.from);
        side.gaps.push_back(arc.plain() ? 0 : *gapOf(instance_, arc));
      }
      const Time release = backwards ? std::max(0, mirror_ - task.deadline) : task.release;
      for (bool owed = arcs.empty() || release > 0;
           owed || side.neighbours.size() % kNeighbourGroup != 0; owed = false) {
        side.neighbours.push_back(count_);
        side.gaps.push_back(release);
      }
      side.firstNeighbour.push_back(static_cast<int>(side.neighbours.size()));
    }
  }

  /// For the periods before `end`.
  void tabulateCapacities(bool backwards, Time end) {
    LaneProfile<Lane, Width>& empty = sides_[backwards].empty;
    for (int index = 0; index < resources_; ++index) {
      const Resource& resource = instance_.resources[index];
      const Amount limit = modes_.capacities()[index];
      const bool mirrored = backwards || instance_.goal == Goal::ResourceCost;
      const Time dated = mirrored ? mirror_ : resource.capacity.back().from;
      for (Time period = 0; period < end; ++period)
        empty.set(index, period, period < dated ? 0 : limit);
      for (Time period = 0; period < dated;) {
        const Interval shift = shiftFrom(instance_, resource.calendar, period);
        for (period = std::max(period, shift.begin); period < std::min(shift.end, dated);
             ++period) {
          empty.set(index, backwards ? dated - 1 - period : period,
                    std::min(limit, resource.capacityAt(period)));
        }
      }
    }
  }

  void moveMirror(Time mirror) {
    const Time end = std::max(std::exchange(mirror_, mirror), mirror);
    tabulateNeighbours(true);
    tabulateCapacities(true, end);
    effort_.add(Work{end} * resources_ + workPerPass_);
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
    // The two sides' capacities differ wherever they depend on the time.
    profile_.restore(side.empty, std::max({dirtyEnd_, mirror_, lastStep_}));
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
    const Time* gaps = side.gaps.data();
    const bool lagged = lagged_;
    Time* finish = finish_.data();
    Time makespan = 0;
    for (const int task : tasks) {
      Time ready = 0;
      for (int at = firstNeighbour[task]; at < firstNeighbour[task + 1]; at += kNeighbourGroup) {
        if (lagged) {
#pragma GCC unroll 4
          for (int next = at; next < at + kNeighbourGroup; ++next) {
            ready = std::max(ready, finish[neighbours[next]] + gaps[next]);
          }
        } else {
#pragma GCC unroll 4
          for (int next = at; next < at + kNeighbourGroup; ++next) {
            ready = std::max(ready, finish[neighbours[next]]);
          }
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
    if (makespan <= instance_.horizon && !anchored_) return 0;
    Cost sum = 0;
    for (int task = 0; task < count_; ++task) {
      sum +=
          std::max(0, finish_[task] - std::min(instance_.horizon, instance_.tasks[task].deadline));
    }
    return sum;
  }

  /// Sorts by descending finish, and ties against their present order, as arcs demand.
  void turnList(bool backwards) {
    std::ranges::reverse(list_);
    for (int task = 0; task < count_; ++task) keys_[task] = -finish_[task];
    sorter_.sort(list_, keys_, backwards, true);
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
  std::vector<Time> keys_;
  ListSorter sorter_;
  bool anchored_;
  bool lagged_;
  Time mirror_;
  Time lastStep_ = 0;  // Of any capacity.
};

}  // namespace

std::unique_ptr<Decoder> plainDecoder(const ModeTable& modes, Effort& effort, Random& random,
                                      Instructions instructions) {
  if (!modes.instance().hammocks.empty() || !isPlain(modes)) return nullptr;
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
