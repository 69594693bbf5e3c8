#pragma once

#include <memory>
#include <optional>

#include "engines/clause_learning/core/analysis.hpp"
#include "engines/clause_learning/search/branching.hpp"
#include "engines/clause_learning/search/exchange.hpp"
#include "engines/clause_learning/search/restarts.hpp"
#include "engines/clause_learning/search/witness.hpp"
#include "instance/search.hpp"

namespace crewline::engine::clause_learning {

struct Style {
  Phase phase = Phase::Saved;
  int restartUnit = 100;  ///< Conflicts, times the Luby sequence.
  double activityGrowth = Activity::kUsualGrowth;
  int slotsPerVariable = Slots::kMostPerVariable;
};

/// Conflict-driven search for a schedule within a limit on the objective. It can be paused, and the
/// limit lowered, without losing what it has learned.
class Explorer {
 public:
  enum class Outcome : std::uint8_t {
    Found,
    Exhausted,
    Paused,
    Core,  ///< Not all the held terms can stay; it is back at the root.
  };

  /// `instance` is the search's own or a restriction of it; work is reported to `search`.
  Explorer(Search& search, const Instance& instance, const Deductions& deductions, Cost limit,
           Style style);

  void shareThrough(std::shared_ptr<Exchange> exchange);
  /// Checks each step against the search's witness while that lies within the limit.
  void heedWitness();
  void lowerLimit(Cost limit);
  void follow(const Schedule& guide) {
    branching_.follow(guide);
    guidedAt_ = conflicts_;
  }

  /// Looks only where each of these terms is as low as the root allows, or at most 0.
  void hold(std::vector<Term> terms);
  /// After `Core`: two or more lower bounds on held terms, one of which holds.
  [[nodiscard]] const std::vector<Lit>& core() const { return core_; }
  [[nodiscard]] Encoding& encoding() { return encoding_; }

  Outcome run(Work slice);

  /// After `Found`.
  [[nodiscard]] Schedule schedule() const { return encoding_.schedule(); }
  /// No schedule within the limit costs less.
  [[nodiscard]] Cost bound() const { return bound_; }
  /// One dive through thousands of tasks that all wait for one resource moves each at every step.
  /// A search whose trail grows like that gets nowhere, and must go before it fills the memory.
  [[nodiscard]] bool overgrown() const { return solver_.trail.size() > 4'000'000; }
  [[nodiscard]] Cost limit() const { return limit_; }
  [[nodiscard]] std::int64_t conflicts() const { return conflicts_; }
  [[nodiscard]] Work work() const { return solver_.trail.work; }

 private:
  std::optional<Outcome> step();
  [[nodiscard]] Phase phase() const;
  /// Says whether it found a core.
  bool learn();
  void assume();
  /// What can only be done at the root. False if it may have left something to propagate.
  bool tidyRoot();
  void importClauses();
  [[nodiscard]] bool checksWitness() const { return witness_ && search_.witnessPending(); }

  Search& search_;
  Style style_;
  Cost limit_;
  Encoding encoding_;
  Solver& solver_;
  Analysis analysis_;
  Branching branching_;
  std::vector<Term> held_;
  std::vector<Lit> core_;
  std::optional<Witness> witness_;
  std::shared_ptr<Exchange> exchange_;
  Exchange::Batch traded_;
  int member_ = 0;
  Cost bound_ = 0;
  Work reported_ = 0;
  std::int64_t conflicts_ = 0;
  std::int64_t guidedAt_ = 0;
  std::int64_t tradedAt_ = -1;
  Restarts restarts_;
};

}  // namespace crewline::engine::clause_learning
