#include "engines/clause_learning/propagators/sparse_timetable.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

SparseTimetable::SparseTimetable(const Instance& instance, Cumulative cumulative, Time horizon)
    : Timetable({std::move(cumulative)}),
      instance_(instance),
      horizon_(horizon),
      counted_(cumulatives_[0].holdings.size()),
      parts_(counted_.size()) {}

std::vector<Propagator::Trigger> SparseTimetable::triggers() const {
  std::vector<Trigger> triggers{{(-cumulatives_[0].capacity).var, 0}};
  for (const Holding& holding : cumulatives_[0].holdings) {
    triggers.insert(triggers.end(), {{(-holding.begin).var, 0}, {holding.end.var, 0}});
    holding.amount.addTriggers(0, triggers);
  }
  return triggers;
}

void SparseTimetable::buildLoads(const Trail& trail) {
  const Cumulative& cumulative = cumulatives_[0];
  loads_.clear();
  Cost reserved = 0;
  for (const CapacityStep step : cumulative.reserved) {
    loads_.push_back({step.from, step.amount - reserved});
    reserved = step.amount;
  }
  for (int index = 0; index < std::ssize(counted_); ++index) {
    const Holding& holding = cumulative.holdings[index];
    const Cost amount = counted_[index] = holding.amount.least(trail);
    const Interval part =
        parts_[index] = {trail.upper(holding.begin), std::min(horizon_, trail.lower(holding.end))};
    for (Time time = part.begin; amount > 0 && time < part.end;) {
      const Interval shift = shiftFrom(instance_, holding.calendar, time);
      if (shift.begin >= part.end) break;
      loads_.push_back({std::max(time, shift.begin), amount});
      time = std::min(shift.end, part.end);
      loads_.push_back({time, -amount});
    }
  }
  trail.work += 10 + 3 * std::ssize(counted_) + 5 * std::ssize(loads_);
  std::sort(loads_.begin(), loads_.end(), [](Load a, Load b) { return a.from < b.from; });
  // Equal neighbours stay apart: an explanation needs the same holdings throughout a step.
  std::size_t last = 0;
  for (std::size_t change = 1; change < loads_.size(); ++change) {
    const Load next{loads_[change].from, loads_[last].amount + loads_[change].amount};
    if (next.from != loads_[last].from) ++last;
    loads_[last] = next;
  }
  loads_.resize(last + 1);
  loads_.push_back({kNever, 0});
}

int SparseTimetable::stepAt(Time period) const {
  const auto begun = [period](Load load) { return load.from <= period; };
  return static_cast<int>(std::partition_point(loads_.begin(), loads_.end(), begun) -
                          loads_.begin() - 1);
}

Interval SparseTimetable::lastClash(int calendar, Interval range, Cost room) const {
  if (range.begin >= range.end) return {};
  for (int step = stepAt(range.end - 1); step >= 0 && loads_[step + 1].from > range.begin; --step) {
    if (loads_[step].amount <= room) continue;
    const Time end = loads_[step + 1].from;
    const Interval shift = shiftUpTo(instance_, calendar, std::min(end, range.end) - 1);
    const Interval clash{std::max(loads_[step].from, shift.begin), std::min(end, shift.end)};
    if (clash.end > std::max(clash.begin, range.begin)) return clash;
  }
  return {};
}

Interval SparseTimetable::firstClash(int calendar, Interval range, Cost room) const {
  if (range.begin >= range.end) return {};
  for (int step = stepAt(range.begin); loads_[step].from < range.end; ++step) {
    if (loads_[step].amount <= room) continue;
    const Time begin = loads_[step].from;
    const Interval shift = shiftFrom(instance_, calendar, std::max(begin, range.begin));
    const Interval clash{std::max(begin, shift.begin), std::min(loads_[step + 1].from, shift.end)};
    if (clash.begin < std::min(clash.end, range.end)) return clash;
  }
  return {};
}

bool SparseTimetable::propagate(Trail& trail, std::span<const int> /*woken*/) {
  buildLoads(trail);
  const Cumulative& cumulative = cumulatives_[0];
  const Cost capacity = trail.upper(cumulative.capacity);
  const auto peak = std::max_element(loads_.begin(), loads_.end() - 1,
                                     [](Load a, Load b) { return a.amount < b.amount; });
  if (!raiseCapacity(trail, 0, peak->amount, (peak->from + peak[1].from - 1) / 2)) return false;
  for (int index = 0; index < std::ssize(counted_); ++index) {
    if (cumulative.holdings[index].amount.largest() + peak->amount <= capacity) continue;
    if (!filter(trail, index, capacity)) return false;
  }
  return true;
}

bool SparseTimetable::filter(Trail& trail, int index, Cost capacity) {
  const auto& [begin, end, amount, calendar] = cumulatives_[0].holdings[index];
  const Cost counted = counted_[index];
  trail.work += 8;
  for (const Quantity::Level& level : amount.levels) {
    if (level.value <= counted || trail.isFalse(level.reached)) continue;
    const Interval clash = firstClash(calendar, parts_[index], capacity + counted - level.value);
    if (clash.begin >= clash.end) continue;
    const Time period = std::max(clash.begin, parts_[index].begin);
    if (!trail.set(~level.reached, reasonAt(Step::LimitAmount, 0, index, period))) return false;
    break;
  }
  if (counted == 0) return true;

  while (true) {
    const Time reach = std::min({trail.lower(end), trail.upper(begin), horizon_});
    const Interval clash = lastClash(calendar, {trail.lower(begin), reach}, capacity - counted);
    if (clash.begin >= clash.end) break;
    const Time past = std::min(clash.end, trail.upper(begin) + 1);
    const Time period = std::min(reach, past) - 1;
    if (!trail.set(begin >= past, reasonAt(Step::PushBegin, 0, index, period))) return false;
  }
  while (true) {
    const Time reach = std::max(trail.upper(begin), trail.lower(end));
    const Interval clash =
        firstClash(calendar, {reach, std::min(trail.upper(end), horizon_)}, capacity - counted);
    if (clash.begin >= clash.end) return true;
    const Time ahead = std::max(clash.begin, trail.lower(end) - 1);
    const Time period = std::max(reach, ahead);
    if (!trail.set(end <= ahead, reasonAt(Step::PullEnd, 0, index, period))) return false;
  }
}

void SparseTimetable::listCovering(const Trail& trail, int /*cumulative*/, Time begin, Time end,
                                   std::vector<int>& holdings) const {
  trail.work += std::ssize(counted_) / 2;
  for (int index = 0; index < std::ssize(counted_); ++index) {
    const Holding& holding = cumulatives_[0].holdings[index];
    if (trail.upper(holding.begin) > begin || trail.lower(holding.end) < end) continue;
    const Interval shift = shiftFrom(instance_, holding.calendar, begin);
    if (shift.begin <= begin && end <= shift.end) holdings.push_back(index);
  }
}

}  // namespace crewline::engine::clause_learning
