#include "model/working_time.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "instance/random.hpp"
#include "support/agreement.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

/// Questions are asked up to the first; the naive answers may look as far as the second.
constexpr Time kAsked = 130;
constexpr Time kListed = 400;

std::vector<Span> randomSpans(engine::Random& random, int count, int latest) {
  std::vector<Span> spans(count);
  for (Span& span : spans) {
    span.begin = random.between(-1, latest);
    span.end = span.begin + random.between(0, 6);
  }
  return spans;
}

Calendar randomCalendar(engine::Random& random) {
  Calendar calendar;
  if (random.chance(0.8)) calendar.period = random.between(1, 9);
  calendar.shifts = randomSpans(random, random.between(0, 3), calendar.period.value_or(20));
  if (random.chance(0.5)) calendar.closed = randomSpans(random, random.between(1, 3), 25);
  if (random.chance(0.5)) calendar.opened = randomSpans(random, random.between(1, 3), 25);
  return calendar;
}

std::vector<Span> shiftsOf(const std::function<bool(Time)>& isOpen) {
  std::vector<Span> shifts;
  for (Time period = 0; period < kListed; ++period) {
    if (!isOpen(period)) continue;
    if (shifts.empty() || shifts.back().end != period) shifts.push_back({period, period});
    ++shifts.back().end;
  }
  return shifts;
}

void expectSameTime(const WorkingTime& open, const std::function<bool(Time)>& isOpen) {
  std::vector<Span> shifts = shiftsOf(isOpen);
  ASSERT_EQ(open.shiftsIn(0, kListed), shifts);
  if (!shifts.empty() && shifts.back().end == kListed && shifts.back().begin < kAsked) {
    shifts.back().end = WorkingTime::kNever;
  }
  ASSERT_EQ(open.alwaysOpen(), (shifts == std::vector<Span>{{0, WorkingTime::kNever}}));
  shifts.push_back({WorkingTime::kNever, WorkingTime::kNever});
  Time count = 0;
  Span previous;
  auto next = shifts.begin();
  for (Time period = 0; period < kAsked; ++period) {
    if (next->end <= period) ++next;
    if (next->begin <= period) previous = *next;
    ASSERT_EQ(open.isOpen(period), isOpen(period)) << period;
    ASSERT_EQ(open.openBefore(period), count) << period;
    ASSERT_EQ(open.shiftFrom(period), *next) << period;
    ASSERT_EQ(open.shiftUpTo(period), previous) << period;
    ASSERT_EQ(open.openPeriod(count), std::max(period, next->begin)) << period;
    if (isOpen(period)) {
      ASSERT_EQ(open.timeAfter(++count), period + 1);
    }
  }
}

TEST(WorkingTime, AgreesWithTheCalendarPeriodByPeriod) {
  forEachSeed(1000, [](std::uint64_t seed) {
    engine::Random random(seed);
    const Calendar calendar = randomCalendar(random);
    expectSameTime(WorkingTime(calendar),
                   [&](Time period) { return naive::isOpen(calendar, period); });
  });
}

TEST(WorkingTime, OverlapsWhereBothAreOpen) {
  forEachSeed(1000, [](std::uint64_t seed) {
    engine::Random random(seed);
    const Calendar first = randomCalendar(random);
    const Calendar second = randomCalendar(random);
    expectSameTime(WorkingTime(first).overlap(WorkingTime(second)), [&](Time period) {
      return naive::isOpen(first, period) && naive::isOpen(second, period);
    });
  });
}

TEST(WorkingTime, UnitesWhereEitherIsOpenAndCountsOnThatClock) {
  forEachSeed(1000, [](std::uint64_t seed) {
    engine::Random random(seed);
    const Calendar first = randomCalendar(random);
    const Calendar second = randomCalendar(random);
    const WorkingTime either = WorkingTime(first).united(WorkingTime(second)).value();
    expectSameTime(either, [&](Time period) {
      return naive::isOpen(first, period) || naive::isOpen(second, period);
    });
    expectSameTime(WorkingTime(first).onClock(either).value(), [&](Time reading) {
      const Time period = either.openPeriod(reading);
      return period != WorkingTime::kNever && naive::isOpen(first, period);
    });
  });
}

TEST(WorkingTime, CoarsensBackToTheCalendarItWasStretchedFrom) {
  forEachSeed(1000, [](std::uint64_t seed) {
    engine::Random random(seed);
    const Calendar calendar = randomCalendar(random);
    const Time unit = random.between(2, 60);
    Calendar stretched = calendar;
    if (stretched.period) *stretched.period *= unit;
    for (auto* spans : {&stretched.shifts, &stretched.closed, &stretched.opened}) {
      for (Span& span : *spans) span = {span.begin * unit, span.end * unit};
    }
    const WorkingTime open(stretched);
    ASSERT_EQ(open.granularity() % unit, 0);
    expectSameTime(open.coarsened(unit),
                   [&](Time period) { return naive::isOpen(calendar, period); });
  });
}

TEST(WorkingTime, AnswersFarAheadWithoutListingPeriods) {
  const WorkingTime open(Calendar{.shifts = {{7, 17}}, .period = 24});
  EXPECT_EQ(open.openBefore(960'000'000), 400'000'000);
  EXPECT_EQ(open.shiftFrom(960'000'000), (Span{960'000'007, 960'000'017}));
}

}  // namespace
}  // namespace crewline::test
