#pragma once

#include <array>
#include <span>
#include <vector>

#include "engines/heuristic/occupancy.hpp"
#include "instance/hammocks.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::heuristic {

/// What hammocks hold in an occupancy, each by the readings of its calendar.
class HammockHolds {
 public:
  /// A hammock as one of its anchors sees it.
  struct Tie {
    int hammock = 0;
    End end = End::Start;
    bool starts = false;
  };

  HammockHolds(const Instance& instance, Occupancy& occupancy);

  [[nodiscard]] std::span<const Tie> tiesOf(int task) const {
    return ties_.empty() ? std::span<const Tie>() : ties_[task];
  }
  [[nodiscard]] Interval held(int hammock) const { return held_[hammock]; }
  [[nodiscard]] const WorkingTime* clockOf(int hammock) const {
    return workingTimeOf(instance_, instance_.hammocks[hammock].calendar);
  }

  /// After the occupancy was cleared.
  void forget() { held_.assign(held_.size(), {}); }
  /// Holds these readings instead of the present ones, whether or not there is room.
  void hold(int hammock, Interval readings);
  /// The same if there is room; else it says so and changes nothing.
  bool tryHold(int hammock, Interval readings);
  /// Keeps the task's ends where its hammocks have room to follow them.
  void confine(int task, Window& window) const;

 private:
  [[nodiscard]] bool hasRoom(int hammock, Interval readings) const;

  const Instance& instance_;
  Occupancy& occupancy_;
  std::vector<std::vector<Tie>> ties_;  // By task, unless there are no hammocks.
  std::vector<Interval> held_;
};

/// Places hammocks during a forward pass. One is held for a guessed length as soon as it starts, so
/// that other tasks keep clear, and is cut to size once its last task is placed.
class HammockPlacer {
 public:
  HammockPlacer(const Instance& instance, const std::vector<Window>& windows, Occupancy& occupancy);

  /// After the occupancy was cleared.
  void beginPass();
  /// Delays the task's earliest start and finish until the hammocks that it starts have room.
  void makeRoomFor(int task, std::array<Time, 2>& earliest);
  void follow(int task, std::array<Time, 2> ends);
  /// How many found no room for their true length in this pass. Their next guess is longer.
  [[nodiscard]] int overruns() const { return overruns_; }

 private:
  struct State {
    Time guess = 0;
    Interval times;    // From its placed anchors.
    int waitsFor = 0;  // Anchors that are yet to finish it.
    bool started = false;
    bool overran = false;
  };

  void fit(int hammock);

  const Instance& instance_;
  Occupancy& occupancy_;
  HammockHolds holds_;
  std::vector<State> states_;
  int overruns_ = 0;
};

}  // namespace crewline::engine::heuristic
