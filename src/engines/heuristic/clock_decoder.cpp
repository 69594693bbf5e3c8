#include "engines/heuristic/clock_decoder.hpp"

#include <algorithm>
#include <array>

#include "engines/heuristic/hammock_holds.hpp"
#include "engines/heuristic/list_sorter.hpp"
#include "instance/targets.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

/// Calendars and dates make a backward pass no schedule in its own right: it only supplies the
/// order and the modes of the next forward pass. Neither pass takes a task further from a target.
class ClockDecoder final : public JustifyingDecoder {
 public:
  ClockDecoder(const ModeTable& modes, Effort& effort, Random& random, Haste haste)
      : instance_(modes.instance()),
        modes_(modes),
        effort_(effort),
        placer_(modes, effort, random),
        hammocks_(instance_, modes.precedence().windows(), placer_.occupancy),
        sorter_(instance_, modes.precedence()),
        wishes_(instance_, instance_.targets),
        aimed_(instance_.goal == Goal::Deviation),
        waits_(aimed_ && !isRegular(instance_)),
        times_(2 * instance_.tasks.size()),
        keys_(instance_.tasks.size()) {
    placer_.occupancy.haste = haste;
    jobs_.reserve(instance_.tasks.size() + 1);
    for (int task = 0; task < instance_.taskCount(); ++task) addJob(task);
    jobs_.push_back(
        {.firstTie = {static_cast<int>(ties_[0].size()), static_cast<int>(ties_[1].size())}});
    workPerPass_ = std::ssize(instance_.arcs) / 2 +
                   (instance_.calendars.empty() ? 4 : 8) * Work{instance_.taskCount()};
  }

  [[nodiscard]] bool reversible() const override { return !aimed_; }

  Fitness decode(const Recipe& recipe, Schedule& schedule) override {
    current_ = schedule;
    placer_.ledger.open(current_);
    list_ = recipe.list;
    if (waits_) readTimes(schedule);
    Fitness best = kUnfit;
    int passes = 0;
    if (recipe.backwards) {
      // With room to spare, since nothing can be placed before time 0.
      placeBackwards(static_cast<Time>(std::min<Cost>(kNever - 1, Cost{reach_} * 9 / 8)),
                     recipe.freedom);
      turnList(false);
      ++passes;
    }
    while (true) {
      const Fitness fitness = placeForwards(recipe.freedom);
      const bool improved = fitness < best;
      if (fitness <= best) {
        best = fitness;
        if (best <= recipe.cutoff) schedule = current_;
      }
      if (fitness.makespan == kNever) return best;
      reach_ = best.makespan;
      if (instance_.goal == Goal::ResourceCost && best.feasible()) return best;
      if (!improved || passes + 3 > recipe.mostPasses ||
          (!aimed_ && isHopeless(best, recipe.cutoff, passes + 1))) {
        return best;
      }
      turnList(true);
      placeBackwards(std::max(fitness.makespan, lastWish_), recipe.freedom);
      turnList(false);
      passes += 2;
    }
  }

  Schedule justifiedLate(const Schedule& schedule) override {
    current_ = schedule;
    placer_.ledger.open(current_);
    readTimes(schedule);
    list_ = modes_.precedence().order();
    turnList(true);
    placeBackwards(makespanOf(instance_, schedule), {});
    for (int task = 0; task < instance_.taskCount(); ++task)
      current_[task].start = times_[2 * task];
    return current_;
  }

 private:
  /// An arc as one of its tasks sees it. A task's start and finish are the points 2t and 2t + 1.
  struct Tie {
    int otherPoint = 0;
    End own = End::Start;
    Time lag = 0;
    const WorkingTime* lagTime = nullptr;
  };
  struct Job {
    const Mode* only = nullptr;  // Set if it has one mode, which may start at any reading.
    const WorkingTime* open = nullptr;
    Time release = 0;
    Time due = 0;
    Time fixedStart = -1;  // Of work under way and the like, which goes in before all else.
    std::array<int, 2> firstTie{};  // Forwards and backwards.
  };
  using Ends = std::array<Time, 2>;

  static int pointOf(int task, End end) { return 2 * task + static_cast<int>(end); }

  void readTimes(const Schedule& schedule) {
    for (int task = 0; task < instance_.taskCount(); ++task) {
      const Time start =
          std::min(schedule[task].start, modes_.precedence().windows()[task].latestStart);
      times_[2 * task] = start;
      times_[2 * task + 1] = finishOf(instance_, task, {schedule[task].mode, start});
    }
  }

  [[nodiscard]] Window wishOf(int task) const {
    return wishes_.around(task, times_[2 * task], times_[2 * task + 1]);
  }

