#include "engines/branch_price_cut/relaxation.hpp"

#include <algorithm>

#include "crewline/errors.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

double valueOf(const std::optional<ColumnGeneration>& lp) {
  if (!lp) return 0;
  return lp->refuted() ? kUnbounded : lp->bound();
}

const Master* solvedOf(const std::optional<ColumnGeneration>& lp) {
  return lp ? lp->solved() : nullptr;
}

/// One solve of a master cannot be paused, and with more rows it takes seconds.
bool periodsAreFew(const ShiftModel& model) {
  constexpr Cost kMostLoadRows = 4000;
  Cost rows = 0;
  for (const Trade& trade : model.trades) rows += trade.open.length();
  return rows <= kMostLoadRows;
}

}  // namespace

Layouts layoutsOf(const ShiftModel& model) {
  return {{model, Grain::Periods}, {model, Grain::Shifts}};
}

Relaxation::Relaxation(const Layouts& layouts, const Subproblem& subproblem, const Method& method,
                       Plan plan, Search& search)
    : layouts_(layouts), subproblem_(subproblem), method_(method), plan_(plan), search_(search) {
  if (!method.periodLp || !periodsAreFew(layouts.periods.model)) {
    plan_.effort = {0, std::max(plan.effort.periods, plan.effort.shifts)};
  }
}

bool Relaxation::run(Work slice) {
  const Domain& domain = subproblem_.domain;
  if (!lps_.shifts && plan_.effort.periods > 0) {
    if (!lps_.periods) {
      lps_.periods.emplace(layouts_.periods, domain, method_, *subproblem_.inheritance.periods, 1,
                           search_);
    }
    if (!advance(*lps_.periods, plan_.effort.periods, spent_.periods, slice)) return false;
    if (lps_.periods->refuted() || plan_.effort.shifts == 0 || search_.over()) return true;
  }
  if (!lps_.shifts) {
    lps_.shifts.emplace(layouts_.shifts, domain, method_, *subproblem_.inheritance.shifts,
                        plan_.threads, search_);
    cutRounds_ = 0;
  }
  return advance(*lps_.shifts, plan_.effort.shifts, spent_.shifts, slice);
}

bool Relaxation::advance(ColumnGeneration& lp, Work effort, Work& spent, Work slice) {
  for (const Work end = spent + slice; spent < end; ++cutRounds_) {
    const Work before = search_.spent();
    const bool ended = lp.run(plan_.target, std::min(effort, end) - spent);
    spent += search_.spent() - before;
    if (!ended) return spent >= effort;
    if (cutRounds_ == plan_.cutRounds || lp.refuted() || lp.solved() == nullptr) return true;
    const Decomposition& layout = lp.solved()->layout();
    const std::vector<PrecedenceCut> cuts = lp.cut();
    if (cuts.empty()) return true;
    checkAgainstWitness(layout, cuts);
  }
  return false;
}

double Relaxation::value() const {
  return std::max(valueOf(lps_.periods), valueOf(lps_.shifts));
}

NodeBound Relaxation::bound() const {
  NodeBound bound{roundBoundUp(valueOf(lps_.periods)), Means::PeriodLp};
  bound.raise(roundBoundUp(valueOf(lps_.shifts)), Means::Lp);
  return bound;
}

const Master* Relaxation::guide() const {
  const Master* periods = solvedOf(lps_.periods);
  const Master* shifts = solvedOf(lps_.shifts);
  if (periods == nullptr) return shifts;
  return shifts != nullptr && valueOf(lps_.shifts) > valueOf(lps_.periods) ? shifts : periods;
}

ByGrain<std::shared_ptr<const Inheritance>> Relaxation::bequest(
    const std::optional<Schedule>& schedule) const {
  const auto bequeath = [&](const std::optional<ColumnGeneration>& lp,
                            std::shared_ptr<const Inheritance> inherited) {
    const Master* master = solvedOf(lp);
    if (master == nullptr) return inherited;
    Inheritance inheritance = master->bequest();
    if (schedule) {
      std::ranges::move(configurationsOf(master->layout(), *schedule),
                        std::back_inserter(inheritance.columns));
    }
    return std::make_shared<const Inheritance>(std::move(inheritance));
  };
  return {bequeath(lps_.periods, subproblem_.inheritance.periods),
          bequeath(lps_.shifts, subproblem_.inheritance.shifts)};
}

void Relaxation::checkAgainstWitness(const Decomposition& layout,
                                     const std::vector<PrecedenceCut>& cuts) const {
  const ShiftModel& model = layout.model;
  const std::optional<Schedule>& witness = search_.setup().witness;
  if (!witness || !search_.witnessPending() || !contains(model, subproblem_.domain, *witness))
    return;
  std::vector<Smear> smears;
  for (const Part& part : layout.parts) {
    const Placement placement = (*witness)[part.task];
    smears.push_back({{model.wayOf(part.task, placement), placement.start,
                       finishOf(model.instance, part.task, placement), 1}});
  }
  for (const PrecedenceCut& cut : cuts) {
    if (cut.leftSide(smears) > 1) throw InternalError("a precedence cut excludes the witness");
  }
}

}  // namespace crewline::engine::branch_price_cut
