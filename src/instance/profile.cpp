#include "instance/profile.hpp"

#include <algorithm>
#include <limits>

namespace crewline::engine {

void Profile::reset(const Resource& resource, Amount ceiling) {
  steps_.clear();
  for (const CapacityStep step : resource.capacity) {
    const Amount amount = std::min(step.amount, ceiling);
    if (steps_.empty() || steps_.back().amount != amount) steps_.push_back({step.from, amount});
  }
  steps_.push_back({std::numeric_limits<Time>::max(), 0});
}

int Profile::stepAt(Time period) const {
  int first = 0;
  for (int count = stepCount(); count > 1;) {
    const int half = count / 2;
    first += steps_[first + half].from <= period ? half : 0;
    count -= half;
  }
  return first;
}

void Profile::add(Time begin, Time end, Amount amount) {
  int first = stepAt(begin);
  if (steps_[first].from < begin) {
    steps_.insert(steps_.begin() + first + 1, {begin, steps_[first].amount});
    ++first;
  }
  int after = first;
  for (; steps_[after].from < end; ++after) steps_[after].amount += amount;
  if (steps_[after].from > end) {
    steps_.insert(steps_.begin() + after, {end, steps_[after - 1].amount - amount});
  } else if (steps_[after].amount == steps_[after - 1].amount) {
    steps_.erase(steps_.begin() + after);
  }
  if (first > 0 && steps_[first].amount == steps_[first - 1].amount) {
    steps_.erase(steps_.begin() + first);
  }
}

Time Profile::nextRoom(Time from, Time length, Amount amount) const {
  for (int step = stepAt(from); from < kNever && steps_[step].from < from + length; ++step) {
    if (steps_[step].amount < amount) from = steps_[step + 1].from;
  }
  return std::min(from, kNever);
}

Time Profile::previousRoom(Time upTo, Time length, Amount amount) const {
  for (int step = stepAt(upTo + length - 1); upTo >= 0; --step) {
    if (steps_[step].amount < amount) upTo = steps_[step].from - length;
    if (steps_[step].from <= upTo) break;
  }
  return upTo;
}

Time Profile::firstShortage(Time begin, Time end, Amount amount) const {
  for (int step = stepAt(begin); steps_[step].from < end; ++step) {
    if (steps_[step].amount < amount) return std::max(begin, steps_[step].from);
  }
  return kNever;
}

}  // namespace crewline::engine
