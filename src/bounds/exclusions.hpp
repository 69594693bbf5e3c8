#pragma once

#include <cstdint>
#include <vector>

#include "instance/instance.hpp"

namespace crewline::engine {

/// Which tasks never overlap, whatever their modes.
class Exclusions {
 public:
  /// Its memory and its users' time grow with the square of the tasks.
  static constexpr int kMostTasks = 1200;

  explicit Exclusions(const Instance& instance);

  /// A chain of arcs makes one finish before the other starts.
  [[nodiscard]] bool follows(int earlier, int later) const {
    return (followers_[earlier * words_ + later / 64] >> (later % 64) & 1) != 0;
  }
  [[nodiscard]] bool linked(int first, int second) const {
    return follows(first, second) || follows(second, first);
  }
  /// Together they overload a resource. Never true if one may take no time, or work while the other
  /// pauses.
  [[nodiscard]] bool clash(int first, int second) const;

  [[nodiscard]] std::int64_t work() const { return std::ssize(holds_) * std::ssize(holds_) / 2; }

 private:
  /// What a task holds in all its working periods, in every mode.
  struct Hold {
    int resource;
    Amount amount;
  };
  struct Pausing {
    bool may = false;
    int calendar = kNoCalendar;  // Of all its modes, if they share one.
  };

  int words_;
  std::vector<std::uint64_t> followers_;
  std::vector<std::vector<Hold>> holds_;
  std::vector<Pausing> pausing_;
  std::vector<Amount> capacities_;
};

}  // namespace crewline::engine
