#include "engines/heuristic/levelling/grid_levelling.hpp"

#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::heuristic::levelling {

GridLevelling::GridLevelling(Search& search, Random& random)
    : search_(search), grid_(search.instance(), Rounding::Up), effort_(search) {
  if (!grid_.suits()) return;
  if (grid_.unit() > 1) {
    findFirstSchedule(coarse_.emplace(grid_.instance(), Search::Setup{.parent = &search}));
    if (coarse_->best() == kNoCost) return;
  }
  modes_.emplace(grid_.instance(), grid_.precedence(), mostCapacities(grid_.instance()));
  levelling_.emplace(coarse_ ? *coarse_ : search_, *modes_, effort_, random);
}

Work GridLevelling::step() {
  const Work before = effort_.done();
  if (levelling_ && levelling_->step() && !coarse_) ++gains_;
  if (coarse_ && coarse_->best() < passedOn_) {
    passedOn_ = coarse_->best();
    Schedule schedule = coarse_->bestSchedule().value_or(Schedule{});
    for (Placement& placement : schedule) placement.start *= grid_.unit();
    if (isFeasible(search_.instance(), schedule) && search_.offer(schedule)) ++gains_;
    effort_.add(60 * std::ssize(schedule));
  }
  return effort_.done() - before;
}

}  // namespace crewline::engine::heuristic::levelling
