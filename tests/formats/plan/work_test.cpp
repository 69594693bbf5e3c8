// What planners' files ask of their resources, and what those allow.

#include <gtest/gtest.h>

#include <random>

#include <fmt/format.h>
#include "crewline/check.hpp"
#include "formats/plan/plan_files.hpp"

namespace crewline::test {
namespace {

Solved levelled(const Xer& file) {
  return {"plan.xer", file.text()};
}

Solved levelled(const Mspdi& file) {
  return {"plan.xml", file.text()};
}

std::string dated(const std::string& start, const std::string& finish) {
  return fields("Start=2027-" + start + "T08:00:00;Finish=2027-" + finish + "T16:00:00");
}

std::string withLeave(int uid, const std::string& from, const std::string& to) {
  const std::string period = element(
      "TimePeriod", fields("FromDate=2027-" + from + "T00:00:00;ToDate=2027-" + to + "T23:59:00"));
  return element("Calendar",
                 fields("UID=" + std::to_string(uid) + ";BaseCalendarUID=1") +
                     element("Exceptions", element("Exception", period + fields("DayWorking=0"))));
}

TEST(PlannedWork, ASplitTaskKeepsItsPauseAndAllItsWork) {
  const auto day = [](const std::string& date) {
    return element("TimephasedData", fields("Type=1;Value=PT8H0M0S") + dated(date, date));
  };
  Mspdi file;
  file.task(1, 16, dated("03-01", "03-05"))
      .crane(1, fields("Work=PT16H0M0S") + day("03-01") + day("03-05"));
  const Solved plan = levelled(file.task(2, 24).crane(2));
  EXPECT_EQ(plan.dates("1"), "03-01 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("2"), "03-02 08:00 .. 03-04 16:00");
  EXPECT_EQ(workOf(plan, "Crane"), 40);
  EXPECT_TRUE(plan.warnings.empty());
}

TEST(PlannedWork, DemandComesFromWorkAndDates) {
  Mspdi file;
  for (const int task : {1, 2})
    file.task(task, 40, dated("03-01", "03-05"))
        .crane(task, fields("Units=1;Work=PT20H0M0S") + dated("03-01", "03-05"));
  const Solved plan = levelled(file);
  EXPECT_TRUE(checkStoredDates(plan.project).empty());
  EXPECT_EQ(plan.dates("2"), "03-01 08:00 .. 03-05 16:00");
}

TEST(PlannedWork, AnOversizedTaskHasItsResourceToItselfAndIsReported) {
  const Solved plan = levelled(Xer()
                                   .task("A", "8")
                                   .task("B", "8")
                                   .task("big", "8")
                                   .crane("A")
                                   .crane("B")
                                   .crane("big", "72"));
  EXPECT_EQ(plan.project.resources[0].capacity, constant(1));
  EXPECT_EQ(plan.result.makespan, 56);
  EXPECT_EQ(plan.result.peaks.at("CRANE"), 72);
  ASSERT_EQ(plan.result.overloads.size(), 1U);
  EXPECT_EQ(plan.result.overloads[0].ids, (std::vector<std::string>{"CRANE", "big"}));
}

TEST(PlannedWork, CheckJudgesManualTasksByTheTrueLimit) {
  const std::string manual = fields("Manual=1") + dated("03-01", "03-01");
  const Solved plan =
      levelled(Mspdi{}.task(1, 8, manual).task(2, 8, manual).task(3, 8).crane(1).crane(2).crane(3));
  EXPECT_EQ(checkStoredDates(plan.project).size(), 1U);
  EXPECT_EQ(plan.dates("3"), "03-02 08:00 .. 03-02 16:00");
}

TEST(PlannedWork, EachAssignmentRunsOnItsOwnCalendar) {
  Mspdi file{.calendars = withLeave(2, "03-01", "03-02") + withLeave(3, "03-03", "03-04"),
             .inCrane = fields("CalendarUID=2"),
             .resources = element("Resource", fields("UID=2;Name=Rigger;CalendarUID=3"))};
  file.task(1, 16).crane(1).assignments += element("Assignment", fields("TaskUID=1;ResourceUID=2"));
  const Solved plan = levelled(file);
  EXPECT_EQ(plan.dates("1"), "03-01 08:00 .. 03-04 16:00");
  EXPECT_EQ(workOf(plan, "Crane"), 16);
  EXPECT_EQ(workOf(plan, "Rigger"), 16);
}

TEST(PlannedWork, WrittenAssignmentsGetTheDatesOfTheirWork) {
  const std::string stale = dated("03-01", "03-02");
  Solved plan = levelled(Mspdi{}.task(1, 40, stale).crane(1, stale + fields("Work=PT40H0M0S")));
  EXPECT_TRUE(checkStoredDates(parse("again.xml", plan.written(".xml"))).empty());

  Xer file;
  file.row("RSRC", {{"rsrc_id", "2"}, {"rsrc_short_name", "DAYS"}, {"clndr_id", "1"}})
      .task("A", "48", {{"task_type", "TT_Rsrc"}});
  file.crane("A", "1", {{"remain_qty", "48"}})
      .crane("A", "1", {{"rsrc_id", "2"}, {"remain_qty", "48"}, {"reend_date", ""}});
  const std::string written = levelled(file).written(".xer");
  for (const char* row : {"%R\t2027-03-06 16:00\t48\t1\t1", "%R\t2027-03-08 16:00\t48\t1\t2"})
    EXPECT_NE(written.find(row), std::string::npos) << row;
}

TEST(PlannedWork, LevellingMovesNoWorkIntoLeave) {
  Mspdi file{.calendars = withLeave(2, "03-03", "03-04"), .inCrane = fields("CalendarUID=2")};
  const Solved plan = levelled(file.task(1, 16, fields("Type=1;Priority=900"))
                                   .task(2, 16, fields("Type=1"))
                                   .crane(1)
                                   .crane(2));
  EXPECT_EQ(plan.dates("2"), "03-05 08:00 .. 03-08 16:00");
}

TEST(PlannedWork, AnotherWorkingWeekOnlyGetsAWarning) {
  const Solved plan = levelled(
      Xer().change("RSRC", {{"clndr_id", "1"}}).task("A", "56", {{"clndr_id", "2"}}).crane("A"));
  EXPECT_EQ(plan.dates("A"), "03-01 08:00 .. 03-07 16:00");
  EXPECT_TRUE(plan.warned("outside their working week, as in the planning tool: 1 (CRANE)"));
}

Xer backLoaded(const std::string& hours, const std::string& work) {
  Xer::Fields curve{{"curv_id", "7"}};
  for (int point = 11; point <= 20; ++point) curve["pct_usage_" + std::to_string(point)] = "10";
  return Xer()
      .row("RSRCCURVDATA", curve)
      .task("A", hours)
      .crane("A", "0.5", {{"curv_id", "7"}, {"remain_qty", work}});
}

TEST(PlannedWork, CurvesShapeTheDemandAndLongOnesAreSteps) {
  EXPECT_EQ(levelled(backLoaded("40", "20").task("B", "20").crane("B")).result.makespan, 104);
  const Solved longer = levelled(backLoaded("4000", "2000"));
  EXPECT_EQ(longer.task("A").modes[0].demandFrom.at("CRANE"), (std::vector<Time>{0, 2000}));
  EXPECT_EQ(workOf(longer, "CRANE"), 2000);
  const Solved typed = levelled(
      Xer().task("A", "3").crane("A", "1", {{"remain_crv", "0:1;2:2"}, {"remain_qty", "2"}}));
  EXPECT_EQ(typed.task("A").modes[0].demands.at("CRANE"), (std::vector<Amount>{0, 1}));
  const Solved bell =
      levelled(Mspdi{}.task(1, 10).crane(1, fields("WorkContour=6;Units=0.5;Work=PT5H0M0S")));
  EXPECT_EQ(bell.task("1").modes[0].demands.at("Crane"),
            (std::vector<Amount>{10, 20, 40, 80, 100, 100, 80, 40, 20, 10}));
}

TEST(PlannedWork, ARoleLimitsWhatIsNotYetStaffed) {
  Xer file;
  file.row("ROLES", {{"role_id", "5"}, {"role_short_name", "WELD"}})
      .row("ROLERATE", {{"role_id", "5"}, {"max_qty_per_hr", "1"}});
  for (const char* task : {"A", "B"})
    file.task(task, "8").crane(task, "1", {{"rsrc_id", ""}, {"role_id", "5"}});
  EXPECT_EQ(levelled(file).result.makespan, 32);
}

TEST(PlannedWork, EachShiftHasItsOwnLimit) {
  Xer file;
  file.row("SHIFTPER", {{"shift_period_id", "1"}, {"shift_start_hr_num", "12"}})
      .row("SHIFTPER", {{"shift_period_id", "2"}, {"shift_start_hr_num", "20"}})
      .change("RSRCRATE", {{"shift_period_id", "2"}})
      .row("RSRCRATE", {{"rsrc_id", "1"},
                        {"max_qty_per_hr", "3"},
                        {"start_date", "2027-01-01 00:00"},
                        {"shift_period_id", "1"}});
  const Solved plan = levelled(file.task("A", "4", {{"priority_type", "PT_Top"}})
                                   .crane("A", "3")
                                   .task("B", "4")
                                   .crane("B", "2"));
  EXPECT_EQ(plan.dates("A"), "03-01 12:00 .. 03-01 16:00");
  EXPECT_EQ(plan.dates("B"), "03-02 12:00 .. 03-02 16:00");
  const Solved through = levelled(file.task("C", "16").crane("C", "2"));
  EXPECT_TRUE(through.warned("too low a limit wherever they start"));
  ASSERT_FALSE(through.result.overloads.empty());
  for (const Rule& overload : through.result.overloads) EXPECT_EQ(overload.ids.back(), "C");
  EXPECT_EQ(workOf(through, "CRANE"), 52);
}

Xer watched() {
  Xer file;
  file.task("A", "8", {{"priority_type", "PT_Top"}}).task("B", "8").link("A", "B", "FS", "8");
  return file.task("watch", "24", {{"task_type", "TT_LOE"}})
      .link("A", "watch", "SS")
      .link("B", "watch", "FF")
      .crane("watch");
}

TEST(PlannedWork, LevelOfEffortHoldsItsResourceThroughout) {
  EXPECT_EQ(levelled(watched().task("lift", "8").crane("lift")).dates("lift"),
            "03-04 08:00 .. 03-04 16:00");
  const Solved clash = levelled(watched().crane("B"));
  EXPECT_TRUE(clash.warned("counted but not levelled: 1 (watch on CRANE)"));
  EXPECT_EQ(clash.result.overloads.size(), 1U);
}

TEST(PlannedWork, LevelOfEffortGivesWayToWorkThatCannotWait) {
  const Xer::Fields started{{"act_start_date", "2027-02-26 08:00"}};
  Xer file;
  file.change("RSRCRATE", {{"max_qty_per_hr", "2"}})
      .task("A", "16", started)
      .task("B", "8")
      .link("B", "C");
  file.task("C", "8", {{"cstr_type", "CS_MANDSTART"}, {"cstr_date", "2027-03-02 08:00"}})
      .task("watch", "16", {{"task_type", "TT_LOE"}})
      .link("A", "watch", "FF");
  EXPECT_EQ(levelled(file.crane("A").crane("B").crane("watch")).result.status, Status::Optimal);
}

TEST(PlannedWork, SummariesThatShareAResourceTakeTurns) {
  Mspdi file;
  for (const int summary : {10, 20}) {
    file.task(summary, 16)
        .crane(summary)
        .task(summary + 1, 8, fields("OutlineLevel=2"))
        .task(summary + 2, 8, fields("OutlineLevel=2") + after(summary + 1));
  }
  const Solved plan = levelled(file);
  EXPECT_EQ(plan.result.makespan, 80);
  EXPECT_EQ(plan.result.status, Status::Optimal);
}

TEST(PlannedWork, EqualsTheFilesOrAWarningSaysNot) {
  int warned = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto oneOf = [&random](const std::vector<std::string>& choices) {
      return choices[random() % choices.size()];
    };
    Xer xer = backLoaded("8", "4");
    Mspdi xml;
    double work = 4;
    xml.task(9, 8).crane(9, fields("Work=PT4H0M0S"));
    for (int task = 1; task <= 3; ++task) {
      const std::string id = std::to_string(task);
      const std::string hours = oneOf({"8", "20", "40", "40", "40", "40", "16", "0"});
      const std::string units = oneOf({"0", "0.25", "1", "2"});
      const std::string own = oneOf({"2", "8", "30"});
      work += std::stod(own);
      xer.task(id, hours, {{"task_type", oneOf({"TT_Task", "TT_Rsrc"})}})
          .crane(id, units,
                 {{"remain_qty", own},
                  {"curv_id", oneOf({"", "7"})},
                  {"relag_drtn_hr_cnt", oneOf({"", "4"})}});
      xml.task(task, std::stoi(hours), dated("03-01", "03-05"))
          .crane(task, fields(fmt::format("Units={};Work=PT{}H0M0S;WorkContour={}", units, own,
                                          oneOf({"0", "2", "8"}))) +
                           oneOf({"", dated("03-02", "03-03")}));
    }
    for (const Solved& plan : {levelled(xer), levelled(xml)}) {
      const bool differs =
          std::abs(workOf(plan, plan.project.resources[0].id) - work) > 0.005 * work + 1 / 60.0;
      EXPECT_EQ(plan.warned("not the file's remaining work"), differs);
      warned += differs ? 1 : 0;
    }
  }
  EXPECT_LT(warned, 200);
}

}  // namespace
}  // namespace crewline::test
