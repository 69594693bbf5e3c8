#include "engines/clause_learning/propagators/sparse_timetable.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine::clause_learning {

SparseTimetable::SparseTimetable(const Instance& instance, Cumulative cumulative, Time horizon)
    : Timetable({std::move(cumulative)}),
      instance_(instance),
      horizon_(horizon),
      counted_(cumulatives_[0].holdings.size()),
      parts_(counted_.size()),
      isWoken_(counted_.size()) {
  listChanges();
}

// The item after the last holding stands for the capacity.
std::vector<Propagator::Trigger> SparseTimetable::triggers() const {
  const std::vector<Holding>& holdings = cumulatives_[0].holdings;
  const auto count = static_cast<int>(holdings.size());
  std::vector<Trigger> triggers{{(-cumulatives_[0].capacity).var, count}};
  for (int index = 0; index < count; ++index) {
    triggers.insert(triggers.end(),
                    {{(-holdings[index].begin).var, index}, {holdings[index].end.var, index}});
    holdings[index].amount.addTriggers(index, triggers);
  }
  return triggers;
}

template <typename Visit>
void SparseTimetable::forEachChange(int index, Visit visit) const {
  const Interval part = parts_[index];
  const Cost amount = counted_[index];
  for (Time time = part.begin; amount > 0 && time < part.end;) {
    const Interval shift = shiftFrom(instance_, cumulatives_[0].holdings[index].calendar, time);
    if (shift.begin >= part.end) break;
    visit(Load{std::max(time, shift.begin), amount});
    time = std::min(shift.end, part.end);
    visit(Load{time, -amount});
  }
}

void SparseTimetable::listChanges() {
  changes_.clear();
  Cost reserved = 0;
  for (const CapacityStep step : cumulatives_[0].reserved) {
    changes_.push_back({step.from, step.amount - std::exchange(reserved, step.amount)});
  }
  for (int index = 0; index < std::ssize(counted_); ++index) {
    forEachChange(index, [this](Load change) { changes_.push_back(change); });
  }
  std::ranges::sort(changes_, {}, &Load::from);
}

void SparseTimetable::update(const Trail& trail, int index) {
  const Holding& holding = cumulatives_[0].holdings[index];
  const Cost amount = holding.amount.least(trail);
  Interval part{trail.upper(holding.begin), std::min(horizon_, trail.lower(holding.end))};
  if (part.begin >= part.end) part = {};
  if (amount == counted_[index] && part.begin == parts_[index].begin &&
      part.end == parts_[index].end)
    return;
  const auto placeOf = [this](Load change) {
    return std::ranges::lower_bound(changes_, change.from, {}, &Load::from);
  };
  forEachChange(index, [&](Load change) {
    if (++updates_ > kMostUpdatesInPlace) return;
    auto place = placeOf(change);
    while (place->amount != change.amount) ++place;
    changes_.erase(place);
  });
  counted_[index] = amount;
  parts_[index] = part;
  forEachChange(index, [&](Load change) {
    if (++updates_ <= kMostUpdatesInPlace) changes_.insert(placeOf(change), change);
  });
  trail.work += 8;
}

void SparseTimetable::buildLoads(const Trail& trail) {
  if (std::exchange(updates_, 0) > kMostUpdatesInPlace) {
    listChanges();
    trail.work += 3 * std::ssize(changes_);
  }
  // Equal neighbours stay apart: an explanation needs the same holdings throughout a step.
  loads_.resize(changes_.size() + 1);
  std::size_t last = 0;
  Load load{0, 0};
  for (const Load change : changes_) {
    last += change.from != load.from ? 1 : 0;
    loads_[last] = load = {change.from, load.amount + change.amount};
  }
  loads_[last + 1] = {kNever, 0};
  loads_.resize(last + 2);
  peak_ = static_cast<int>(
      std::ranges::max_element(loads_.begin(), loads_.end() - 1, {}, &Load::amount) -
      loads_.begin());
  trail.work += 4 + std::ssize(changes_) / 3;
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

bool SparseTimetable::propagate(Trail& trail, std::span<const int> woken) {
  const Cumulative& cumulative = cumulatives_[0];
  const auto count = static_cast<int>(counted_.size());
  const bool backtracked = std::exchange(backtracked_, false);
  for (int index = 0; backtracked && index < count; ++index) update(trail, index);
  // The loads can have risen only within the parts of the woken holdings.
  Interval risen{kNever, 0};
  for (const int index : woken) {
    if (index < count) update(trail, index);
    const Interval part = index < count ? parts_[index] : Interval{0, kNever};
    if (part.begin < part.end)
      risen = {std::min(risen.begin, part.begin), std::max(risen.end, part.end)};
  }
  if (updates_ > 0 || loads_.empty()) buildLoads(trail);
  trail.work += 4 + (backtracked ? count / 2 : 0) + std::ssize(woken);
  const Load* peak = &loads_[peak_];
  if (!raiseCapacity(trail, 0, peak->amount, (peak->from + peak[1].from - 1) / 2)) return false;

  const Cost capacity = trail.upper(cumulative.capacity);
  const auto passes = [&](int index) {
    const Holding& holding = cumulative.holdings[index];
    const bool settled = trail.isFixed(holding.begin) &&
                         parts_[index].end == trail.upper(holding.end) &&
                         holding.amount.isConstant();
    return settled || holding.amount.largest() + peak->amount <= capacity ||
           filter(trail, index, capacity);
  };
  if (risen.begin >= risen.end) {
    return std::ranges::all_of(woken, passes);
  }
  for (const int index : woken) {
    if (index < count) isWoken_[index] = 1;
  }
  trail.work += count / 3;
  for (int index = 0; index < count; ++index) {
    const Holding& holding = cumulative.holdings[index];
    const bool near =
        trail.upper(holding.end) > risen.begin && trail.lower(holding.begin) < risen.end;
    if ((std::exchange(isWoken_[index], 0) != 0 || near) && !passes(index)) return false;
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
