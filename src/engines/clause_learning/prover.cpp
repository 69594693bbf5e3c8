#include <algorithm>
#include <array>

#include "engines/clause_learning/search/explorer.hpp"
#include "engines/clause_learning/team.hpp"

namespace crewline::engine {
namespace {

/// Odd numbers search around the incumbent. Later pairs differ in pace, so that their clauses do.
clause_learning::Style proverStyle(int number) {
  using clause_learning::Phase;
  constexpr std::array kGrowths{clause_learning::Activity::kUsualGrowth, 1.05, 1.2};
  const int pair = number / 2;
  const Phase proving = pair % 2 == 0 ? Phase::Saved : Phase::Conflict;
  return {.phase = number % 2 == 0 ? proving : Phase::Guided,
          .restartUnit = (number % 2 == 0 ? 100 : 40) + 13 * pair,
          .activityGrowth = kGrowths[pair % kGrowths.size()]};
}

class Prover : public Worker {
 public:
  Prover(std::shared_ptr<LearningTeam::Shared> team, clause_learning::Style style)
      : team_(std::move(team)), search_(team_->search), style_(style) {}

  bool run(Work slice) override {
    using Outcome = clause_learning::Explorer::Outcome;
    // Short enough to hear soon of another thread's schedule.
    constexpr Work kLongestStretch = kWorkPerMillisecond;
    while (slice > 0 && !search_.over()) {
      catchUp();
      const Work before = explorer_->work();
      const auto conflictsBefore = explorer_->conflicts();
      const Outcome outcome = explorer_->run(std::min(slice, kLongestStretch));
      slice -= explorer_->work() - before + 1;
      search_.addStat("conflicts", static_cast<double>(explorer_->conflicts() - conflictsBefore));
      if (outcome == Outcome::Found) search_.offer(explorer_->schedule());
      search_.raiseBound(outcome == Outcome::Exhausted ? kNoCost : explorer_->bound());
      if (explorer_->overgrown()) return false;
    }
    return true;
  }

 private:
  void catchUp() {
    const Cost best = search_.best();
    if (explorer_ && best == known_) return;
    known_ = best;
    const LearningTeam::Shared::Generation generation = team_->generation();
    if (generation.exchange != exchange_) {
      exchange_ = generation.exchange;
      explorer_.emplace(search_, search_.instance(), team_->deductions(), generation.limit, style_);
      explorer_->shareThrough(exchange_);
      explorer_->heedWitness();
    }
    explorer_->lowerLimit(best - 1);
    if (const std::optional<Schedule> incumbent = search_.bestSchedule()) {
      explorer_->follow(*incumbent);
    }
  }

  std::shared_ptr<LearningTeam::Shared> team_;
  Search& search_;
  clause_learning::Style style_;
  std::shared_ptr<clause_learning::Exchange> exchange_;
  std::optional<clause_learning::Explorer> explorer_;
  Cost known_ = kNoCost;
};

}  // namespace

std::unique_ptr<Worker> LearningTeam::prover(int number) {
  return std::make_unique<Prover>(shared_, proverStyle(number));
}

std::unique_ptr<Worker> LearningTeam::improver() {
  clause_learning::Style style = proverStyle(1);
  style.slotsPerVariable = 64;
  return std::make_unique<Prover>(shared_, style);
}

}  // namespace crewline::engine
