#include "model/dates.hpp"

#include <gtest/gtest.h>

#include "crewline/errors.hpp"
#include "instance/random.hpp"
#include "model/limits.hpp"

namespace crewline {
namespace {

TEST(Dates, ReadsIsoForms) {
  EXPECT_EQ(parseDateTime("1970-01-01"), 0);
  EXPECT_EQ(parseDateTime("1969-12-31 23:59"), -60);
  EXPECT_EQ(parseDateTime("2000-02-29T12:00:01"), 951'825'601);
  EXPECT_EQ(parseDateTime("2000-02-29T24:00"), parseDateTime("2000-03-01"));
  EXPECT_EQ(parseDateTime("0001-01-01"), limits::kFirstDate);
  EXPECT_EQ(parseDateTime("9999-12-31T23:59:59"), limits::kLastDate);
}

TEST(Dates, RefusesAnythingElse) {
  for (const char* text :
       {"", "2027", "2027-3-1", "01/03/2027", "1900-02-29", "2027-13-01", "0000-01-01",
        "2027-03-01T24:01", "2027-03-01T07:60", "2027-03-01T07:30:00Z", "2027-03-01_07:30"}) {
    EXPECT_EQ(parseDateTime(text), std::nullopt) << text;
  }
  EXPECT_THROW(finishBy({}, "tomorrow"), InputError);
  EXPECT_THROW(dateOf({.periodSeconds = 0}, 1), InputError);
}

TEST(Dates, ReadsWhatItWrites) {
  engine::Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const Seconds seconds =
        limits::kFirstDate + random.next() % (limits::kLastDate - limits::kFirstDate);
    ASSERT_EQ(parseDateTime(formatDateTime(seconds)), seconds);
  }
}

TEST(Dates, RoundsInwards) {
  const Timeline hours{*parseDateTime("2027-03-01"), 3600};
  EXPECT_EQ(startFrom(hours, "2027-03-02"), 24);
  EXPECT_EQ(finishBy(hours, "2027-03-02"), 48);
  EXPECT_EQ(startFrom(hours, "2027-03-01 07:30"), 8);
  EXPECT_EQ(finishBy(hours, "2027-03-01 07:30"), 7);
  EXPECT_EQ(finishBy(hours, "2027-02-28 23:30"), -1);
}

TEST(Dates, PrintsAnyPeriod) {
  EXPECT_EQ(dateOf({0, 3600}, 31), "1970-01-02 07:00");
  EXPECT_EQ(dateOf({0, 1}, -1), "1969-12-31 23:59:59");
  EXPECT_EQ(dateOf({0, kSecondsPerDay}, 146'097'000), "401970-01-01 00:00");
}

}  // namespace
}  // namespace crewline
