#include "instance/working_clock.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "instance/targets.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {
namespace {

bool isMilestone(const Task& task) {
  const Mode& mode = task.modes[0];
  return task.modes.size() == 1 && mode.duration == 0 && mode.undated();
}

bool mayBeGate(const Instance& instance, const Task& task) {
  const Mode& mode = task.modes[0];
  const auto entersStart = [&](int arc) { return instance.arcs[arc].toEnd == End::Start; };
  const auto leavesStart = [&](int arc) { return instance.arcs[arc].fromEnd == End::Start; };
  return task.modes.size() == 1 && mode.duration == 1 && mode.uses.empty() && mode.undated() &&
         task.deadline >= instance.horizon && !task.arcsOut.empty() &&
         std::ranges::none_of(task.arcsIn, entersStart) &&
         std::ranges::none_of(task.arcsOut, leavesStart);
}

}  // namespace

WorkingClock::WorkingClock(const Instance& instance) : original_(&instance) {}

std::optional<WorkingClock> WorkingClock::of(const Instance& instance) {
  WorkingClock clock(instance);
  if (!isRegular(instance) || !instance.hammocks.empty() || !clock.chooseClock() ||
      !clock.pausesAreAlike())
    return std::nullopt;
  return clock;
}

bool WorkingClock::chooseClock() {
  const Instance& instance = *original_;
  std::set<int> working;
  std::set<int> doubtful;  // Those of possible gates.
  for (const Task& task : instance.tasks) {
    kinds_.push_back(isMilestone(task) ? Kind::Milestone : Kind::Job);
    if (kinds_.back() == Kind::Milestone) continue;
    if (!std::ranges::all_of(task.modes, &Mode::followsClock)) return false;
    if (mayBeGate(instance, task)) kinds_.back() = Kind::Gate;
    for (const Mode& mode : task.modes) {
      (kinds_.back() == Kind::Gate ? doubtful : working).insert(mode.calendar);
    }
  }
  for (const Arc& arc : instance.arcs) {
    if (arc.calendar == kNoCalendar && arc.lag != 0) return false;
    if (arc.calendar != kNoCalendar) working.insert(arc.calendar);
  }
  Unions unions;
  clock_ = unions.of(instance, {working.begin(), working.end()});
  if (!clock_) return false;
  if (!std::ranges::all_of(doubtful, [this](int calendar) { return opensJustBefore(calendar); })) {
    std::ranges::replace(kinds_, Kind::Gate, Kind::Job);
    working.merge(doubtful);
    clock_ = unions.of(instance, {working.begin(), working.end()});
    if (!clock_) return false;
  }
  for (const Resource& resource : instance.resources) working.insert(resource.calendar);
  working.erase(kNoCalendar);
  calendars_.resize(instance.calendars.size());
  for (const int calendar : working) {
    if (instance.calendars[calendar] == clock_) continue;
    std::optional<WorkingTime> own = unions.onClock(*instance.calendars[calendar], *clock_);
    if (!own) return false;
    if (!own->alwaysOpen()) calendars_[calendar] = std::make_shared<WorkingTime>(*std::move(own));
  }
  return true;
}

bool WorkingClock::opensJustBefore(int calendar) const {
  const WorkingTime& early = *original_->calendars[calendar];
  if (early.period() != clock_->period()) return false;
  const crewline::Time end = std::max(early.repeatsFrom(), clock_->repeatsFrom()) + early.period();
  for (crewline::Time time = 0; time < end;) {
    const Span own = early.shiftFrom(time);
    const Span later = clock_->shiftFrom(time + 1);
    if (std::min(std::max(own.begin, time), end) !=
            std::min(std::max(later.begin - 1, time), end) ||
        std::min(own.end, end) != std::min(later.end - 1, end)) {
      return false;
    }
    time = own.end;
  }
  return true;
}

// Only links without a calendar see inside a pause. Through them a start, a gate or a release can
// keep a milestone from the beginning of its pause, which is harmless unless that milestone in turn
// holds back a finish or has a deadline there.
bool WorkingClock::pausesAreAlike() {
  const Instance& instance = *original_;
  order_ = topologicalOrder(instance);
  constexpr Time kUnseen = -1;
  // By milestone, the latest release that reaches it; kNever if a start or a gate does.
  std::vector<Time> holds(instance.taskCount(), kUnseen);
  const auto holdOn = [&](const Arc& arc) {
    if (kinds_[arc.from] == Kind::Milestone) return holds[arc.from];
    return kinds_[arc.from] == Kind::Gate || arc.fromEnd == End::Start ? kNever : 0;
  };
  for (const int task : order_.tasks) {
    if (kinds_[task] != Kind::Milestone) continue;
    const Task& milestone = instance.tasks[task];
    Time hold = milestone.release;
    for (const int index : milestone.arcsIn) {
      const Arc& arc = instance.arcs[index];
      if (arc.calendar != kNoCalendar) continue;
      if (holdOn(arc) == kUnseen) return false;
      hold = std::max(hold, holdOn(arc));
    }
    holds[task] = hold;
    lastMilestoneRelease_ = std::max(lastMilestoneRelease_, milestone.release);
    if (milestone.deadline < std::min(hold, instance.horizon)) {
      const bool open = milestone.deadline >= 0 && clock_->isOpen(milestone.deadline);
      if (!open) return false;
    }
  }
  for (const Arc& arc : instance.arcs) {
    const bool holdsFinish = kinds_[arc.to] == Kind::Job && arc.toEnd == End::Finish;
    if (holdsFinish && arc.calendar == kNoCalendar && holdOn(arc) > 0) return false;
  }
  bool priced = false;  // A target would charge for the place within a pause.
  forEachTarget(instance, [&](const Target& target) {
    priced |= kinds_[target.task] == Kind::Gate || holds[target.task] > 0;
  });
  if (priced || lastMilestoneRelease_ > instance.horizon) return false;
  if (std::ranges::count(kinds_, Kind::Gate) == 0) return true;

  const auto windows = timeWindows(instance, instance.horizon);
  if (!order_.acyclic || !windows || !gatesLeadToWork()) return false;
  gateReleases_.resize(instance.taskCount());
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (kinds_[task] != Kind::Gate) continue;
    // A release that its links imply is left out, since it would spoil the common unit.
    const Time first = readingAt(clock_.get(), instance.tasks[task].release + 1);
    if (readingAt(clock_.get(), (*windows)[task].earliestFinish) <= first)
      gateReleases_[task] = first;
  }
  return true;
}

