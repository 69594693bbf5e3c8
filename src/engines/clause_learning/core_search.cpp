#include <algorithm>
#include <optional>
#include <utility>

#include "engines/clause_learning/search/explorer.hpp"
#include "engines/clause_learning/team.hpp"

namespace crewline::engine {
namespace clause_learning {
namespace {

/// Core-guided search, after Gange, Berg, Demirović and Stuckey, "Core-guided and core-boosted
/// search for CP". It assumes that every charge of the goal is at its least. Those that cannot all
/// be, a core, hand part of their price to a new variable for their sum, which starts higher than
/// they do together. A schedule that keeps every assumption is optimal.
class CoreSearch : public Worker {
 public:
  CoreSearch(std::shared_ptr<LearningTeam::Shared> team, bool dearestFirst)
      : team_(std::move(team)), search_(team_->search), leastPrice_(dearestFirst ? kNoCost : 1) {}

  bool run(Work slice) override {
    using Outcome = Explorer::Outcome;
    // Sums are variables, and must fit one.
    if (search_.best() >= kNever) return true;
    while (slice > 0 && !search_.over()) {
      catchUp();
      const Work before = explorer_->work();
      const Outcome outcome = explorer_->run(std::min(slice, kWorkPerMillisecond / 8));
      if (outcome == Outcome::Found) search_.offer(explorer_->schedule());
      search_.raiseBound(outcome == Outcome::Exhausted ? kNoCost : explorer_->bound());
      if (outcome == Outcome::Core) relax(explorer_->core());
      // Under the limit that the incumbent sets, few assumptions may be as hard as the whole proof.
      constexpr int kPatience = 20;
      const bool stuck = outcome == Outcome::Paused && explorer_->conflicts() > heldAt_ + kPatience;
      if (outcome == Outcome::Found || (stuck && (leastPrice_ > 1 || active_ < charges().size())))
        holdMore();
      slice -= explorer_->work() - before + 1;
      if (explorer_->overgrown()) return false;
    }
    return true;
  }

 private:
  std::vector<Charge>& charges() { return explorer_->encoding().costs->sums[0].charges; }

  void catchUp() {
    const Cost best = search_.best();
    if (best == known_) return;
    known_ = best;
    if (!explorer_) {
      explorer_.emplace(search_, search_.instance(), team_->deductions(), best - 1, Style{});
      explorer_->heedWitness();
      if (!explorer_->encoding().solver.refuted()) holdMore();
    }
    explorer_->lowerLimit(best - 1);
  }

  /// Sums join the assumptions only when the others can be kept, so that cores stay apart and
  /// small. Cheaper charges join after that.
  void holdMore() {
    if (std::exchange(active_, charges().size()) == charges().size() || leastPrice_ == kNoCost) {
      Cost next = 1;
      for (const Charge& charge : charges()) {
        if (charge.price < leastPrice_) next = std::max(next, charge.price);
      }
      leastPrice_ = (next + 1) / 2;
    }
    hold();
  }

  void hold() {
    std::vector<Term> held;
    for (const Charge& charge : std::span(charges()).first(active_)) {
      if (charge.price >= leastPrice_) held.push_back(charge.term);
    }
    explorer_->hold(std::move(held));
    heldAt_ = explorer_->conflicts();
  }

  void relax(const std::vector<Lit>& core) {
    Encoding& encoding = explorer_->encoding();
    const Trail& trail = encoding.solver.trail;
    std::vector<Charge*> members;
    Cost price = kNoCost;
    Cost least = 0;
    Cost most = 0;
    Cost gain = kNoCost;
    for (const Lit lit : core) {
      Charge& charge =
          *std::ranges::find(charges(), lit.var, [](const Charge& one) { return one.term.var; });
      members.push_back(&charge);
      price = std::min(price, charge.price);
      least += charge.leastUnits(trail);
      most += std::max(0, trail.upper(charge.term));
      gain = std::min<Cost>(gain, lit.bound + charge.term.offset - charge.leastUnits(trail));
    }
    const CostSum& goal = encoding.costs->sums[0];
    most = std::min(most, least + (goal.limit - goal.leastCost(trail)) / price);
    if (least + gain > most) return encoding.solver.refute();

    const Term sum =
        encoding.solver.addVariable(static_cast<Value>(least + gain), static_cast<Value>(most));
    CostSum definition{{{-sum + static_cast<Value>(most), 1}}, most};
    for (Charge* member : members) {
      member->price -= price;
      definition.charges.push_back({member->term, 1});
    }
    const auto spent = [](const Charge& charge) { return charge.price == 0; };
    active_ -= std::erase_if(charges(), spent);
    charges().push_back({sum, price});
    encoding.costs->sums.push_back(std::move(definition));
    encoding.solver.extend();
    encoding.solver.revisit(*encoding.costs, 0);
    search_.addStat("cores", 1);
    hold();
  }

  std::shared_ptr<LearningTeam::Shared> team_;
  Search& search_;
  std::optional<Explorer> explorer_;
  Cost known_ = kNoCost;
  std::int64_t heldAt_ = 0;  // In conflicts.
  Cost leastPrice_;          // Of the charges that are held,
  std::size_t active_ = 0;   // among this many first ones.
};

}  // namespace
}  // namespace clause_learning

std::unique_ptr<Worker> LearningTeam::coreSearch(bool dearestFirst) {
  return std::make_unique<clause_learning::CoreSearch>(shared_, dearestFirst);
}

}  // namespace crewline::engine
