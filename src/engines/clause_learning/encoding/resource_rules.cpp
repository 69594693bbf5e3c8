#include <algorithm>
#include <utility>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "engines/clause_learning/propagators/dense_timetable.hpp"
#include "engines/clause_learning/propagators/sparse_timetable.hpp"
#include "instance/clocks.hpp"

namespace crewline::engine::clause_learning {
namespace {

class ResourceEncoder {
 public:
  ResourceEncoder(Encoding& encoding, std::vector<CalendarLink>& links)
      : encoding_(encoding),
        instance_(encoding.instance),
        links_(links),
        users_(instance_.resources.size()),
        hammocks_(instance_.resources.size()) {
    for (const Hammock& hammock : instance_.hammocks) addHammock(hammock);
    Cost lengths = 0;
    Cost boxes = instance_.taskCount();
    for (int task = 0; task < instance_.taskCount(); ++task) {
      lengths += instance_.tasks[task].longestDuration();
      for (const ModeChoice::Option& option : encoding.tasks[task].modes.options()) {
        if (!option.mode->flat()) boxes += std::ssize(option.mode->uses);
        for (const Use& use : option.mode->uses) {
          std::vector<int>& users = users_[use.resource];
          if (users.empty() || users.back() != task) users.push_back(task);
        }
      }
    }
    // A dense step costs a task's length; a sparse one, a pass over all the resource's tasks.
    constexpr Cost kMostCells = 1 << 22;
    const Cost count = instance_.taskCount();
    const Cost cellsPerPeriod = (2 + boxes / 64) * (1 + instance_.resourceCount() / 8);
    if (lengths <= count * (50 + 2 * count)) longestDense_ = kMostCells / cellsPerPeriod;
  }

  void addResource(int index) {
    const Resource& resource = instance_.resources[index];
    const Amount most = resource.mostCapacity();
    const bool byPeak = !encoding_.peaks.empty() && encoding_.peaks[index].var != kZero;
    std::vector<Holding> holdings = hammocks_[index];
    elastic_ = !holdings.empty();
    holdings.reserve(users_[index].size());
    clock_ = encoding_.resourceClocks[index];
    for (const int task : users_[index]) addHoldings(encoding_.tasks[task], index, holdings);

    if (!resource.steady()) {
      Cumulative stepped{{kZero, most}, onClock(clock_, resource.capacity), holdings};
      for (CapacityStep& step : stepped.reserved) step.amount = most - step.amount;
      add(std::move(stepped));
    }
    if (byPeak || resource.steady()) {
      if (!elastic_ && pausesAreIdle(index)) {
        for (Holding& holding : holdings) holding.calendar = kNoCalendar;
      }
      add({.capacity = byPeak ? encoding_.peaks[index] : Term{kZero, most},
           .holdings = std::move(holdings)});
    }
  }

  std::vector<std::unique_ptr<Propagator>> finish() && {
    flushDense();
    return std::move(propagators_);
  }

 private:
  /// Its ends are only bounded by the anchors, so once those are fixed it is sure to cover just the
  /// time between them. It holds nothing unless it lasts, as the timetable requires.
  void addHammock(const Hammock& hammock) {
    Solver& solver = encoding_.solver;
    const Term begin = solver.addVariable(0, hammock.from.empty() ? 0 : encoding_.horizon);
    const Term end = solver.addVariable(0, encoding_.horizon);
    for (const Anchor anchor : hammock.from) {
      const TaskVariables& task = encoding_.tasks[anchor.task];
      if (task.clock == nullptr) {
        solver.addDifference(begin, task.at(anchor.end), 0);
      } else {
        links_.push_back(
            {begin, task.at(anchor.end), kNoCalendar, 0, kTrue, {}, {task.clock, anchor.end}});
      }
    }
    for (const Anchor anchor : hammock.to)
      keepAfter(solver, encoding_.tasks[anchor.task], anchor.end, end, links_);
    const auto spans = [&](Anchor first) {
      return first.end == End::Start && instance_.tasks[first.task].shortestDuration() > 0 &&
             std::ranges::any_of(hammock.to, [&](Anchor last) {
               return last.task == first.task && last.end == End::Finish;
             });
    };
    const Lit lasts = std::ranges::any_of(hammock.from, spans) ? kTrue : solver.addBoolean();
    solver.addDifference(begin, end, 1, lasts);
    if (lasts != kTrue) solver.addDifference(end, begin, 0, ~lasts);
    for (const Use& use : hammock.uses) {
      Quantity amount{{{use.amount, lasts}}};
      if (lasts != kTrue) amount.levels.insert(amount.levels.begin(), {0, kTrue});
      hammocks_[use.resource].push_back({begin, end, amount, hammock.calendar});
    }
  }

  [[nodiscard]] int pauseCalendar(const Mode& mode) const {
    return mode.pausable && clock_ == nullptr ? mode.calendar : kNoCalendar;
  }

  /// One end of the task, on the clock of the resource in hand.
  Term endOf(const TaskVariables& task, End end) {
    if (task.clock == clock_) return task.at(end);
    const auto [entry, fresh] = plainEnds_.try_emplace({&task, end});
    if (fresh) {
      Solver& solver = encoding_.solver;
      const auto timeOf = end == End::Start ? startAt : finishAt;
      entry->second = solver.addVariable(timeOf(task.clock, solver.trail.lower(task.at(end))),
                                         timeOf(task.clock, solver.trail.upper(task.at(end))));
      keepAfter(solver, task, end, entry->second, links_);
      links_.push_back({entry->second, task.at(end), kNoCalendar, 0, kTrue, {}, {task.clock, end}});
    }
    return entry->second;
  }

