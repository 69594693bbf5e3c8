#include "engines/clause_learning/propagators/dense_timetable.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "instance/amounts.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {

bool DenseTimetable::suits(const Trail& trail, const Cumulative& cumulative) {
  // A load is checked after each addition, so it never passes twice this.
  constexpr Cost kLargest = 16'000;
  const auto fits = [](const Holding& holding) { return holding.amount.largest() <= kLargest; };
  return trail.upper(cumulative.capacity) <= kLargest &&
         std::all_of(cumulative.holdings.begin(), cumulative.holdings.end(), fits);
}

DenseTimetable::DenseTimetable(const Instance& instance, std::vector<Cumulative> cumulatives,
                               Time horizon)
    : Timetable(std::move(cumulatives)), horizon_(horizon), loads_(horizon + 1, ShortLanes{}) {
  std::map<std::tuple<Var, Value, Var, Value, int>, int> boxAt;
  for (int lane = 0; lane < std::ssize(cumulatives_); ++lane) {
    const Cumulative& cumulative = cumulatives_[lane];
    for (Time period = 0; period < horizon; ++period) {
      loads_[period][lane] = static_cast<std::int16_t>(amountAt(cumulative.reserved, period));
    }
    for (int index = 0; index < std::ssize(cumulative.holdings); ++index) {
      const auto& [begin, end, amount, calendar] = cumulative.holdings[index];
      auto [found, fresh] =
          boxAt.try_emplace({begin.var, begin.offset, end.var, end.offset, calendar});
      int& box = found->second;
      if (fresh || holdings_[box][lane] >= 0) {
        box = static_cast<int>(boxes_.size());
        boxes_.push_back({begin, end, ShortLanes{}, closedPeriodsOf(instance, calendar)});
        parts_.emplace_back();
        holdings_.emplace_back().fill(-1);
      }
      holdings_[box][lane] = index;
      boxes_[box].largest[lane] = static_cast<std::int16_t>(amount.largest());
      parts_[box].amount[lane] = static_cast<std::int16_t>(amount.levels[0].value);
      parts_[box].varies |= !amount.isConstant();
    }
  }
  const int count = static_cast<int>(boxes_.size());
  words_ = (count + 63) / 64;
  covering_.resize(static_cast<std::size_t>(horizon) * words_);
  users_.resize(static_cast<std::size_t>(kWidth) * words_);
  for (int box = 0; box < count; ++box) {
    for (int lane = 0; lane < kWidth; ++lane) {
      if (holdings_[box][lane] >= 0) users_[lane * words_ + box / 64] |= 1ULL << (box % 64);
    }
  }
  candidates_.resize(count + 1);
  isWoken_.resize(count);
}

const char* DenseTimetable::closedPeriodsOf(const Instance& instance, int calendar) {
  if (calendar == kNoCalendar) return nullptr;
  const auto [entry, fresh] = closed_.try_emplace(calendar, horizon_ + 1, 1);
  for (Time time = 0; fresh && time < horizon_;) {
    const Interval shift = shiftFrom(instance, calendar, time);
    for (time = shift.begin; time < std::min(shift.end, horizon_); ++time) entry->second[time] = 0;
  }
  return entry->second.data();
}

// The item after the last box stands for the capacities.
std::vector<Propagator::Trigger> DenseTimetable::triggers() const {
  std::vector<Trigger> triggers;
  const int count = static_cast<int>(boxes_.size());
  for (int box = 0; box < count; ++box) {
    const Var begin = boxes_[box].begin.var;
    const Var end = boxes_[box].end.var;
    triggers.insert(triggers.end(), {{begin ^ 1, box}, {end, box}});
    for (int lane = 0; lane < kWidth && parts_[box].varies; ++lane) {
      if (holdings_[box][lane] >= 0) amountOf(box, lane).addTriggers(box, triggers);
    }
  }
  for (const Cumulative& cumulative : cumulatives_) {
    triggers.push_back({(-cumulative.capacity).var, count});
  }
  return triggers;
}