  void addJob(int task) {
    const Task& source = instance_.tasks[task];
    const Window& window = modes_.precedence().windows()[task];
    Job job{.release = source.release,
            .due = std::min(source.deadline, instance_.horizon),
            .firstTie = {static_cast<int>(ties_[0].size()), static_cast<int>(ties_[1].size())}};
    if (modes_.usable(task).size() == 1) {
      const Mode& mode = source.modes[modes_.usable(task)[0]];
      const bool anywhere = mode.calendar == kNoCalendar || mode.followsClock();
      if (anywhere && mode.undated()) job.only = &mode;
      job.open = workingTimeOf(instance_, mode.calendar);
      if (window.earliestStart == window.latestStart && !mode.uses.empty()) {
        job.fixedStart = window.earliestStart;
        fixed_.push_back(task);
      }
    }
    jobs_.push_back(job);
    for (const int index : source.arcsIn) {
      const Arc& arc = instance_.arcs[index];
      ties_[0].push_back({pointOf(arc.from, arc.fromEnd), arc.toEnd, arc.lag,
                          workingTimeOf(instance_, arc.calendar)});
    }
    for (const int index : source.arcsOut) {
      const Arc& arc = instance_.arcs[index];
      ties_[1].push_back({pointOf(arc.to, arc.toEnd), arc.fromEnd, arc.lag,
                          workingTimeOf(instance_, arc.calendar)});
    }
    reach_ = std::max(reach_, window.earliestFinish);
    const Window& wish = wishes_.of(task);
    const Time wanted = std::min(wish.earliestStart, window.latestStart);
    lastWish_ =
        std::max({lastWish_, wish.earliestFinish,
                  wanted > 0 ? finishOf(instance_, task, {modes_.usable(task)[0], wanted}) : 0});
  }

  /// False if they overload a resource.
  bool placeFixedTasks() {
    placer_.occupancy.clear();
    return std::ranges::all_of(fixed_, [this](int task) {
      const Time start = jobs_[task].fixedStart;
      const Mode& mode = instance_.tasks[task].modes[current_[task].mode];
      if (placer_.occupancy.earliestFit(mode, {start, start}) != start) return false;
      settle(task, {current_[task].mode, start});
      return true;
    });
  }

  void settle(int task, Placement placement) {
    const Mode& mode = instance_.tasks[task].modes[placement.mode];
    placer_.ledger.change(modes_.index(task, current_[task].mode),
                          modes_.index(task, placement.mode));
    placer_.occupancy.take(mode, placement.start);
    current_[task] = placement;
    times_[2 * task] = placement.start;
    times_[2 * task + 1] = finishOf(instance_, mode, placement.start);
  }

  /// For a job with only one mode. False if it would never finish.
  bool settleAt(int task, Time reading) {
    const Job& job = jobs_[task];
    times_[2 * task] = current_[task].start = startAt(job.open, reading);
    times_[2 * task + 1] = finishAt(job.open, reading + job.only->duration);
    if (times_[2 * task + 1] == kNever) return false;
    placer_.occupancy.add(*job.only, reading, -1);
    return true;
  }

  [[nodiscard]] Ends earliestEnds(int task) const {
    Ends ends{jobs_[task].release, 0};
    for (int at = jobs_[task].firstTie[0]; at < jobs_[task + 1].firstTie[0]; ++at) {
      const auto& [point, own, lag, lagTime] = ties_[0][at];
      Time& end = ends[static_cast<int>(own)];
      end = std::max(end, finishAt(lagTime, readingAt(lagTime, times_[point]) + lag));
    }
    return ends;
  }

  [[nodiscard]] Ends latestEnds(int task, Time finish) const {
    Ends ends{finish, std::min(finish, jobs_[task].due)};
    if (aimed_) {
      const Window wish = wishOf(task);
      ends = {std::min(ends[0], wish.latestStart), std::min(ends[1], wish.latestFinish)};
    }
    for (int at = jobs_[task].firstTie[1]; at < jobs_[task + 1].firstTie[1]; ++at) {
      const auto& [point, own, lag, lagTime] = ties_[1][at];
      Time& end = ends[static_cast<int>(own)];
      end = std::min(end, startAt(lagTime, std::max(0, readingAt(lagTime, times_[point]) - lag)));
    }
    return ends;
  }

  bool placeEarly(int task, Ends earliest, ModeFreedom freedom) {
    const Job& job = jobs_[task];
    if (job.only == nullptr) {
      const Window window{earliest[0], earliest[1], kNever - 1, kNever - 1};
      const auto placement =
          placer_.best(task, current_[task].mode, window, Towards::Early, freedom);
      if (placement) settle(task, *placement);
      return placement.has_value();
    }
    Time first = readingAt(job.open, earliest[0]);
    if (earliest[1] > earliest[0]) {
      first = std::max(first, readingAt(job.open, earliest[1] - 1) + 1 - job.only->duration);
    }
    const Time reading = placer_.occupancy.firstRoom(*job.only, first, kNever);
    return reading < kNever && settleAt(task, reading);
  }

