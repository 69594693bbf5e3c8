#include "engines/clause_learning/proof/rules.hpp"

#include <algorithm>
#include <utility>

#include "engines/clause_learning/propagators/dense_timetable.hpp"
#include "engines/clause_learning/propagators/sparse_timetable.hpp"

namespace crewline::engine::clause_learning::proof {
namespace {

/// The solver's own differences reject a cycle in one step, which the checker cannot follow. Here a
/// bound creeps round it. This is the first propagator, and its reasons name their gap.
class GapPropagator : public Propagator {
 public:
  static constexpr int kIndex = 0;

  explicit GapPropagator(const Model& model) : model_(model), edges_(model.varCount()) {
    for (int index = 0; index < std::ssize(model.gaps); ++index) {
      const Model::Gap& gap = model.gaps[index];
      if (gap.from == kZero || gap.to == kZero) continue;
      edges_[gap.from].push_back({gap.to, gap.lag, index});
      edges_[gap.to ^ 1].push_back({gap.from ^ 1, gap.lag, index});
    }
  }

  [[nodiscard]] std::vector<Trigger> triggers() const override {
    std::vector<Trigger> triggers;
    for (Var var = kMakespan; var < std::ssize(edges_); ++var) triggers.push_back({var, var});
    return triggers;
  }

  bool propagate(Trail& trail, std::span<const int> woken) override {
    for (const Var var : woken) {
      trail.work += 1 + std::ssize(edges_[var]) / 2;
      for (const auto [to, lag, index] : edges_[var]) {
        const Cost reach = Cost{trail.lower(var)} + lag;
        if (reach <= trail.lower(to)) continue;
        // The least bound that fails has the weakest explanation.
        const auto bound = static_cast<Value>(std::min<Cost>(reach, trail.upper(to) + 1));
        if (!trail.set({to, bound}, reason(index))) return false;
      }
    }
    return true;
  }

  void explain(const Trail& /*trail*/, Lit lit, Reason reason, int /*before*/,
               std::vector<Lit>& because) override {
    const Model::Gap& gap = model_.gaps[reason.subject];
    because.push_back({lit.var == gap.to ? gap.from : gap.to ^ 1, lit.bound - gap.lag});
  }

 private:
  struct Edge {
    Var to;
    Value lag;
    int index;
  };

  const Model& model_;
  std::vector<std::vector<Edge>> edges_;
};

}  // namespace

Rules::Rules(const Model& model, Value limit, Solver& solver) : model_(model), solver_(solver) {
  while (solver.trail.varCount() < model.varCount()) solver.addVariable(0, model.end);
  solver.addPropagator(std::make_unique<GapPropagator>(model));
  timetables_.emplace_back();
  imposeAmounts();
  imposeDates(limit);
  if (solver.refuted()) return;
  addTimetables(limit);
  solver.start();
}

void Rules::impose(Lit lit, Reason reason) {
  if (!solver_.refuted() && !solver_.trail.set(lit, reason)) solver_.refute();
}

Source Rules::sourceOf(Reason reason) const {
  if (reason.source == Reason::kDecision) return reason.subject;
  if (reason.source == GapPropagator::kIndex) return Model::gapNumber(reason.subject);
  return timetables_[reason.source][Timetable::cumulativeOf(reason)];
}

void Rules::imposeAmounts() {
  for (int index = 0; index < std::ssize(model_.budgets); ++index) {
    Cost left = model_.budgets[index].limit;
    for (const Model::Share share : model_.budgets[index].shares) left -= share.amount;
    if (left < 0) impose(kFalse, givenBy(model_.budgetNumber(index)));
  }
  for (int index = 0; index < std::ssize(model_.capacities); ++index) {
    const Model::Supply& capacity = model_.capacities[index];
    for (const Model::Share share : capacity.shares) {
      if (share.amount > capacity.limit) impose(kFalse, givenBy(model_.capacityNumber(index)));
    }
  }
}

// The limit reaches the starts before the solver starts, since it sizes its tables by their bounds.
void Rules::imposeDates(Value limit) {
  for (int index = 0; index < std::ssize(model_.gaps); ++index) {
    const Model::Gap& gap = model_.gaps[index];
    if (gap.from == kZero) impose({gap.to, gap.lag}, givenBy(Model::gapNumber(index)));
    if (gap.to == kZero) impose({gap.from ^ 1, gap.lag}, givenBy(Model::gapNumber(index)));
  }
  impose(Term{kMakespan} <= limit, givenBy(kAssumption));
  for (int index = 0; index < std::ssize(model_.gaps); ++index) {
    const Model::Gap& gap = model_.gaps[index];
    if (gap.to == kMakespan)
      impose(Term{gap.from, gap.lag} <= limit, {GapPropagator::kIndex, index});
  }
}

void Rules::addTimetables(Value limit) {
  // A dense timetable has a row for each period.
  constexpr Cost kMostCells = 1 << 16;
  const bool brief =
      limit * (1 + std::ssize(model_.tasks) / 64) * (1 + std::ssize(model_.capacities) / 8) <=
      kMostCells;
  std::vector<Cumulative> dense;
  std::vector<Source> denseSources;
  const auto addDense = [&] {
    solver_.addPropagator(
        std::make_unique<DenseTimetable>(calendarless_, std::exchange(dense, {}), limit));
    timetables_.push_back(std::exchange(denseSources, {}));
  };
  for (int index = 0; index < std::ssize(model_.capacities); ++index) {
    Cumulative cumulative{.capacity = {kZero, model_.capacities[index].limit}};
    for (const auto [task, amount] : model_.capacities[index].shares) {
      const Term start{startOf(task)};
      cumulative.holdings.push_back(
          {start, start + model_.tasks[task].duration, {{{amount, kTrue}}}});
    }
    if (brief && DenseTimetable::suits(solver_.trail, cumulative)) {
      dense.push_back(std::move(cumulative));
      denseSources.push_back(model_.capacityNumber(index));
      if (std::ssize(dense) == DenseTimetable::kWidth) addDense();
    } else {
      solver_.addPropagator(
          std::make_unique<SparseTimetable>(calendarless_, std::move(cumulative), limit));
      timetables_.push_back({model_.capacityNumber(index)});
    }
  }
  if (!dense.empty()) addDense();
}

}  // namespace crewline::engine::clause_learning::proof
