#include "model/working_time.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <string>
#include <utility>

#include "crewline/errors.hpp"
#include "model/limits.hpp"

namespace crewline {
namespace {

std::vector<Span> mergedSpans(std::vector<Span> spans) {
  if (!std::ranges::is_sorted(spans, {}, &Span::begin)) std::ranges::sort(spans, {}, &Span::begin);
  std::size_t count = 0;
  for (Span span : spans) {
    span.begin = std::max<Time>(0, span.begin);
    if (span.begin >= span.end) continue;
    if (count > 0 && span.begin <= spans[count - 1].end) {
      spans[count - 1].end = std::max(spans[count - 1].end, span.end);
    } else {
      spans[count++] = span;
    }
  }
  spans.resize(count);
  return spans;
}

std::vector<Span> unitedSpans(std::vector<Span> first, const std::vector<Span>& second) {
  const auto middle = first.insert(first.end(), second.begin(), second.end());
  std::ranges::inplace_merge(first, middle, {}, &Span::begin);
  return mergedSpans(std::move(first));
}

std::vector<Span> commonSpans(const std::vector<Span>& first, const std::vector<Span>& second) {
  std::vector<Span> common;
  common.reserve(first.size() + second.size());
  for (auto a = first.begin(), b = second.begin(); a != first.end() && b != second.end();) {
    const Span both{std::max(a->begin, b->begin), std::min(a->end, b->end)};
    if (both.begin < both.end) common.push_back(both);
    ++(a->end < b->end ? a : b);
  }
  return common;
}

/// Both are sorted and apart.
void removeSpans(std::vector<Span>& spans, const std::vector<Span>& removed) {
  // Each removal adds at most one piece, so with that much room in front none is overwritten
  // unread.
  spans.insert(spans.begin(), removed.size(), {});
  auto kept = spans.begin();
  auto cut = removed.begin();
  for (auto next = spans.begin() + std::ssize(removed); next != spans.end(); ++next) {
    Span span = *next;
    for (; cut != removed.end() && cut->begin < span.end; ++cut) {
      if (cut->begin > span.begin) *kept++ = {span.begin, cut->begin};
      span.begin = std::max(span.begin, cut->end);
      if (cut->end > span.end) break;
    }
    if (span.begin < span.end) *kept++ = span;
  }
  spans.erase(kept, spans.end());
}

Time lastEnd(const std::vector<Span>& spans) {
  Time end = 0;
  for (const Span span : spans) end = std::max(end, span.end);
  return end;
}

/// For numbers of 0 or more. Large projects spend much of their time here, and most processors
/// divide narrow numbers several times faster.
Time quotient(Time dividend, Time divisor) {
  if ((dividend | divisor) >> 32 != 0) return dividend / divisor;
  return static_cast<std::uint32_t>(dividend) / static_cast<std::uint32_t>(divisor);
}

}  // namespace

template <typename Key>
void WorkingTime::Directory::fill(std::size_t count, Key keyOf) {
  const auto last = static_cast<std::uint64_t>(count == 0 ? 0 : keyOf(count - 1));
  lowBits = static_cast<int>(std::bit_width(last / (count + 1)));
  keysBelow.assign((last >> lowBits) + 3, 0);
  for (std::size_t index = 0; index < count; ++index) {
    keysBelow[(keyOf(index) >> lowBits) + 1] = static_cast<std::int32_t>(index + 1);
  }
  std::int32_t below = 0;
  for (std::int32_t& entry : keysBelow) entry = below = std::max(below, entry);
}

template <typename Key>
inline std::size_t WorkingTime::Directory::countUpTo(Time value, Key keyOf) const {
  const Time range = std::clamp<Time>(value >> lowBits, 0, std::ssize(keysBelow) - 2);
  std::size_t first = keysBelow[range];
  for (std::size_t count = keysBelow[range + 1] - first; count > 0;) {
    const std::size_t half = count / 2;
    const bool passed = keyOf(first + half) <= value;
    first += passed ? half + 1 : 0;
    count = passed ? count - half - 1 : half;
  }
  return first;
}

void WorkingTime::fillDirectories() {
  byEnd_.fill(shifts_.size(), [this](std::size_t shift) { return shifts_[shift].end; });
  byOpenPeriods_.fill(shifts_.size(),
                      [this](std::size_t shift) { return openBeforeShift_[shift + 1]; });
}

WorkingTime::WorkingTime() : WorkingTime({{0, 1}}, 0, 1) {}

WorkingTime::WorkingTime(std::vector<Span> shifts, Time repeatsFrom, Time period)
    : shifts_(std::move(shifts)),
      openBeforeShift_(shifts_.size() + 1),
      repeatsFrom_(repeatsFrom),
      period_(period) {
  Time open = 0;
  for (std::size_t index = 0; index < shifts_.size(); ++index) {
    openBeforeShift_[index + 1] = open += shifts_[index].end - shifts_[index].begin;
  }
  fillDirectories();
  openPerPeriod_ = openBeforeShift_.back() - storedOpenBefore(repeatsFrom_);
  // A tail that never changes gets one form, so that it adds nothing to a common period.
  if (openPerPeriod_ == 0) {
    repeatsFrom_ = lastEnd(shifts_);
    period_ = 1;
  } else if (openPerPeriod_ == period_) {
    repeatsFrom_ = shifts_.back().begin;
    shifts_.back().end = repeatsFrom_ + 1;
    openBeforeShift_.back() = openBeforeShift_[shifts_.size() - 1] + 1;
    period_ = openPerPeriod_ = 1;
    fillDirectories();
  }
  for (const Span stored : shifts_) {
    const Span whole = stored.end == storedEnd() ? shiftAround(stored.end - 1) : stored;
    longestShift_ = std::max(longestShift_, whole.end - whole.begin);
  }
}

WorkingTime::WorkingTime(const Calendar& calendar) {
  std::vector<Span> regular = mergedSpans(calendar.shifts);
  const WorkingTime pattern =
      calendar.period
          ? WorkingTime(commonSpans(regular, {{0, *calendar.period}}), 0, *calendar.period)
          : WorkingTime(regular, lastEnd(regular), 1);
  const Time repeatsFrom =
      std::max({pattern.repeatsFrom_, lastEnd(calendar.closed), lastEnd(calendar.opened)});
  const Time end = repeatsFrom + pattern.period_;
  std::vector<Span> open = pattern.shiftsIn(0, end);
  removeSpans(open, mergedSpans(calendar.closed));
  if (!calendar.opened.empty()) open = unitedSpans(std::move(open), mergedSpans(calendar.opened));
  *this = WorkingTime(std::move(open), repeatsFrom, pattern.period_);
}

WorkingTime WorkingTime::overlap(const WorkingTime& other) const {
  if (alwaysOpen() || *this == other) return other;
  if (other.alwaysOpen()) return *this;
  Time repeatsFrom = std::max(repeatsFrom_, other.repeatsFrom_);
  Time period = std::lcm(period_, other.period_);
  if (period > limits::kTime) {  // It would first repeat after time has ended.
    repeatsFrom = limits::kTime;
    period = 1;
  }
  const Time end = repeatsFrom + period;
  return {commonSpans(shiftsIn(0, end), other.shiftsIn(0, end)), repeatsFrom, period};
}

std::optional<Time> WorkingTime::commonEnd(const WorkingTime& other) const {
  constexpr Time kMostShifts = 200'000;
  const Time period = std::lcm(period_, other.period_);
  const Time end = std::max(repeatsFrom_, other.repeatsFrom_) + period;
  if (period > limits::kTime) return std::nullopt;
  for (const WorkingTime* open : {this, &other}) {
    const Time repeated = open->repeatingShifts();
    const Time rounds = open->period_ == 1 ? 0 : (end - open->repeatsFrom_) / open->period_;
    if (open->storedShifts() + rounds * repeated > kMostShifts) return std::nullopt;
  }
  return end;
}

std::optional<WorkingTime> WorkingTime::united(const WorkingTime& other) const {
  const std::optional<Time> end = commonEnd(other);
  if (!end) return std::nullopt;
  const Time repeatsFrom = std::max(repeatsFrom_, other.repeatsFrom_);
  return WorkingTime(unitedSpans(shiftsIn(0, *end), other.shiftsIn(0, *end)), repeatsFrom,
                     *end - repeatsFrom);
}

std::optional<WorkingTime> WorkingTime::onClock(const WorkingTime& clock) const {
  const std::optional<Time> end = commonEnd(clock);
  if (!end) return std::nullopt;
  std::vector<Span> shifts = shiftsIn(0, *end);
  for (Span& shift : shifts) shift = {clock.openBefore(shift.begin), clock.openBefore(shift.end)};
  const Time repeatsFrom = clock.openBefore(std::max(repeatsFrom_, clock.repeatsFrom_));
  return WorkingTime(mergedSpans(std::move(shifts)), repeatsFrom,
                     std::max<Time>(1, clock.openBefore(*end) - repeatsFrom));
}

Time WorkingTime::granularity() const {
  Time unit = period_ == 1 ? repeatsFrom_ : std::gcd(period_, repeatsFrom_);
  for (const Span shift : shifts_) {
    for (const Time edge : {shift.begin, shift.end == storedEnd() ? 0 : shift.end}) {
      if (unit == 0 || quotient(edge, unit) * unit != edge) unit = std::gcd(unit, edge);
    }
  }
  return unit;
}

WorkingTime WorkingTime::coarsened(Time unit) const {
  const auto roundUp = [unit](Time time) { return quotient(time + unit - 1, unit); };
  std::vector<Span> shifts = shifts_;
  for (Span& shift : shifts) shift = {quotient(shift.begin, unit), roundUp(shift.end)};
  return {std::move(shifts), repeatsFrom_ / unit, roundUp(period_)};
}

bool WorkingTime::alwaysOpen() const {
  return openBeforeShift_.back() == storedEnd();
}

std::size_t WorkingTime::indexAt(Time time) const {
  return byEnd_.countUpTo(time, [this](std::size_t shift) { return shifts_[shift].end; });
}

Time WorkingTime::storedOpenBefore(Time time) const {
  const std::size_t index = indexAt(time);
  const Time begun = index < shifts_.size() ? std::max<Time>(0, time - shifts_[index].begin) : 0;
  return openBeforeShift_[index] + begun;
}

Time WorkingTime::openBefore(Time time) const {
  if (time < storedEnd()) return storedOpenBefore(time);
  const Time rounds = quotient(time - repeatsFrom_, period_);
  return rounds * openPerPeriod_ + storedOpenBefore(time - rounds * period_);
}

Time WorkingTime::openPeriod(Time index) const {
  Time rounds = 0;
  if (index >= openBeforeShift_.back()) {
    if (openPerPeriod_ == 0) return kNever;
    rounds = quotient(index - openBeforeShift_.back(), openPerPeriod_) + 1;
    Time skipped = 0;
    if (__builtin_mul_overflow(rounds, period_, &skipped) || skipped > kNever / 2) return kNever;
    index -= rounds * openPerPeriod_;
  }
  const std::size_t shift =
      byOpenPeriods_.countUpTo(index, [this](std::size_t at) { return openBeforeShift_[at + 1]; });
  return rounds * period_ + shifts_[shift].begin + index - openBeforeShift_[shift];
}

Time WorkingTime::timeAfter(Time count) const {
  return count <= 0 ? 0 : std::min(kNever, openPeriod(count - 1) + 1);
}

Span WorkingTime::shiftAround(Time openPeriod) const {
  if (openPerPeriod_ == period_ && openPeriod >= repeatsFrom_) return {repeatsFrom_, kNever};
  const Time moved =
      openPeriod < storedEnd() ? 0 : quotient(openPeriod - repeatsFrom_, period_) * period_;
  Span shift = shifts_[indexAt(openPeriod - moved)];
  // A shift may run across the point where the pattern starts again.
  if (shift.end == storedEnd()) {
    const Span first = shifts_[indexAt(repeatsFrom_)];
    if (first.begin <= repeatsFrom_) shift.end = first.end + period_;
  } else if (moved > 0 && shift.begin <= repeatsFrom_) {
    const Span last = shifts_.back();
    shift.begin = last.end == storedEnd() ? last.begin - period_ : repeatsFrom_;
  }
  return {shift.begin + moved, shift.end + moved};
}

Span WorkingTime::shiftFrom(Time period) const {
  const std::size_t index = indexAt(period);
  if (index + 1 < shifts_.size()) return shifts_[index];
  const Time open = openPeriod(openBefore(period));
  return open == kNever ? Span{kNever, kNever} : shiftAround(open);
}

Span WorkingTime::shiftUpTo(Time period) const {
  const Time count = openBefore(period + 1);
  return count == 0 ? Span{} : shiftAround(openPeriod(count - 1));
}

std::vector<Span> WorkingTime::shiftsIn(Time begin, Time end) const {
  std::vector<Span> found;
  if (begin >= end) return found;
  const Time repeated = repeatingShifts();
  found.reserve(
      std::min(limits::kShifts, period_ == 1 ? 1 : ((end - begin) / period_ + 2) * repeated));
  Time moved = begin < storedEnd() ? 0 : quotient(begin - repeatsFrom_, period_) * period_;
  for (std::size_t index = indexAt(begin - moved); begin < end; ++index) {
    // Shifts within one repetition need no merging, and no cutting before the end.
    for (; !found.empty() && shifts_.size() > index + 1 && shifts_[index].end + moved < end &&
           std::ssize(found) < limits::kShifts;
         ++index) {
      found.push_back({shifts_[index].begin + moved, shifts_[index].end + moved});
    }
    if (index == shifts_.size()) {
      if (openPerPeriod_ == 0) break;
      index -= repeated;
      moved += period_;
    }
    const bool endless = openPerPeriod_ == period_ && index + 1 == shifts_.size();
    const Time first =
        moved > 0 ? std::max(shifts_[index].begin, repeatsFrom_) : shifts_[index].begin;
    const Span shift{std::max(begin, first + moved),
                     endless ? end : std::min(end, shifts_[index].end + moved)};
    if (shift.begin >= end) break;
    begin = shift.end;
    if (!found.empty() && found.back().end == shift.begin) {
      found.back().end = shift.end;
    } else if (std::ssize(found) < limits::kShifts) {
      found.push_back(shift);
    } else {
      throw InputError("a calendar, or the overlap of a task's calendars, has more than " +
                       std::to_string(limits::kShifts) + " shifts before it repeats");
    }
  }
  return found;
}

}  // namespace crewline