  /// If no user works while another pauses, whoever holds the resource across a pause also holds it
  /// in the next open period. Under a steady capacity the pauses may then be ignored.
  [[nodiscard]] bool pausesAreIdle(int resource) const {
    std::optional<int> common;
    bool oneCalendar = true;
    bool withTheResource = true;
    for (const int task : users_[resource]) {
      for (const ModeChoice::Option& option : encoding_.tasks[task].modes.options()) {
        const Mode& mode = *option.mode;
        if (mode.peak(resource) == 0) continue;
        oneCalendar &= common.value_or(mode.calendar) == mode.calendar;
        common = mode.calendar;
        withTheResource &=
            !mode.pausable || mode.calendar == instance_.resources[resource].calendar;
      }
    }
    return oneCalendar || withTheResource;
  }

  /// One holding for the whole task where its modes differ only in the amount, since that reasons
  /// before the mode is known; else one for each use of each mode.
  void addHoldings(TaskVariables& task, int resource, std::vector<Holding>& holdings) {
    std::optional<int> calendar;
    bool uniform = true;
    for (const ModeChoice::Option& option : task.modes.options()) {
      for (const Use& use : option.mode->uses) {
        if (use.resource != resource) continue;
        const int pauses = pauseCalendar(*option.mode);
        uniform &= use.end - use.begin == option.mode->duration;
        uniform &= calendar.value_or(pauses) == pauses;
        calendar = pauses;
      }
    }
    if (uniform) {
      const auto amount = [&](const Mode& mode) { return mode.peak(resource); };
      holdings.push_back({endOf(task, End::Start), endOf(task, End::Finish),
                          task.modes.quantity(amount), calendar.value_or(kNoCalendar)});
      return;
    }
    for (const ModeChoice::Option& option : task.modes.options()) {
      for (const Use& use : option.mode->uses) {
        if (use.resource != resource) continue;
        const auto amount = [&](const Mode& mode) { return &mode == option.mode ? use.amount : 0; };
        holdings.push_back({afterWork(task, option, use.begin), afterWork(task, option, use.end),
                            task.modes.quantity(amount), pauseCalendar(*option.mode)});
      }
    }
  }

  Term afterWork(const TaskVariables& task, const ModeChoice::Option& option, Time worked) {
    const Mode& mode = *option.mode;
    const Term start = endOf(task, End::Start);
    if (pauseCalendar(mode) == kNoCalendar || worked == 0) return start + worked;
    const Term finish = endOf(task, End::Finish);
    if (worked == mode.duration) return finish;
    const auto [entry, fresh] = milestones_.try_emplace({&mode, worked});
    if (fresh) {
      const Trail& trail = encoding_.solver.trail;
      entry->second = encoding_.solver.addVariable(trail.lower(start), trail.upper(finish));
      linkAfterWork(start, entry->second, mode.calendar, worked, option.chosen, links_);
    }
    return entry->second;
  }

  void add(Cumulative cumulative) {
    const Trail& trail = encoding_.solver.trail;
    Cost most = 0;
    for (const CapacityStep step : cumulative.reserved) most = std::max<Cost>(most, step.amount);
    for (const Holding& holding : cumulative.holdings) most += holding.amount.largest();
    if (most <= trail.lower(cumulative.capacity)) return;

    const Time horizon = readingAt(clock_, encoding_.horizon);
    if (!elastic_ && horizon <= longestDense_ && DenseTimetable::suits(trail, cumulative)) {
      denseHorizon_ = std::max(denseHorizon_, horizon);
      dense_.push_back(std::move(cumulative));
      if (std::ssize(dense_) == DenseTimetable::kWidth) flushDense();
    } else {
      propagators_.push_back(
          std::make_unique<SparseTimetable>(instance_, std::move(cumulative), horizon));
    }
  }

  void flushDense() {
    if (dense_.empty()) return;
    propagators_.push_back(std::make_unique<DenseTimetable>(instance_, std::exchange(dense_, {}),
                                                            std::exchange(denseHorizon_, 0)));
  }

  Encoding& encoding_;
  const Instance& instance_;
  std::vector<CalendarLink>& links_;
  std::vector<std::vector<int>> users_;
  std::vector<std::vector<Holding>> hammocks_;  // By resource.
  const WorkingTime* clock_ = nullptr;          // Of the resource in hand.
  bool elastic_ = false;                        // A hammock uses it.
  Cost longestDense_ = -1;
  Time denseHorizon_ = 0;
  std::map<std::pair<const TaskVariables*, End>, Term> plainEnds_;
  std::map<std::pair<const Mode*, Time>, Term> milestones_;
  std::vector<Cumulative> dense_;
  std::vector<std::unique_ptr<Propagator>> propagators_;
};

}  // namespace

std::vector<std::unique_ptr<Propagator>> encodeResources(Encoding& encoding,
                                                         std::vector<CalendarLink>& links) {
  ResourceEncoder encoder(encoding, links);
  for (int resource = 0; resource < encoding.instance.resourceCount(); ++resource) {
    encoder.addResource(resource);
  }
  return std::move(encoder).finish();
}

}  // namespace crewline::engine::clause_learning