inline void DenseTimetable::add(int box, ShortLanes amount, Time begin, Time end) {
  if (begin >= end) return;
  ShortLanes peak = rise_.peak;
  ShortLanes* const loads = loads_.data();
  std::uint64_t* word = &covering_[begin * words_ + box / 64];
  const char* const closed = boxes_[box].closed;
  for (Time period = begin; period < end; ++period, word += words_) {
    if (closed != nullptr && closed[period] != 0) continue;
    loads[period] += amount;
    peak = largerOf(peak, loads[period]);
    *word |= 1ULL << (box % 64);
  }
  rise_ = {peak, std::min(rise_.begin, begin), std::max(rise_.end, end)};
}

inline void DenseTimetable::remove(int box, ShortLanes amount, Time begin, Time end) {
  const char* const closed = boxes_[box].closed;
  for (Time period = begin; period < end; ++period) {
    if (closed != nullptr && closed[period] != 0) continue;
    loads_[period] -= amount;
    covering_[period * words_ + box / 64] &= ~(1ULL << (box % 64));
  }
}

inline void DenseTimetable::update(const Trail& trail, int box) {
  Part& part = parts_[box];
  Part now{part.amount, trail.upper(boxes_[box].begin),
           std::min(horizon_, trail.lower(boxes_[box].end)), part.varies};
  if (now.begin >= now.end) now.begin = now.end = 0;
  for (int lane = 0; part.varies && lane < std::ssize(cumulatives_); ++lane) {
    if (holdings_[box][lane] < 0) continue;
    now.amount[lane] = static_cast<std::int16_t>(amountOf(box, lane).least(trail));
  }
  const bool sameAmount = laneMask(now.amount != part.amount) == 0;
  if (sameAmount && now.begin == part.begin && now.end == part.end) return;
  changes_.push_back({part, box, trail.level()});
  trail.work += 3 + (now.end - now.begin) / 2;
  if (sameAmount && part.begin < part.end) {
    add(box, now.amount, now.begin, part.begin);
    add(box, now.amount, part.end, now.end);
  } else {
    remove(box, part.amount, part.begin, part.end);
    add(box, now.amount, now.begin, now.end);
  }
  part = now;
}

void DenseTimetable::backtrack(int level) {
  for (; !changes_.empty() && changes_.back().level > level; changes_.pop_back()) {
    const auto& [old, box, changedAt] = changes_.back();
    Part& part = parts_[box];
    if (old.begin < old.end && laneMask(old.amount != part.amount) == 0) {
      remove(box, part.amount, part.begin, old.begin);
      remove(box, part.amount, old.end, part.end);
    } else {
      remove(box, part.amount, part.begin, part.end);
      add(box, old.amount, old.begin, old.end);
    }
    part = old;
  }
}

bool DenseTimetable::raiseCapacities(Trail& trail) {
  const unsigned overloaded = laneMask(rise_.peak > capacity_);
  for (unsigned mask = overloaded != 0 ? overloaded : laneMask(rise_.peak > leastCapacity_);
       mask != 0;) {
    const int lane = firstLane(mask);
    mask &= ~(3U << (2 * lane));
    const int load = std::min<int>(rise_.peak[lane], capacity_[lane] + 1);
    Time begin = rise_.begin;
    while (loads_[begin][lane] < load) ++begin;
    Time end = begin + 1;
    while (loads_[end][lane] >= load) ++end;
    if (!raiseCapacity(trail, lane, load, (begin + end - 1) / 2)) return false;
    leastCapacity_[lane] = static_cast<std::int16_t>(load);
  }
  return true;
}

bool DenseTimetable::propagate(Trail& trail, std::span<const int> woken) {
  const int count = static_cast<int>(boxes_.size());
  for (int lane = 0; lane < std::ssize(cumulatives_); ++lane) {
    leastCapacity_[lane] = static_cast<std::int16_t>(trail.lower(cumulatives_[lane].capacity));
    capacity_[lane] = static_cast<std::int16_t>(trail.upper(cumulatives_[lane].capacity));
  }
  rise_ = {};
  for (const int box : woken) {
    if (box < count) {
      update(trail, box);
    } else {
      for (const ShortLanes load : loads_) rise_.peak = largerOf(rise_.peak, load);
      rise_.begin = 0;
      rise_.end = horizon_;
      trail.work += horizon_ / 8;
    }
    if (laneMask(rise_.peak > leastCapacity_) != 0 && !raiseCapacities(trail)) return false;
  }

  int found = 0;
  if (rise_.begin < rise_.end) {
    // Only a box that the highest new load leaves no room for, and that is near it, can be hit.
    const ShortLanes room = capacity_ - rise_.peak;
    for (const int box : woken) {
      if (box < count) isWoken_[box] = 1;
    }
    for (int box = 0; box < count; ++box) {
      const Box& shape = boxes_[box];
      const int hit = static_cast<int>(laneMask(shape.largest > room) != 0) &
                      static_cast<int>(trail.upper(shape.end) > rise_.begin) &
                      static_cast<int>(trail.lower(shape.begin) < rise_.end);
      candidates_[found] = box;
      found += hit | isWoken_[box];
      isWoken_[box] = 0;
    }
    trail.work += count / 4;
  } else {
    for (const int box : woken) {
      if (box < count) candidates_[found++] = box;
    }
  }
  trail.work += 4 + 3 * found;
  for (int next = 0; next < found; ++next) {
    if (!filter(trail, candidates_[next])) return false;
  }
  return true;
}

