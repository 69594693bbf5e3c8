#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "crewline/crewline.hpp"
#include "model/working_time.hpp"

namespace crewline::test {
namespace {

/// From Friday 5 March 2027: three days of 10 hours for one fitter, on weekdays.
const std::string kTable =
    "Start date,2027-03-05\n\nID,Duration,Resources\nA,20h,Fitter\nB,10h,Fitter\n\n"
    "Resource,Capacity\nFitter,1\n\n"
    "Calendar,Days,Hours\nDays,Mon-Fri,07:00-17:00\nDays,2027-03-14,off\n";

std::string finishOf(const std::string& name, const std::string& bytes,
                     const ReadOptions& options) {
  const Project project = parse(name, bytes, options);
  return dateOf(project.timeline.value_or(Timeline{}), solve(project).makespan.value_or(0));
}

TEST(WhatIf, EachChangeMovesTheFinishInATableAndInJson) {
  const std::string json = serialize(".json", parse("t.csv", kTable));
  const std::vector<std::pair<ReadOptions, std::string>> cases{
      {{}, "2027-03-09 17:00"},
      {{.addedShifts = {{"*", "Sun 07:00-17:00"}}}, "2027-03-08 17:00"},
      {{.addedShifts = {{"days", "Sat, Sun 7am - 5pm"}}}, "2027-03-07 17:00"},
      {{.addedShifts = {{"Days", "Fri-Sat 19:00-05:00"}}}, "2027-03-07 05:00"},
      {{.addedShifts = {{"*", "2027-03-06 07:00-12:00"}}}, "2027-03-09 12:00"},
      {{.addedUnits = {{"fitter", 1}}}, "2027-03-08 17:00"},
      {{.extensions = {{"A", "1d"}, {"B", "90 min"}}}, "2027-03-11 09:00"},
      {{.start = "2027-03-09"}, "2027-03-11 17:00"},
      {{.start = "2027-02-27"}, "2027-03-03 17:00"}};
  for (const auto& [options, finish] : cases) {
    EXPECT_EQ(finishOf("t.csv", kTable, options), finish);
    EXPECT_EQ(finishOf("t.json", json, options), finish);
  }
}

TEST(WhatIf, APlannersFileStartsSoonerOrLaterAndTakesTheNewDates) {
  const Project xer = read("examples/shutdown.xer");
  for (const std::string extension : {".xer", ".xml"}) {
    const std::string bytes = serialize(extension, xer);
    const std::string name = "plan" + extension;
    const Project own = parse(name, bytes);
    const Project later = parse(name, bytes, {.start = "2027-04-05 07:00"});
    EXPECT_EQ(dateOf(*later.timeline, 0), "2027-04-05 07:00");
    const Result result = solve(later);
    const Project reread = parse(name, serialize(extension, later, result));
    const auto first = std::ranges::find_if(
        reread.tasks, [](const Task& task) { return task.stored.has_value(); });
    EXPECT_GE(dateOf(*reread.timeline, first->stored->begin), "2027-04-05 07:00");
    EXPECT_LT(finishOf(name, bytes, {.start = "2027-02-01"}),
              dateOf(*own.timeline, solve(own).makespan.value_or(0)));
  }
}

TEST(WhatIf, WorkingTimeIsTheOldPlusTheShiftWhereverTheProjectStarts) {
  std::mt19937 random(1);
  const auto between = [&random](int least, int most) {
    return least + static_cast<int>(random() % (most - least + 1));
  };
  for (int round = 0; round < 200; ++round) {
    // 4 January 1970 was a Sunday.
    const int startHour = 3 * 24 + between(0, 400);
    const int open = between(0, 9);
    const Project project{
        .calendars = {{"c", {{open, open + between(1, 9)}}, between(1, 4) * 24, {{100, 130}}}},
        .tasks = {{"a", {{constant(1)}}}},
        .timeline = Timeline{std::int64_t{startHour} * 3600}};
    const int from = between(0, 23);
    const int length = between(1, 23);
    const int later = between(0, 300);
    const ReadOptions options{.start = dateOf(*project.timeline, later),
                              .addedShifts = {{"c", "Tue " + std::to_string(from) + "-" +
                                                        std::to_string((from + length) % 24)}}};
    const WorkingTime before(project.calendars[0]);
    const WorkingTime after(parse("p.json", serialize(".json", project), options).calendars[0]);
    for (int hour = later; hour < 2000; ++hour) {
      const int sinceShift = (startHour + hour - 5 * 24 - from + 168) % 168;
      const bool added = sinceShift < length && (hour < 100 || hour >= 130);
      ASSERT_EQ(after.isOpen(hour - later), before.isOpen(hour) || added) << round << " " << hour;
    }
  }
}

TEST(WhatIf, IsToldAsAnAssumption) {
  const Project project = parse("t.csv", kTable, {.addedShifts = {{"*", "Sun 07:30-17:00"}}});
  const std::string report = serialize(".html", project, solve(project));
  EXPECT_NE(report.find("what if: work on Sun 07:30-17:00 in every calendar"), std::string::npos);
  EXPECT_NE(report.find("was cut to the project"), std::string::npos);
}

TEST(WhatIf, BadChangesAreNamed) {
  const std::vector<std::pair<ReadOptions, std::string>> cases{
      {{.addedShifts = {{"Nights", "Sun 7-17"}}}, R"(no calendar is called "Nights")"},
      {{.addedShifts = {{"*", "sometimes"}}}, R"("sometimes" is not a shift)"},
      {{.addedShifts = {{"*", "Sun 07:10-07:50"}}}, "holds no whole period"},
      {{.addedUnits = {{"Crane", 1}}}, R"(no resource is called "Crane")"},
      {{.extensions = {{"Z", "1d"}}}, R"(no task has the id "Z")"},
      {{.extensions = {{"A", "-1d"}}}, "is not a number of periods"},
      {{.extensions = {{"A", "2 months"}}}, "is not a number of periods"}};
  for (const auto& [options, cause] : cases) {
    try {
      parse("t.csv", kTable, options);
      ADD_FAILURE() << cause;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace crewline::test
