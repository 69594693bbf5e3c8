#include "instance/profile.hpp"

#include <algorithm>

#include "instance/random.hpp"
#include "support/agreement.hpp"

namespace crewline::engine {
namespace {

TEST(Profile, AnswersAsATableOfPeriodsDoes) {
  test::forEachSeed(200, [](std::uint64_t seed) {
    Random random(seed);
    Profile profile;
    profile.reset({{0, 3}, {10, 9}, {20, 6}}, 6);
    std::vector<Amount> free(100, 6);
    std::fill_n(free.begin(), 10, 3);
    for (int round = 0; round < 30; ++round) {
      const Time begin = random.below(40);
      const Time length = random.between(1, 8);
      const Amount amount = random.between(1, 4);
      const auto shortage = [&](Time from) {
        const auto found = std::find_if(free.begin() + from, free.begin() + from + length,
                                        [&](Amount left) { return left < amount; });
        return found == free.begin() + from + length ? kNever : Time(found - free.begin());
      };
      Time next = begin;
      while (shortage(next) != kNever) ++next;
      Time previous = begin;
      while (previous >= 0 && shortage(previous) != kNever) --previous;
      ASSERT_EQ(profile.firstShortage(begin, begin + length, amount), shortage(begin));
      Time last = begin + length - 1;
      while (last >= begin && free[last] >= amount) --last;
      ASSERT_EQ(profile.lastShortage(begin, begin + length, amount), last < begin ? -1 : last);
      ASSERT_EQ(profile.nextRoom(begin, length, amount), next);
      ASSERT_EQ(std::max(-1, profile.previousRoom(begin, length, amount)), previous);

      const Amount change = random.chance(0.7) ? -amount : amount;
      profile.add(begin, begin + length, change);
      for (Time period = begin; period < begin + length; ++period) free[period] += change;
      std::vector<Amount> steps = free;
      ASSERT_EQ(profile.stepCount(), std::unique(steps.begin(), steps.end()) - steps.begin());
    }
  });
}

TEST(Profile, FindsNoRoomOnceTheCapacityHasEnded) {
  Profile profile;
  profile.reset({{0, 2}, {900'000'000, 0}}, 2);
  EXPECT_EQ(profile.nextRoom(899'999'990, 10, 1), 899'999'990);
  EXPECT_EQ(profile.nextRoom(899'999'991, 10, 1), kNever);
}

}  // namespace
}  // namespace crewline::engine
