#include "engines/clause_learning/propagators/energy.hpp"

#include <algorithm>
#include <utility>

namespace crewline::engine::clause_learning {
namespace {

/// Each run without a failure lengthens the pause by this many turns; a failure halves it.
constexpr double kPauseStep = 0.4;

void sortDistinct(std::vector<int>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

int periodsFor(int work, int amount) {
  return (work + amount - 1) / amount;
}

}  // namespace

int Energy::Shape::leastWork(Window window) const {
  return amount * std::max(0, std::min({duration, window.end - window.begin,
                                        earliestEnd - window.begin, window.end - latestBegin}));
}

Energy::Energy(Term capacity, std::vector<User> users, std::vector<int> openBefore)
    : capacity_(capacity),
      users_(std::move(users)),
      openBefore_(std::move(openBefore)),
      works_(users_.size()) {
  for (Time time = 0; time < std::ssize(openBefore_); ++time) {
    if (openBefore_[time] == std::ssize(firstTime_)) firstTime_.push_back(time);
  }
  firstTime_.push_back(static_cast<Time>(openBefore_.size()));
}

std::vector<Propagator::Trigger> Energy::triggers() const {
  std::vector<Trigger> triggers{{(-capacity_).var, 0}};
  for (const User& user : users_) {
    triggers.insert(triggers.end(), {{user.start.var, 0}, {(-user.finish).var, 0}});
    for (const Option& option : user.options) triggers.push_back({(~option.chosen).var, 0});
  }
  return triggers;
}

bool Energy::propagate(Trail& trail, std::span<const int> /*woken*/) {
  if (trail.level() > 0 && rest_-- > 0) return true;
  const bool consistent = scan(trail);
  pause_ = consistent ? pause_ + kPauseStep : pause_ / 2;
  rest_ = static_cast<int>(pause_);
  return consistent;
}

void Energy::collect(const Trail& trail) {
  shapes_.clear();
  ranges_.clear();
  begins_.clear();
  ends_.clear();
  for (int index = 0; index < std::ssize(users_); ++index) {
    const User& user = users_[index];
    const Window window{openBefore_[trail.lower(user.start)],
                        openBefore_[trail.upper(user.finish)]};
    const int first = static_cast<int>(shapes_.size());
    for (const auto& [chosen, amount, duration] : user.options) {
      if (trail.isFalse(chosen)) continue;
      shapes_.push_back({chosen, amount, duration, window.begin + duration, window.end - duration});
    }
    ranges_.push_back({index, first, static_cast<int>(shapes_.size()), window});
    if (shapes_.size() - first == 1 && shapes_.back().latestBegin <= window.begin) continue;
    begins_.push_back(window.begin);
    ends_.push_back(window.end);
  }
  sortDistinct(begins_);
  sortDistinct(ends_);
  trail.work += 6 * std::ssize(users_);
}

bool Energy::scan(Trail& trail) {
  collect(trail);
  const int capacity = trail.upper(capacity_);
  const int sizeBefore = trail.size();
  const int count = static_cast<int>(ends_.size());
  int firstEnd = 0;
  for (const int begin : begins_) {
    while (firstEnd < count && ends_[firstEnd] <= begin) ++firstEnd;
    std::erase_if(ranges_, [begin](const Range& range) { return range.window.end <= begin; });
    for (int block = firstEnd; block < count; block += kShortLaneCount) {
      ShortLanes ends;
      for (int lane = 0; lane < kShortLaneCount; ++lane) {
        ends[lane] = static_cast<std::int16_t>(ends_[std::min(block + lane, count - 1)]);
      }
      if (!scanBlock(trail, begin, ends, capacity)) return false;
    }
    // The cheaper propagators should see a change before this goes on with stale bounds.
    if (trail.size() > sizeBefore) break;
  }
  return true;
}

bool Energy::scanBlock(Trail& trail, int begin, ShortLanes ends, int capacity) {
  const ShortLanes lengths = ends - allLanes(begin);
  ShortLanes slack = lengths * allLanes(capacity);
  int heaviest = 0;
  for (int index = 0; index < std::ssize(ranges_); ++index) {
    ShortLanes least = allLanes(kLargest);
    for (int next = ranges_[index].first; next < ranges_[index].end; ++next) {
      const Shape& shape = shapes_[next];
      const ShortLanes periods =
          smallerOf(ends - allLanes(std::max(begin, shape.latestBegin)),
                    allLanes(std::min(shape.duration, shape.earliestEnd - begin)));
      least = smallerOf(least, largerOf(periods, ShortLanes{}) * allLanes(shape.amount));
      heaviest = std::max(heaviest, shape.amount * shape.duration);
    }
    works_[index] = least;
    slack -= least;
  }
  trail.work += std::ssize(shapes_) / 2;
  if (const unsigned mask = laneMask(slack < 0); mask != 0) {
    return trail.set(kFalse, reasonFor(kFail, 0, {begin, ends[firstLane(mask)]}));
  }
  const ShortLanes unpaid = lengths * allLanes(capacity - trail.lower(capacity_));
  if (const unsigned mask = laneMask(slack < unpaid); mask != 0) {
    const int lane = firstLane(mask);
    trail.set(capacity_ >= capacity - slack[lane] / lengths[lane],
              reasonFor(kRaiseCapacity, 0, {begin, ends[lane]}));
  }
  if (laneMask(slack < allLanes(heaviest)) == 0) return true;

  trail.work += std::ssize(shapes_) / 2;
  for (int index = 0; index < std::ssize(ranges_); ++index) {
    const Range& range = ranges_[index];
    const ShortLanes available = slack + works_[index];
    ShortLanes allEarly = allLanes(-1);
    ShortLanes allLate = allLanes(-1);
    ShortLanes anyBoth{};
    for (int next = range.first; next < range.end; ++next) {
      const Shape& shape = shapes_[next];
      const auto tooMuch = [&](int from, int to) {
        const ShortLanes periods = smallerOf(ends, allLanes(to)) - allLanes(std::max(begin, from));
        return largerOf(periods, ShortLanes{}) * allLanes(shape.amount) > available;
      };
      const ShortLanes early = tooMuch(range.window.begin, shape.earliestEnd);
      const ShortLanes late = tooMuch(shape.latestBegin, range.window.end);
      allEarly &= early;
      allLate &= late;
      anyBoth |= early & late;
    }
    if (const unsigned mask = laneMask(allEarly | allLate | anyBoth); mask != 0) {
      const int lane = firstLane(mask);
      if (!filter(trail, range, {begin, ends[lane]}, available[lane])) return false;
    }
  }
  return true;
}

bool Energy::filter(Trail& trail, const Range& range, Window window, int available) {
  const User& user = users_[range.user];
  int earliestBegin = kLargest;
  int latestEnd = 0;
  for (int next = range.first; next < range.end; ++next) {
    const Shape& shape = shapes_[next];
    if (shape.leastWork(window) > available) {
      return trail.set(~shape.chosen, reasonFor(kDenyMode, range.user, window));
    }
    const int inside = shape.amount == 0 ? kLargest : available / shape.amount;
    const bool limited = inside < std::min(shape.duration, window.end - window.begin);
    const bool early = limited && shape.earliestEnd - window.begin > inside;
    const bool late = limited && window.end - shape.latestBegin > inside;
    earliestBegin = std::min(earliestBegin, early ? window.end - inside : 0);
    latestEnd = std::max(latestEnd, late ? window.begin + inside : openBefore_.back());
  }
  return trail.set(user.start >= firstTime_[earliestBegin],
                   reasonFor(kPushStart, range.user, window)) &&
         trail.set(user.finish <= firstTime_[latestEnd + 1] - 1,
                   reasonFor(kPullFinish, range.user, window));
}

Energy::Share Energy::shareBefore(const Trail& trail, int index, Window window, int before,
                                  Lit assumed, Step step) {
  const User& user = users_[index];
  const Time start = trail.lowerBefore(user.start, before);
  const Time finish = trail.upperBefore(user.finish, before);
  Share share{{index, static_cast<int>(shapes_.size())}, kLargest};
  for (const auto& [chosen, amount, duration] : user.options) {
    if (step == kDenyMode ? chosen != assumed : trail.wasTrue(~chosen, before)) continue;
    Shape shape{chosen, amount, duration, openBefore_[start] + duration,
                openBefore_[finish] - duration};
    if (step == kPushStart) shape.latestBegin = openBefore_[user.start.offset - assumed.bound];
    if (step == kPullFinish) shape.earliestEnd = openBefore_[user.finish.offset + assumed.bound];
    share.work = std::min(share.work, shape.leastWork(window));
    shapes_.push_back(shape);
  }
  share.range.end = static_cast<int>(shapes_.size());
  if (share.work > 0) {
    share.age = std::max(trail.eventOf(user.start >= start), trail.eventOf(user.finish <= finish));
  }
  return share;
}

void Energy::explainShare(const Trail& trail, const Share& share, Window window, Step step,
                          int before, std::vector<Lit>& because) const {
  const User& user = users_[share.range.user];
  Window held{0, openBefore_.back()};
  for (int next = share.range.first; next < share.range.end; ++next) {
    const Shape& shape = shapes_[next];
    const int outside = shape.duration - periodsFor(share.work, shape.amount);
    held = {std::max(held.begin, window.begin - outside), std::min(held.end, window.end + outside)};
  }
  if (step != kPullFinish) because.push_back(user.start >= firstTime_[held.begin]);
  if (step != kPushStart) because.push_back(user.finish <= firstTime_[held.end + 1] - 1);
  if (step == kDenyMode) return;

  const std::size_t first = because.size();
  int next = share.range.first;
  for (const auto& [chosen, amount, duration] : user.options) {
    if (next < share.range.end && shapes_[next].chosen == chosen) {
      ++next;
      continue;
    }
    const Shape shape{chosen, amount, duration, held.begin + duration, held.end - duration};
    if (step != kFail || shape.leastWork(window) < share.work) because.push_back(~chosen);
  }
  const std::size_t denied = because.size() - first;
  if (denied > 1 && denied + 1 == user.options.size() &&
      trail.wasTrue(shapes_[share.range.first].chosen, before)) {
    because.resize(first);
    because.push_back(shapes_[share.range.first].chosen);
  }
}

// Every step is explained as the overload that its negation would cause.
void Energy::explain(const Trail& trail, Lit lit, Reason reason, int before,
                     std::vector<Lit>& because) {
  const auto step = static_cast<Step>(reason.subject % kStepCount);
  const bool raises = step == kRaiseCapacity;
  const int subject = step == kFail || raises ? -1 : reason.subject / kStepCount;
  const Window window{reason.detail >> 16, reason.detail & 0xffff};
  const int length = window.end - window.begin;
  const int capacity =
      raises ? lit.bound + capacity_.offset - 1 : trail.upperBefore(capacity_, before);
  int surplus = -capacity * length - 1;
  trail.work += 8 * std::ssize(users_);

  shapes_.clear();
  shares_.clear();
  for (int user = 0; user < std::ssize(users_); ++user) {
    const Share share =
        shareBefore(trail, user, window, before, ~lit, user == subject ? step : kFail);
    surplus += share.work;
    if (share.work > 0) shares_.push_back(share);
  }
  if (!raises && capacity_.var != kZero) {
    because.push_back(capacity_ <= capacity + surplus / length);
    surplus %= length;
  }
  std::sort(shares_.begin(), shares_.end(),
            [](const Share& a, const Share& b) { return a.age > b.age; });
  for (Share& share : shares_) {
    if (share.work <= surplus) surplus -= std::exchange(share.work, 0);
  }
  for (Share& share : shares_) {
    if (share.work == 0) continue;
    share.work -= std::exchange(surplus, 0);
    explainShare(trail, share, window, share.range.user == subject ? step : kFail, before, because);
  }
}

}  // namespace crewline::engine::clause_learning
