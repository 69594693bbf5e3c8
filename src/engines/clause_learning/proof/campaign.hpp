#pragma once

#include <optional>

#include "engines/clause_learning/proof/refuter.hpp"

namespace crewline::engine::clause_learning::proof {

/// Seeks the strongest proof that there is time for. One refuter tries to settle the matter, just
/// below the best schedule. Others climb towards it, so that there is a bound to show if it fails.
class Campaign {
 public:
  /// `makespan` is that of the best schedule known, or kNoCost. `settled` says that another search
  /// has shown that nothing beats it.
  Campaign(const Model& model, Cost makespan, bool settled);

  /// Goes on for a millisecond or so. False if there is no more to gain.
  bool advance();
  /// Gives up the searches whose proof might be longer than this.
  void limitText(double bytes);

  [[nodiscard]] const Proof& proof() const { return proof_; }
  /// One that beats the schedule that was known.
  [[nodiscard]] const std::optional<Schedule>& schedule() const { return schedule_; }
  [[nodiscard]] Cost makespan() const { return makespan_; }
  [[nodiscard]] Work work() const { return summitWork_ + rungWork_; }
  [[nodiscard]] std::int64_t conflicts() const { return conflicts_; }

 private:
  /// The highest limit that is left to refute.
  [[nodiscard]] Value ceiling() const;
  /// Whether the next rung would be below the summit.
  [[nodiscard]] bool canClimb() const;
  void climb();
  Refuter::Outcome run(std::optional<Refuter>& refuter, Work& account);
  /// Ends the refuter, and keeps its proof if that is the best so far.
  void retire(std::optional<Refuter>& refuter);
  void abandonRung();

  const Model& model_;
  Cost makespan_;
  double summitShare_;
  std::optional<Schedule> schedule_;
  Proof proof_;
  std::optional<Refuter> summit_;
  std::optional<Refuter> rung_;
  Work summitWork_ = 0;
  Work rungWork_ = 0;
  std::int64_t conflicts_ = 0;
  Cost stride_ = 1;  // 0 once a single step has proved too much.
  Work rungBegan_ = 0;
  Work hardest_ = 0;
};

}  // namespace crewline::engine::clause_learning::proof
