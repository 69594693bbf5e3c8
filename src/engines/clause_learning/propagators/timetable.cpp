#include "engines/clause_learning/propagators/timetable.hpp"

#include <algorithm>

#include "instance/amounts.hpp"

namespace crewline::engine::clause_learning {

void Timetable::explain(const Trail& trail, Lit lit, Reason reason, int before,
                        std::vector<Lit>& because) {
  const auto step = static_cast<Step>(reason.subject % 4);
  const int index = cumulativeOf(reason);
  const Cumulative& cumulative = cumulatives_[index];
  const Time period = reason.detail;
  int subject = -1;
  Time begin = period;
  Time end = period + 1;
  // Failing needs only an overload; raising the capacity needs the load that it is raised to.
  const bool raises = step == Step::RaiseCapacity && lit != kFalse;
  const Value capacity = raises ? lit.bound + cumulative.capacity.offset - 1
                                : trail.upperBefore(cumulative.capacity, before);
  Cost needed = capacity + 1 - amountAt(cumulative.reserved, period);

  if (step != Step::RaiseCapacity) {
    subject = reason.subject / 4 / kMostCumulatives;
    const Holding& own = cumulative.holdings[subject];
    const Quantity::Level& amount = step == Step::LimitAmount
                                        ? own.amount.excludedBy(lit)
                                        : own.amount.levels[own.amount.levelBefore(trail, before)];
    needed -= amount.value;
    if (step != Step::LimitAmount && amount.reached != kTrue) because.push_back(amount.reached);
    if (step != Step::PushBegin) because.push_back(own.begin <= period);
    if (step != Step::PullEnd) because.push_back(own.end >= period + 1);
    if (step == Step::PushBegin) end = std::max(end, lit.bound + own.begin.offset);
    if (step == Step::PullEnd) begin = std::min(begin, own.end.offset - lit.bound);
  }

  covering_.clear();
  listCovering(trail, index, begin, end, covering_);
  trail.work += 10 + 4 * std::ssize(covering_);
  contributions_.clear();
  for (const int other : covering_) {
    if (other == subject) continue;
    const Holding& holding = cumulative.holdings[other];
    const int age =
        std::max(trail.eventOf(holding.begin <= begin), trail.eventOf(holding.end >= end));
    if (age < before) contributions_.add(trail, holding.amount, before, age, other);
  }
  for (const auto& part : contributions_.settle(needed, because)) {
    because.push_back(cumulative.holdings[part.item].begin <= begin);
    because.push_back(cumulative.holdings[part.item].end >= end);
  }
  if (!raises && cumulative.capacity.var != kZero) {
    because.push_back(cumulative.capacity <=
                      static_cast<Value>(capacity + contributions_.surplus()));
  }
}

bool Timetable::raiseCapacity(Trail& trail, int cumulative, Cost load, Time period) const {
  const Term capacity = cumulatives_[cumulative].capacity;
  return trail.set(load > trail.upper(capacity) ? kFalse : capacity >= static_cast<Value>(load),
                   reasonAt(Step::RaiseCapacity, cumulative, 0, period));
}

}  // namespace crewline::engine::clause_learning
