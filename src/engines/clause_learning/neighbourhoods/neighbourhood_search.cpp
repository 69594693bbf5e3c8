#include <algorithm>
#include <array>

#include "engines/clause_learning/neighbourhoods/restriction.hpp"
#include "engines/clause_learning/search/explorer.hpp"
#include "engines/clause_learning/team.hpp"

namespace crewline::engine {
namespace {

/// Frees part of a schedule and searches that part for a few conflicts. Each kind of neighbourhood
/// grows while its searches finish and shrinks while they do not. Between attempts to improve, it
/// moves to other schedules of the same value, since the objective is mostly flat.
class NeighbourhoodSearch : public Worker {
 public:
  NeighbourhoodSearch(std::shared_ptr<LearningTeam::Shared> team, std::uint64_t seed)
      : team_(std::move(team)), search_(team_->search), random_(seed) {
    constexpr double kFirstFreeTasks = 30;
    shares_.fill(std::min(0.5, kFirstFreeTasks / (search_.instance().taskCount() + 1)));
  }

  bool run(Work slice) override {
    if (search_.best() == kNoCost) return true;
    for (credit_ += slice; credit_ > 0 && !search_.over();) {
      if (search_.best() < cost_) {
        current_ = search_.bestSchedule().value_or(current_);
        cost_ = objectiveOf(search_.instance(), current_);
      }
      credit_ -= attempt();
      search_.addStat("neighbourhoods", 1);
    }
    return true;
  }

 private:
  using Outcome = clause_learning::Explorer::Outcome;

  Work attempt() {
    constexpr double kSideways = 0.5;
    constexpr int kConflicts = 150;
    constexpr int kManyTasks = 400;
    const Instance& whole = search_.instance();
    const int kind = random_.below(clause_learning::kNeighbourhoodCount);
    const bool sideways = random_.chance(kSideways);
    double& share = shares_[2 * kind + (sideways ? 1 : 0)];
    const clause_learning::Restriction part(
        whole, current_,
        chooseFreeTasks(whole, current_, static_cast<clause_learning::Neighbourhood>(kind), share,
                        random_),
        random_);
    clause_learning::Style style{.restartUnit = 50, .slotsPerVariable = 128};
    if (whole.taskCount() > kManyTasks) {
      style.phase = clause_learning::Phase::Guided;
      style.slotsPerVariable = 32;
    }
    clause_learning::Explorer explorer(search_, part.instance(), team_->deductions(),
                                       sideways ? cost_ : cost_ - 1, style);
    if (!sideways || whole.goal != Goal::Makespan) explorer.follow(part.narrow(current_));

    Outcome outcome = Outcome::Paused;
    bool found = false;
    while (outcome != Outcome::Exhausted && explorer.conflicts() < kConflicts &&
           !explorer.overgrown() && !search_.over()) {
      outcome = explorer.run(kWorkPerMillisecond / 4);
      if (outcome != Outcome::Found) continue;
      found = true;
      current_ = part.widen(explorer.schedule());
      cost_ = objectiveOf(whole, current_);
      search_.offer(current_);
      explorer.lowerLimit(cost_ - 1);
    }
    const bool easy = sideways ? found : outcome == Outcome::Exhausted;
    share = std::clamp(share * (easy ? 1.03 : 0.94), 2.0 / (whole.taskCount() + 2), 1.0);
    const Work setUp = 100 * std::ssize(whole.tasks);
    search_.spend(setUp);
    return explorer.work() + setUp + 1;
  }

  std::shared_ptr<LearningTeam::Shared> team_;
  Search& search_;
  Random random_;
  std::array<double, 2 * clause_learning::kNeighbourhoodCount> shares_{};
  Schedule current_;
  Cost cost_ = kNoCost;
  Work credit_ = 0;  // An attempt may outlast its slice; later slices make up for it.
};

}  // namespace

std::unique_ptr<Worker> LearningTeam::neighbourhoodSearch(std::uint64_t seed) {
  return std::make_unique<NeighbourhoodSearch>(shared_, seed);
}

}  // namespace crewline::engine