  bool placeLate(int task, Ends latest, ModeFreedom freedom) {
    const Job& job = jobs_[task];
    if (job.only == nullptr) {
      const Window window{0, 0, latest[0], latest[1]};
      const auto placement =
          placer_.best(task, current_[task].mode, window, Towards::Late, freedom);
      if (placement) settle(task, *placement);
      return placement.has_value();
    }
    Time last = readingAt(job.open, latest[1]) - job.only->duration;
    if (latest[0] < latest[1]) last = std::min(last, readingAt(job.open, latest[0] + 1) - 1);
    const Time reading = placer_.occupancy.lastRoom(*job.only, 0, last);
    return reading >= 0 && settleAt(task, reading);
  }

  Fitness placeForwards(ModeFreedom freedom) {
    constexpr int kMostGuesses = 5;
    Fitness fitness = passForwards(freedom);
    for (int guess = 1; guess < kMostGuesses && hammocks_.overruns() > 0; ++guess)
      fitness = passForwards(freedom);
    return fitness;
  }

  Fitness passForwards(ModeFreedom freedom) {
    effort_.add(workPerPass_);
    Cost left = instance_.taskCount();
    if (!placeFixedTasks()) return incomplete(left);
    hammocks_.beginPass();
    const bool anyHammock = !instance_.hammocks.empty();
    Fitness fitness;
    for (const int task : list_) {
      Ends earliest = earliestEnds(task);
      if (waits_ && jobs_[task].fixedStart < 0) {
        const Window wish = wishOf(task);
        earliest = {std::max(earliest[0], wish.earliestStart),
                    std::max(earliest[1], wish.earliestFinish)};
      }
      if (anyHammock && jobs_[task].fixedStart < 0) hammocks_.makeRoomFor(task, earliest);
      if (jobs_[task].fixedStart >= 0) {
        fitness.violation +=
            std::max({0, earliest[0] - times_[2 * task], earliest[1] - times_[2 * task + 1]});
      } else if (effort_.over() || !placeEarly(task, earliest, freedom)) {
        return incomplete(left);
      }
      --left;
      if (anyHammock) hammocks_.follow(task, {times_[2 * task], times_[2 * task + 1]});
      fitness.violation += std::max<Cost>(0, Cost{times_[2 * task + 1]} - jobs_[task].due);
      fitness.makespan = std::max(fitness.makespan, times_[2 * task + 1]);
    }
    fitness.violation += placer_.ledger.excess() + hammocks_.overruns();
    for (const Target& target : instance_.targets) {
      fitness.deviation += costAt(instance_, target, times_[pointOf(target.task, target.end)]);
    }
    return fitness;
  }

  /// A task that finds no room goes to the front of the next list.
  void placeBackwards(Time finish, ModeFreedom freedom) {
    effort_.add(workPerPass_);
    placeFixedTasks();
    for (const int task : list_) {
      if (jobs_[task].fixedStart >= 0) continue;
      if (effort_.over()) return;
      if (!placeLate(task, latestEnds(task, finish), freedom))
        times_[2 * task] = times_[2 * task + 1] = 0;
    }
  }

  /// By start, or by descending finish for a backward pass.
  void turnList(bool backwards) {
    std::ranges::reverse(list_);
    for (int task = 0; task < instance_.taskCount(); ++task) {
      keys_[task] = backwards ? -times_[2 * task + 1] : times_[2 * task];
    }
    sorter_.sort(list_, keys_, backwards, false);
  }

  const Instance& instance_;
  const ModeTable& modes_;
  Effort& effort_;
  Placer placer_;
  HammockPlacer hammocks_;
  ListSorter sorter_;
  Wishes wishes_;
  bool aimed_;
  bool waits_;             // Some task is charged for being early,
  Time lastWish_ = 0;      // but none that finishes then.
  std::vector<Job> jobs_;  // One more than the tasks, for the end of the ties.
  std::array<std::vector<Tie>, 2> ties_;
  std::vector<int> fixed_;
  Work workPerPass_ = 0;
  Time reach_ = 0;  // The makespan of the last result.
  Schedule current_;
  std::vector<Time> times_;  // By point.
  std::vector<int> list_;
  std::vector<Time> keys_;
};

}  // namespace

std::unique_ptr<JustifyingDecoder> clockDecoder(const ModeTable& modes, Effort& effort,
                                                Random& random, Haste haste) {
  if (!modes.precedence().acyclic()) return nullptr;
  return std::make_unique<ClockDecoder>(modes, effort, random, haste);
}

}  // namespace crewline::engine::heuristic
