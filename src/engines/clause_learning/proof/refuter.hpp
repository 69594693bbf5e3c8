#pragma once

#include <optional>

#include "engines/clause_learning/core/analysis.hpp"
#include "engines/clause_learning/proof/recorder.hpp"
#include "engines/clause_learning/search/restarts.hpp"
#include "instance/search.hpp"

namespace crewline::engine::clause_learning::proof {

/// Conflict-driven search for a schedule within a limit on the makespan, with every step recorded.
class Refuter {
 public:
  enum class Outcome : std::uint8_t { Refuted, Found, Paused };

  Refuter(const Model& model, Value limit);

  Outcome run(Work slice);
  /// Keeps what it has learned.
  void lowerLimit(Value limit);

  /// After `Found`.
  [[nodiscard]] Schedule schedule() const;
  [[nodiscard]] Value makespan() const { return solver_.trail.lower(kMakespan); }

  /// What `conclude` would prove at least.
  [[nodiscard]] Cost bound() const { return bound_; }
  Proof conclude() &&;

  [[nodiscard]] Value limit() const { return limit_; }
  [[nodiscard]] std::int64_t conflicts() const { return conflicts_; }
  [[nodiscard]] Work work() const { return solver_.trail.work; }
  [[nodiscard]] std::int64_t memoryBytes() const;
  /// Before trimming.
  [[nodiscard]] std::int64_t textBytes() const { return recorder_.textBytes(); }

 private:
  std::optional<Outcome> step();
  /// False if the conflict needed no decision.
  bool learn();
  std::optional<Lit> decision();

  const Model& model_;
  Value limit_;
  Solver solver_;
  Rules rules_;
  Recorder recorder_;
  Analysis analysis_;
  Restarts restarts_;
  Cost bound_ = 0;
  std::int64_t conflicts_ = 0;
  bool refuted_ = false;  // And the last step says so.
};

}  // namespace crewline::engine::clause_learning::proof