inline bool DenseTimetable::filter(Trail& trail, int box) {
  const Term begin = boxes_[box].begin;
  const Term end = boxes_[box].end;
  const Part& part = parts_[box];
  if (part.varies && part.begin < part.end && !limitAmounts(trail, box)) return false;
  const ShortLanes room = capacity_ - part.amount;
  const ShortLanes* const loads = loads_.data();

  // Its own part lies between its latest begin and its earliest end, so neither scan meets it.
  // The most overloaded resource is blamed, since its reason can do without the most tasks.
  const Time latestBegin = std::min(horizon_, trail.upper(begin));
  for (Time clear = trail.lower(begin), period = std::min(trail.lower(end), latestBegin) - 1;
       period >= clear; --period) {
    if (laneMask(loads[period] > room) == 0 || boxes_[box].pausesIn(period)) continue;
    const int lane = largestLane(loads[period] - room);
    if (!trail.set(begin >= period + 1,
                   reasonAt(Step::PushBegin, lane, holdings_[box][lane], period))) {
      return false;
    }
    clear = period + 1;
    period = std::min(trail.lower(end), latestBegin);
  }
  const Time earliestEnd = trail.lower(end);
  for (Time clear = std::min(horizon_, trail.upper(end)),
            period = std::max(trail.upper(begin), earliestEnd);
       period < clear; ++period) {
    if (laneMask(loads[period] > room) == 0 || boxes_[box].pausesIn(period)) continue;
    const int lane = largestLane(loads[period] - room);
    if (!trail.set(end <= period, reasonAt(Step::PullEnd, lane, holdings_[box][lane], period))) {
      return false;
    }
    clear = period;
    period = std::max(trail.upper(begin), earliestEnd) - 1;
  }
  return true;
}

bool DenseTimetable::limitAmounts(Trail& trail, int box) {
  const Part& part = parts_[box];
  ShortLanes peak{};
  bool works = false;
  for (Time period = part.begin; period < part.end; ++period) {
    if (boxes_[box].pausesIn(period)) continue;
    peak = largerOf(peak, loads_[period]);
    works = true;
  }
  if (!works) return true;
  const ShortLanes limit = capacity_ - peak + part.amount;
  for (unsigned mask = laneMask(boxes_[box].largest > limit); mask != 0;) {
    const int lane = firstLane(mask);
    mask &= ~(3U << (2 * lane));
    const Lit lit = amountOf(box, lane).atMost(limit[lane]);
    if (trail.isTrue(lit)) continue;
    Time period = part.begin;
    while (loads_[period][lane] < peak[lane] || boxes_[box].pausesIn(period)) ++period;
    if (!trail.set(lit, reasonAt(Step::LimitAmount, lane, holdings_[box][lane], period))) {
      return false;
    }
  }
  return true;
}

// All of its steps concern one period.
void DenseTimetable::listCovering(const Trail& /*trail*/, int cumulative, Time begin, Time /*end*/,
                                  std::vector<int>& holdings) const {
  for (int word = 0; word < words_; ++word) {
    for (std::uint64_t bits = covering_[begin * words_ + word] & users_[cumulative * words_ + word];
         bits != 0; bits &= bits - 1) {
      holdings.push_back(holdings_[64 * word + std::countr_zero(bits)][cumulative]);
    }
  }
}

}  // namespace crewline::engine::clause_learning
