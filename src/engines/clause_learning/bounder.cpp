#include <algorithm>

#include "engines/clause_learning/search/explorer.hpp"
#include "engines/clause_learning/team.hpp"

namespace crewline::engine {
namespace {

/// Each attempt encodes the instance afresh under a limit a little above the bound, where the
/// windows are tight. The stride grows while attempts are quick, and shrinks when one drags on.
class Bounder : public Worker {
 public:
  explicit Bounder(std::shared_ptr<LearningTeam::Shared> team)
      : team_(std::move(team)), search_(team_->search) {}

  bool run(Work slice) override {
    using Outcome = clause_learning::Explorer::Outcome;
    if (search_.best() == kNoCost) return true;
    while (slice > 0 && !search_.over()) {
      // The last step is the provers' own question.
      if (search_.bound() + 1 >= search_.best()) return false;
      if (explorer_ && isStale()) explorer_.reset();
      const Work before = explorer_ ? explorer_->work() : 0;
      if (!explorer_) begin();
      const Outcome outcome = explorer_->run(slice);
      slice -= explorer_->work() - before + 1;
      const Cost beyond = explorer_->limit() + 1;
      search_.raiseBound(outcome == Outcome::Exhausted ? beyond
                                                       : std::min(beyond, explorer_->bound()));
      if (outcome == Outcome::Found) search_.offer(explorer_->schedule());
      if (explorer_->overgrown()) return false;
      adapt(outcome == Outcome::Exhausted);
    }
    return true;
  }

 private:
  [[nodiscard]] bool isStale() const {
    return explorer_->limit() < search_.bound() || explorer_->limit() >= search_.best();
  }

  const clause_learning::Deductions& deductions() {
    constexpr std::size_t kMostBottlenecks = 8;
    if (deductions_) return *deductions_;
    deductions_ = team_->deductions();
    if (search_.instance().goal == Goal::Makespan) {
      Unions unions;
      std::vector<Workload>& busiest = deductions_->bottlenecks =
          workloadsOf(search_.instance(), unions);
      if (busiest.size() > kMostBottlenecks)
        busiest.erase(busiest.begin() + kMostBottlenecks, busiest.end());
    }
    return *deductions_;
  }

  void begin() {
    stride_ =
        std::clamp<Cost>(stride_, 1, std::max<Cost>(1, (search_.best() - search_.bound()) / 2));
    explorer_.emplace(search_, search_.instance(), deductions(), search_.bound() + stride_ - 1,
                      clause_learning::Style{});
    explorer_->heedWitness();
    if (const auto incumbent = search_.bestSchedule()) explorer_->follow(*incumbent);
  }

  void adapt(bool refuted) {
    constexpr std::int64_t kQuick = 200;
    const std::int64_t conflicts = explorer_->conflicts();
    if (refuted) {
      if (conflicts < kQuick) {
        stride_ *= 2;
      } else if (conflicts > 4 * hardest_) {
        stride_ /= 2;
      }
      hardest_ = std::max(hardest_, conflicts);
      explorer_.reset();
    } else if (stride_ > 1 && conflicts > 10 * std::max(kQuick, hardest_)) {
      stride_ /= 4;
      explorer_.reset();
    }
  }

  std::shared_ptr<LearningTeam::Shared> team_;
  Search& search_;
  std::optional<clause_learning::Explorer> explorer_;
  std::optional<clause_learning::Deductions> deductions_;
  Cost stride_ = 1;
  std::int64_t hardest_ = 0;
};

}  // namespace

std::unique_ptr<Worker> LearningTeam::bounder() {
  return std::make_unique<Bounder>(shared_);
}

}  // namespace crewline::engine
