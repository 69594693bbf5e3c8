#include "engines/heuristic/hammock_holds.hpp"

#include <algorithm>
#include <ranges>

namespace crewline::engine::heuristic {

HammockHolds::HammockHolds(const Instance& instance, Occupancy& occupancy)
    : instance_(instance),
      occupancy_(occupancy),
      ties_(instance.hammocks.empty() ? 0 : instance.tasks.size()),
      held_(instance.hammocks.size()) {
  for (int index = 0; index < std::ssize(held_); ++index) {
    for (const auto [task, end] : instance.hammocks[index].from)
      ties_[task].push_back({index, end, true});
    for (const auto [task, end] : instance.hammocks[index].to)
      ties_[task].push_back({index, end, false});
  }
}

bool HammockHolds::hasRoom(int hammock, Interval readings) const {
  if (readings.begin >= readings.end) return true;
  const Mode mode = modeOver(instance_.hammocks[hammock], readings.end - readings.begin);
  return occupancy_.firstRoom(mode, readings.begin, readings.begin) == readings.begin;
}

void HammockHolds::hold(int hammock, Interval readings) {
  const Interval old = std::exchange(held_[hammock], readings);
  const auto add = [&](Interval part, int sign) {
    if (part.begin < part.end)
      occupancy_.add(modeOver(instance_.hammocks[hammock], part.end - part.begin), part.begin,
                     sign);
  };
  add({old.begin, std::min(old.end, readings.begin)}, 1);
  add({std::max(old.begin, readings.end), old.end}, 1);
  add({readings.begin, std::min(readings.end, old.begin)}, -1);
  add({std::max(readings.begin, old.end), readings.end}, -1);
}

bool HammockHolds::tryHold(int hammock, Interval readings) {
  const Interval old = held_[hammock];
  const bool fits = hasRoom(hammock, {readings.begin, std::min(readings.end, old.begin)}) &&
                    hasRoom(hammock, {std::max(readings.begin, old.end), readings.end});
  if (fits) hold(hammock, readings);
  return fits;
}

void HammockHolds::confine(int task, Window& window) const {
  for (const Tie& tie : tiesOf(task)) {
    const Interval now = held_[tie.hammock];
    if (now.begin >= now.end) continue;
    const WorkingTime* clock = clockOf(tie.hammock);
    const bool atStart = tie.end == End::Start;
    if (tie.starts) {
      Time& earliest = atStart ? window.earliestStart : window.earliestFinish;
      const auto readings = std::views::iota(
          std::min(now.begin, readingAt(clock, std::max(0, earliest))), now.begin + 1);
      const auto blocked = [&](Time from) { return !hasRoom(tie.hammock, {from, now.begin}); };
      earliest =
          std::max(earliest, finishAt(clock, *std::ranges::partition_point(readings, blocked)));
    } else {
      Time& latest = atStart ? window.latestStart : window.latestFinish;
      const auto readings = std::views::iota(
          now.end,
          std::max(now.end, readingAt(clock, std::clamp(latest, 0, instance_.horizon))) + 1);
      const auto free = [&](Time to) { return hasRoom(tie.hammock, {now.end, to}); };
      latest = std::min(latest, startAt(clock, *std::ranges::partition_point(readings, free) - 1));
    }
  }
}

HammockPlacer::HammockPlacer(const Instance& instance, const std::vector<Window>& windows,
                             Occupancy& occupancy)
    : instance_(instance), occupancy_(occupancy), holds_(instance, occupancy) {
  for (const Hammock& hammock : instance.hammocks) {
    const Interval earliest =
        readingsOf(instance, hammock, [&](Anchor at) { return windows[at.task].earliest(at.end); });
    states_.push_back({.guess = earliest.end - earliest.begin});
  }
}

void HammockPlacer::beginPass() {
  holds_.forget();
  overruns_ = 0;
  for (int index = 0; index < std::ssize(states_); ++index) {
    const Hammock& hammock = instance_.hammocks[index];
    const bool begun = hammock.from.empty();
    State& state = states_[index];
    state = {state.guess, {begun ? 0 : kNever, 0}, static_cast<int>(hammock.to.size()), begun};
    if (!begun) continue;
    Time length = state.guess;
    while (!holds_.tryHold(index, {0, length})) length /= 2;
  }
}

void HammockPlacer::makeRoomFor(int task, std::array<Time, 2>& earliest) {
  for (const auto& [index, end, starts] : holds_.tiesOf(task)) {
    if (!starts) continue;
    State& state = states_[index];
    const WorkingTime* clock = holds_.clockOf(index);
    Time& time = earliest[static_cast<int>(end)];
    const Time wanted = readingAt(clock, std::max(earliest[0], time));
    if (std::exchange(state.started, true)) {
      const Interval now = holds_.held(index);
      if (wanted < now.begin) holds_.tryHold(index, {wanted, now.end});
    } else {
      const Time length = state.waitsFor > 0 ? state.guess : 0;
      const Time room =
          occupancy_.firstRoom(modeOver(instance_.hammocks[index], length), wanted, kNever);
      holds_.hold(index, room < kNever ? Interval{room, room + length} : Interval{wanted, wanted});
    }
    time = std::max(time, finishAt(clock, holds_.held(index).begin));
  }
}

void HammockPlacer::follow(int task, std::array<Time, 2> ends) {
  for (const auto& [index, end, starts] : holds_.tiesOf(task)) {
    State& state = states_[index];
    const Time time = ends[static_cast<int>(end)];
    if (starts) {
      state.times.begin = std::min(state.times.begin, time);
    } else {
      state.times.end = std::max(state.times.end, time);
      --state.waitsFor;
    }
  }
  for (const HammockHolds::Tie& tie : holds_.tiesOf(task)) fit(tie.hammock);
}

void HammockPlacer::fit(int hammock) {
  State& state = states_[hammock];
  if (state.times.begin == kNever) return;
  state.started = true;
  const WorkingTime* clock = holds_.clockOf(hammock);
  const Time begin = readingAt(clock, state.times.begin);
  const Time end = std::max(begin, readingAt(clock, state.times.end));
  if (state.waitsFor > 0) {
    const Time guessed = std::max(end, std::min(kNever - 1, begin + state.guess));
    if (!holds_.tryHold(hammock, {begin, guessed}))
      holds_.tryHold(hammock, {begin, std::max(begin, holds_.held(hammock).end)});
    return;
  }
  if (!holds_.tryHold(hammock, {begin, end}) && !std::exchange(state.overran, true)) ++overruns_;
  const Time length = end - begin;
  state.guess = std::min(instance_.horizon,
                         state.overran ? std::max(length, state.guess) / 4 + length + 1 : length);
}

}  // namespace crewline::engine::heuristic