/// Otherwise one could end the project, at the end of a pause and not at its beginning.
bool WorkingClock::gatesLeadToWork() const {
  const Instance& instance = *original_;
  std::vector<char> ledOn(instance.taskCount());
  for (auto task = order_.tasks.rbegin(); task != order_.tasks.rend(); ++task) {
    for (const int index : instance.tasks[*task].arcsOut) {
      const Arc& arc = instance.arcs[index];
      const bool work = kinds_[arc.to] == Kind::Job ? arc.toEnd == End::Start : ledOn[arc.to] != 0;
      if (arc.lag > 0 || (work && arc.calendar == kNoCalendar)) ledOn[*task] = 1;
    }
    if (kinds_[*task] == Kind::Gate && ledOn[*task] == 0) return false;
  }
  return true;
}

Instance WorkingClock::instance() const {
  Instance instance = *original_;
  instance.calendars.clear();
  std::map<int, int> kept;
  const auto keep = [&](int& calendar) {
    if (calendar == kNoCalendar || !calendars_[calendar]) {
      calendar = kNoCalendar;
      return;
    }
    const auto [entry, fresh] = kept.try_emplace(calendar, instance.calendars.size());
    if (fresh) instance.calendars.push_back(calendars_[calendar]);
    calendar = entry->second;
  };
  const auto read = [this](Time& time) {
    if (time > 0 && time < kNever) time = readingAt(clock_.get(), time);
  };
  for (int index = 0; index < instance.taskCount(); ++index) {
    Task& task = instance.tasks[index];
    read(task.release);
    read(task.deadline);
    if (kinds_[index] == Kind::Gate) {
      task.release = gateReleases_[index];
      task.modes[0].duration = 0;
      task.modes[0].calendar = kNoCalendar;
    }
    for (Mode& mode : task.modes) {
      keep(mode.calendar);
      mode.pausable = mode.pausable && mode.calendar != kNoCalendar;
      read(mode.firstStart);
      if (mode.lastStart < kNever) mode.lastStart = readingAt(clock_.get(), mode.lastStart + 1) - 1;
    }
  }
  for (Arc& arc : instance.arcs) keep(arc.calendar);
  for (Resource& resource : instance.resources) {
    keep(resource.calendar);
    resource.capacity = onClock(clock_.get(), resource.capacity);
  }
  read(instance.horizon);
  instance.clock = clock_;
  forEachTarget(instance, [this](Target& target) {
    if (kinds_[target.task] == Kind::Milestone) target.end = End::Finish;
  });
  return instance;
}

Time WorkingClock::startReading(int task, Time start) const {
  return readingAt(clock_.get(), start + (kinds_[task] == Kind::Gate ? 1 : 0));
}

Schedule WorkingClock::restore(Schedule schedule) const {
  const Instance& instance = *original_;
  for (int task = 0; task < instance.taskCount(); ++task) {
    Time& start = schedule[task].start;
    start = kinds_[task] == Kind::Milestone
                ? std::max(finishAt(clock_.get(), start), instance.tasks[task].release)
                : startAt(clock_.get(), start) - (kinds_[task] == Kind::Gate ? 1 : 0);
  }
  for (const int task : order_.tasks) {
    if (kinds_[task] != Kind::Milestone) continue;
    for (const int index : instance.tasks[task].arcsIn) {
      const Arc& arc = instance.arcs[index];
      if (arc.calendar != kNoCalendar) continue;
      schedule[task].start = std::max(schedule[task].start,
                                      endOf(instance, arc.from, schedule[arc.from], arc.fromEnd));
    }
  }
  return schedule;
}

Time WorkingClock::restoreMakespan(Time reading) const {
  return std::max(finishAt(clock_.get(), reading), lastMilestoneRelease_);
}

Time WorkingClock::leastMakespanReading(Time time) const {
  return time <= lastMilestoneRelease_ ? 0 : readingAt(clock_.get(), time - 1) + 1;
}

}  // namespace crewline::engine
