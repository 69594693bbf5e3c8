#include <gtest/gtest.h>

#include "crewline/dates.hpp"
#include "plan_files.hpp"

namespace crewline::test {
namespace {

Solved solved(const Mspdi& file, const ReadOptions& options = {}) {
  return {"plan.xml", file.text(), options};
}

std::string timePeriod(const std::string& from, const std::string& to) {
  return element("TimePeriod",
                 fields("FromDate=2027-" + from + "T00:00:00;ToDate=2027-" + to + "T23:59:00"));
}

/// The days of 2027 that an exception takes off.
std::string daysOff(const std::string& from, const std::string& to, const std::string& rule) {
  Mspdi file{.inCalendar = element(
                 "Exceptions",
                 element("Exception", timePeriod(from, to) + fields(rule + ";DayWorking=0")))};
  const Project project = parse("plan.xml", file.task(1, 8).text());
  std::string days;
  for (const Span closed : project.calendars.at(0).closed) {
    for (Time hour = closed.begin; hour < closed.end; hour += 24) {
      days += dateOf(project.timeline.value_or(Timeline{}), hour).substr(5, 6);
    }
  }
  return days;
}

TEST(MspdiReading, ExpandsRecurringExceptions) {
  EXPECT_EQ(daysOff("03-02", "03-04", "Type=1"), "03-02 03-03 03-04 ");
  EXPECT_EQ(daysOff("03-02", "03-10", "Type=7;Period=3"), "03-02 03-05 03-08 ");
  EXPECT_EQ(daysOff("03-02", "03-31", "Type=6;Period=2;DaysOfWeek=34"), "03-05 03-15 03-19 03-29 ");
  EXPECT_EQ(daysOff("03-02", "06-30", "Type=4;Period=1;MonthDay=31"), "03-31 04-30 05-31 06-30 ");
  EXPECT_EQ(daysOff("03-02", "05-31", "Type=5;Period=2;MonthItem=5;MonthPosition=1"),
            "03-09 05-11 ");
  EXPECT_EQ(daysOff("03-02", "12-31", "Type=2;Month=11;MonthDay=24"), "12-24 ");
  EXPECT_EQ(daysOff("03-02", "12-31", "Type=3;Month=4;MonthItem=4;MonthPosition=4"), "05-31 ");
}

TEST(MspdiReading, AssignedWorkFollowsTheResourcesInheritedCalendar) {
  const std::string holiday =
      element("WeekDay", fields("DayType=0;DayWorking=0") + timePeriod("03-02", "03-02"));
  const std::string shortWednesday =
      element("WeekDay",
              fields("DayType=4;DayWorking=1") +
                  element("WorkingTimes",
                          element("WorkingTime", fields("FromTime=08:00:00.000;ToTime=10:00:00"))));
  Mspdi file{.inCalendar =
                 element("WorkWeeks", element("WorkWeek", timePeriod("03-01", "03-07") +
                                                              element("WeekDays", shortWednesday))),
             .calendars = element("Calendar",
                                  fields("UID=2;BaseCalendarUID=1") + element("WeekDays", holiday)),
             .inCrane = fields("MaxUnits=2;CalendarUID=2")};
  const Solved plan = solved(file.task(1, 16)
                                 .task(2, 16, fields("CalendarUID=1;IgnoreResourceCalendar=1"))
                                 .crane(1)
                                 .crane(2));
  EXPECT_EQ(plan.dates("1"), "03-01 08:00 .. 03-04 14:00");
  EXPECT_EQ(plan.dates("2"), "03-01 08:00 .. 03-02 16:00");
}

TEST(MspdiReading, ReadsWorkingElapsedAndPercentLags) {
  const Solved plan = solved(Mspdi{}
                                 .task(1, 40)
                                 .task(2, 8, after(1, "LinkLag=4800;LagFormat=7"))
                                 .task(3, 8, after(1, "LinkLag=14400;LagFormat=8"))
                                 .task(4, 8, after(1, "Type=3;LinkLag=50;LagFormat=19"))
                                 .task(5, 8, after(1, "Type=0"))
                                 .task(6, 30, fields("DurationFormat=38") + after(1)));
  EXPECT_EQ(plan.dates("2"), "03-09 08:00 .. 03-09 16:00");
  EXPECT_EQ(plan.dates("3"), "03-08 08:00 .. 03-08 16:00");
  EXPECT_EQ(plan.dates("4"), "03-03 12:00 .. 03-04 12:00");
  EXPECT_EQ(plan.dates("5"), "03-05 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("6"), "03-05 16:00 .. 03-06 22:00");
}

TEST(MspdiReading, AppliesLinksBetweenSummariesToTheirTasks) {
  for (const int size : {2, 9}) {  // Large summaries are joined by a hidden milestone.
    Mspdi file;
    for (const int summary : {10, 20}) {
      file.task(summary, 0, summary == 20 ? after(10, "LinkLag=4800") : "");
      for (int task = 1; task <= size; ++task)
        file.task(summary + task, task == 2 ? 16 : 8, fields("OutlineLevel=2"));
    }
    const Solved plan = solved(file);
    EXPECT_EQ(plan.dates("21"), "03-04 08:00 .. 03-04 16:00");
    EXPECT_EQ(plan.task("21").group, "20");
    EXPECT_EQ(plan.project.links.size(), size == 2 ? 4 : 18);
  }
}

TEST(MspdiReading, ManualDatesAndHonouredConstraintsBeatLinks) {
  Mspdi file;
  file.task(1, 40)
      .task(2, 8,
            fields("Manual=1;Start=2027-02-28T08:00:00;Finish=2027-02-28T16:00:00") + after(1))
      .task(3, 8, fields("ConstraintType=7;ConstraintDate=2027-03-03T16:00:00") + after(1))
      .task(4, 8, fields("Active=0"))
      .task(5, 8, after(4));
  const Solved plan = solved(file);
  EXPECT_EQ(plan.dates("1"), "03-01 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("2"), "02-28 08:00 .. 02-28 16:00");
  EXPECT_EQ(plan.dates("3"), "03-03 08:00 .. 03-03 16:00");
  EXPECT_EQ(plan.dates("5"), "03-01 08:00 .. 03-01 16:00");
  EXPECT_TRUE(plan.warned("manually set date: 2 (1 -> 2, 1 -> 3)"));
  file.settings = fields("HonorConstraints=0");
  EXPECT_EQ(solved(file).dates("3"), "03-08 08:00 .. 03-08 16:00");
}

TEST(MspdiReading, WaitsForAvailabilityAndReadsContours) {
  const auto available = [](const std::string& list) {
    return element("AvailabilityPeriod", fields(list));
  };
  Mspdi file{.inCrane = element("AvailabilityPeriods",
                                available("AvailableFrom=2027-03-01T00:00:00;AvailableTo=2027-03-"
                                          "01T23:59:00;AvailableUnits=0.25") +
                                    available("AvailableFrom=2027-03-04T00:00:00;AvailableTo=2049-"
                                              "12-31T23:59:00;AvailableUnits=1"))};
  const auto work = [](const std::string& list) {
    return element("TimephasedData", fields("Type=1;" + list));
  };
  const Solved plan = solved(
      file.task(1, 4, fields("Start=2027-03-01T08:00:00"))
          .crane(1,
                 fields("WorkContour=8") +
                     work("Start=2027-03-01T08:00:00;Finish=2027-03-01T10:00:00;Value=PT1H0M0S") +
                     work("Start=2027-03-01T10:00:00;Finish=2027-03-01T12:00:00;Value=PT2H0M0S")));
  EXPECT_EQ(plan.project.resources[0].capacity, (Steps{{0, 25}, {16, 0}, {64, 100}}));
  EXPECT_EQ(plan.task("1").modes[0].demands.at("Crane"), (std::vector<Amount>{50, 50, 100}));
  EXPECT_EQ(plan.dates("1"), "03-04 08:00 .. 03-04 12:00");
}

TEST(MspdiReading, MovesWorkPastTheStatusDateOnlyWhenToldTo) {
  Mspdi file{.settings = fields("StatusDate=2027-03-03T16:00:00")};
  file.task(1, 24,
            fields("Start=2027-03-01T08:00:00;ActualStart=2027-03-01T08:00:00;RemainingDuration="
                   "PT8H0M0S"))
      .task(2, 8, after(1));
  const Solved left = solved(file);
  EXPECT_EQ(left.dates("1"), "03-03 08:00 .. 03-03 16:00");
  EXPECT_TRUE(left.warned("--start 2027-03-03T16:00"));

  Solved moved = solved(file, {.start = "2027-03-03T16:00"});
  EXPECT_EQ(moved.dates("2"), "03-05 08:00 .. 03-05 16:00");
  EXPECT_EQ(Solved("again.xml", withHoldsKept(moved.written(".xml"))).dates("2"), moved.dates("2"));
  file.settings += fields("MoveRemainingStartsForward=1");
  EXPECT_EQ(solved(file).dates("2"), moved.dates("2"));
}

TEST(MspdiReading, NamesThePlaceAndCauseOfBadInput) {
  const std::string good = Mspdi{}.task(1, 8, fields("Name=Lift")).text();
  std::string nested;
  for (int level = 0; level < 100; ++level) nested = element("a", nested);
  EXPECT_EQ(
      refusal("p.xml", "<Project>\n<StartDate>soon</StartDate></Project>"),
      R"(p.xml: line 2: Project/StartDate holds "soon", which leaves the project without a start)");
  for (const auto& [old, bad, cause] : std::vector<std::array<std::string, 3>>{
           {"PT8H0M0S", "8 hours", "not a duration"},
           {"PT8H0M0S", "PT99999999H0M0S", "more than 100 years"},
           {"</Task>", "", "not well-formed"},
           {"Lift", "&#xD800;", "character that does not exist"},
           {"Lift", "Li&#x00;ft", "a reference to character 0"},
           {"<Project>", "<?a=b?><Project>", "processing instruction"},
           {"</Project>", "</Project><Project/>", "a second root element"},
           {"Lift", nested, "nested deeper than the limit of 100 levels"},
           {"<Name>Five</Name>", "<BaseCalendarUID>1</BaseCalendarUID>", "loop"},
           {"Project>", "Plan>", "neither Microsoft Project XML nor P6 XML"},
           {"PT8H0M0S", "-PT8H0M0S", "negative durations and work, taken as 0"},
           {"</WeekDays>", "</WeekDays><Exceptions><Exception/></Exceptions>",
            "without both their dates"},
           {"<Project>", R"(<!DOCTYPE p [<!ENTITY x SYSTEM "README.md">]><Project>&x;)",
            "never expanded"}}) {
    const std::string error = complaints("p.xml", replaced(good, old, bad));
    EXPECT_NE(error.find(cause), std::string::npos) << cause << ": " << error;
  }
}

TEST(MspdiReading, WarnsOfShiftsThatItCannotTakeAsTheyStand) {
  const std::string good = Mspdi{}.task(1, 8).text();
  EXPECT_TRUE(Solved("p.xml", replaced(good, "16:00:00", "06:00:00"))
                  .warned("taken to end at midnight: 5 (Five)"));
  EXPECT_TRUE(Solved("p.xml", replaced(good, "16:00:00", "")).warned("only one end"));
}

TEST(MspdiWriting, ReplacesABadDateThatReadingDidNotNeed) {
  Solved plan = solved(Mspdi{}.task(1, 8).crane(1, fields("Start=soon")));
  EXPECT_NE(plan.written(".xml").find("</ResourceUID>\n<Start>2027-03-01T08:00:00<"),
            std::string::npos);
}

TEST(MspdiWriting, RefusesAScheduleThatEndsAfter2199) {
  Solved plan = solved(Mspdi{}.task(1, 8));
  plan.result.tasks.at(0).finish = 2'000'000;
  EXPECT_THROW(plan.written(".xml"), UnsupportedError);
}

TEST(MspdiWriting, RefusesACalendarThatWouldListTooManyShifts) {
  const Project project{.calendars = {{"flicker", {{0, 1}}, 2}},
                        .tasks = {{.id = "a", .modes = {{constant(1)}}, .calendar = "flicker"}},
                        .timeline = Timeline{0, 1}};
  EXPECT_THROW(serialize(".xml", project), UnsupportedError);
}

TEST(MspdiWriting, HoldsDelayedTasksByTheToolsOwnMeansAndLiftsThemAgain) {
  Mspdi file{.settings = "<!-- kept --><Author>A &amp; B</Author>"};
  const std::string own = fields(
      "ConstraintType=4;ConstraintDate=2027-03-02T08:00:00;Notes=Mind the step;TotalSlack=9600");
  file.task(1, 16)
      .task(2, 80, after(1))
      .task(3, 8, fields("Priority=600"))
      .task(4, 8, own)
      .task(5, 8, fields("ConstraintType=1"));
  Solved plan = solved(file.crane(1).crane(3).crane(4));
  const std::string written = plan.written(".xml");
  for (const std::string& text : {file.settings, std::string("<LevelingDelay>28800<"),
                                  std::string("Mind the step\nCrewline hold: ConstraintDate "
                                              "2027-03-04T08:00:00 (was 2027-03-02T08:00:00)<"),
                                  std::string("ConstraintType 4 (was 1)")}) {
    EXPECT_NE(written.find(text), std::string::npos) << text;
  }
  for (const char* text : {"<Manual>", "TotalSlack"})
    EXPECT_EQ(written.find(text), std::string::npos);
  Solved again("again.xml", written);
  EXPECT_EQ(again.task("4").release, plan.task("4").release);
  EXPECT_TRUE(again.task("5").asLateAsPossible);
  EXPECT_EQ(again.result.tasks, plan.result.tasks);
  EXPECT_TRUE(checkStoredDates(again.project).empty());
  const Solved freed("again.xml", written, {.ignoreCapacities = true, .goals = {Goal::Makespan}});
  EXPECT_EQ(freed.dates("4"), "03-02 08:00 .. 03-02 16:00");
}

TEST(MspdiWriting, LiftsAHoldWhateverThePlannerAddsToIt) {
  Mspdi file;
  file.task(1, 16)
      .task(2, 80, after(1))
      .task(3, 8, fields("ConstraintType=7;ConstraintDate=2027-03-10T16:00:00"));
  std::string written = solved(file.crane(1).crane(3)).written(".xml");
  written = replaced(replaced(written, "<Deadline>2027-03-10", "<Deadline>2027-03-09"), ")</Notes>",
                     ") - agreed</Notes>");
  Solved again("again.xml", written);
  EXPECT_EQ(again.task("3").release, 0);
  EXPECT_EQ(again.task("3").due, 200);
  EXPECT_NE(again.written(".xml").find(" - agreed\nCrewline hold"), std::string::npos);
}

TEST(MspdiReading, LinksAcrossInactiveTasksFromProject2013On) {
  Mspdi file;
  file.task(1, 8)
      .task(2, 8, fields("Active=0") + after(1))
      .task(3, 8, fields("Active=0") + after(2))
      .task(4, 8, after(3));
  EXPECT_EQ(solved(file).dates("4"), "03-01 08:00 .. 03-01 16:00");
  file.settings = fields("BuildNumber=15.0.4569");
  EXPECT_EQ(solved(file).dates("4"), "03-02 08:00 .. 03-02 16:00");
}

TEST(MspdiReading, WhatFollowsWorkBeforeTheProjectsStartDoesNotWaitForIt) {
  const std::string early =
      fields("Start=2027-02-15T08:00:00;ConstraintType=4;ConstraintDate=2027-02-15T08:00:00");
  const Solved plan = solved(Mspdi{}
                                 .task(1, 8, early)
                                 .task(2, 0, after(1))
                                 .task(3, 8, fields("OutlineLevel=2"))
                                 .task(4, 8, after(2))
                                 .task(5, 8));
  EXPECT_EQ(plan.dates("3"), "02-16 08:00 .. 02-16 16:00");
  EXPECT_EQ(plan.dates("4"), "02-17 08:00 .. 02-17 16:00");
  EXPECT_EQ(plan.dates("5"), "03-01 08:00 .. 03-01 16:00");
}

TEST(MspdiWriting, KeepsHostileNamesAsText) {
  Project project;
  for (const char* name : {"<script>alert(1)</script>", "=1+1", "]]>", "&amp;", "bell\a!"}) {
    project.tasks.push_back({.id = name, .modes = {{constant(1)}}});
  }
  const std::string written = serialize(".xml", project);
  EXPECT_EQ(written.find("<script>"), std::string::npos);
  EXPECT_EQ(written.find("]]>"), std::string::npos);
  const Project again = parse("again.xml", written);
  for (int task = 0; task < 4; ++task) EXPECT_EQ(again.tasks.at(task).name, project.tasks[task].id);
  EXPECT_EQ(again.tasks.at(4).name, "bell !");
}

}  // namespace
}  // namespace crewline::test
