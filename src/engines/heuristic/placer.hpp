#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "engines/heuristic/occupancy.hpp"
#include "instance/mode_table.hpp"

namespace crewline::engine::heuristic {

/// How good an attempt at a schedule is; less is better.
struct Fitness {
  Cost violation = 0;  ///< Lateness, overspending and, far above those, tasks left out.
  Time makespan = 0;

  [[nodiscard]] bool feasible() const { return violation == 0; }
  auto operator<=>(const Fitness&) const = default;
};
constexpr Fitness kUnfit{kNoCost, kNever};

/// That of an attempt that could not place so many tasks.
constexpr Fitness incomplete(Cost missing) {
  return {missing << 40, kNever};
}

enum class Towards : std::uint8_t { Early, Late };

/// Chooses a task's mode and start in what the tasks placed so far leave.
class Placer {
 public:
  Placer(const ModeTable& modes, Effort& effort, Random& random);

  /// As far to one side of the window as it fits. It leaves its present mode only if it is free to,
  /// or has no room in it.
  [[nodiscard]] std::optional<Placement> best(int task, int present, const Window& window,
                                              Towards side, ModeFreedom freedom);

  Occupancy occupancy;
  Ledger ledger;

 private:
  const Instance& instance_;
  const ModeTable& modes_;
  Effort& effort_;
  Random& random_;
};

}  // namespace crewline::engine::heuristic
