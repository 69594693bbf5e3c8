#pragma once

#include <array>
#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"

namespace crewline::engine::clause_learning {

/// Fails when a bottleneck must stand idle for longer than its work leaves room for: at the
/// beginning, because too little work can reach it, and likewise at the end.
class IdleLimit : public Propagator {
 public:
  struct Job {
    Term begin;
    Time length = 0;
    Cost rate = 0;
  };

  /// There are jobs, they lie within [0, horizon), and `supply * horizon` and their work are far
  /// from overflow.
  IdleLimit(const Trail& trail, const std::vector<Job>& jobs, Cost supply, Time horizon);

  /// What is left of the room for idling, at these bounds; negative on failure.
  Cost spare(const Trail& trail);

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;

 private:
  /// The beginning, or the end in mirrored time.
  struct Side {
    std::vector<Job> jobs;
    Time reach = 0;
    Time until = 0;  // The most idleness lies before this time,
    Cost idle = 0;   // and is this much.
  };

  void measure(const Trail& trail, Side& side);

  std::array<Side, 2> sides_;
  Cost supply_;
  Cost room_;
  std::vector<std::pair<Time, Cost>> bends_;
};

}  // namespace crewline::engine::clause_learning
