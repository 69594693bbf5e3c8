#include "instance/profile.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace crewline::engine {
namespace {

/// Moving a step costs this much less than reading one.
constexpr int kMovesPerVisit = 8;

}  // namespace

void Profile::reset(const std::vector<CapacityStep>& capacity, Amount ceiling) {
  store_.resize(std::max(store_.size(), 3 * capacity.size() + 8));
  first_ = static_cast<int>(store_.size() - capacity.size()) / 2;
  count_ = lastChanged_ = lastFound_ = 0;
  for (const CapacityStep step : capacity) {
    const Amount amount = std::min(step.amount, ceiling);
    if (count_ == 0 || steps()[count_ - 1].amount != amount)
      steps()[count_++] = {step.from, amount};
  }
  steps()[count_] = {std::numeric_limits<Time>::max(), -1};
}

int Profile::stepAt(Time period) const {
  const CapacityStep* const all = steps();
  if (lastFound_ < count_ && all[lastFound_].from <= period && period < all[lastFound_ + 1].from) {
    return lastFound_;
  }
  int first = 0;
  for (int count = count_; count > 1;) {
    const int half = count / 2;
    first += all[first + half].from <= period ? half : 0;
    count -= half;
  }
  return lastFound_ = first;
}

Time Profile::beginOf(int step) const {
  return steps()[std::clamp(step, 0, count_ - 1)].from;
}

int Profile::takeVisits() const {
  return std::exchange(visits_, 0);
}

void Profile::insert(int place, CapacityStep step) {
  const bool front = 2 * place < count_;
  if (front ? first_ == 0 : first_ + count_ + 1 == std::ssize(store_)) {
    std::vector<CapacityStep> larger(4 * count_ + 8);
    const int first = 3 * count_ / 2 + 2;
    std::copy_n(steps(), count_ + 1, larger.begin() + first);
    store_ = std::move(larger);
    first_ = first;
  }
  if (front) {
    std::copy_n(steps(), place, steps() - 1);
    --first_;
  } else {
    std::copy_backward(steps() + place, steps() + count_ + 1, steps() + count_ + 2);
  }
  visits_ += std::min(place, count_ - place) / kMovesPerVisit;
  steps()[place] = step;
  ++count_;
}

void Profile::erase(int place) {
  if (2 * place < count_) {
    std::copy_backward(steps(), steps() + place, steps() + place + 1);
    ++first_;
  } else {
    std::copy(steps() + place + 1, steps() + count_ + 1, steps() + place);
  }
  visits_ += std::min(place, count_ - place) / kMovesPerVisit;
  --count_;
}

void Profile::add(Time begin, Time end, Amount amount) {
  int first = stepAt(begin);
  if (steps()[first].from < begin) {
    insert(first + 1, {begin, steps()[first].amount});
    ++first;
  }
  int after = first;
  for (CapacityStep* const all = steps(); all[after].from < end; ++after)
    all[after].amount += amount;
  visits_ += after - first;
  if (steps()[after].from > end) {
    insert(after, {end, steps()[after - 1].amount - amount});
  } else if (steps()[after].amount == steps()[after - 1].amount) {
    erase(after);
  }
  if (first > 0 && steps()[first].amount == steps()[first - 1].amount) erase(first);
  lastChanged_ = first;
}

Time Profile::nextRoom(Time from, Time length, Amount amount, Time limit) const {
  const CapacityStep* const all = steps();
  limit = std::min(limit, kNever - 1);
  const int first = stepAt(from);
  int found = first;
  int step = first;
  for (; from <= limit && all[step].from < from + length; ++step) {
    const bool lacking = all[step].amount < amount;
    from = lacking ? all[step + 1].from : from;
    found = lacking ? step + 1 : found;
  }
  lastFound_ = found;
  visits_ += step - first;
  return std::min(from, kNever);
}

Time Profile::previousRoom(Time upTo, Time length, Amount amount, Time limit) const {
  const CapacityStep* const all = steps();
  const int last = stepAt(upTo + length - 1);
  int step = last;
  for (limit = std::max(limit, 0); upTo >= limit; --step) {
    upTo = all[step].amount < amount ? all[step].from - length : upTo;
    if (all[step].from <= upTo) break;
  }
  lastFound_ = std::max(step, 0);
  visits_ += last - step;
  return upTo;
}

Time Profile::firstShortage(Time begin, Time end, Amount amount) const {
  for (const CapacityStep* step = steps() + stepAt(begin); step->from < end; ++step, ++visits_) {
    if (step->amount < amount) return std::max(begin, step->from);
  }
  return kNever;
}

Time Profile::lastShortage(Time begin, Time end, Amount amount) const {
  for (const CapacityStep* step = steps() + stepAt(end - 1);; --step, ++visits_) {
    if (step->amount < amount) return std::min(end, step[1].from) - 1;
    if (step->from <= begin) return -1;
  }
}

}  // namespace crewline::engine
