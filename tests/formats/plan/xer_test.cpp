#include <gtest/gtest.h>

#include "plan_files.hpp"

namespace crewline::test {
namespace {

Solved solved(const Xer& file, const ReadOptions& options = {}) {
  return {"plan.xer", file.text(), options};
}

Xer::Fields constrained(const std::string& type, const std::string& date) {
  return {{"cstr_type", type}, {"cstr_date", "2027-" + date}};
}

TEST(XerReading, FollowsEveryLinkType) {
  const Solved plan = solved(Xer()
                                 .task("A", "40")
                                 .task("FS", "8")
                                 .task("SS", "8")
                                 .task("FF", "8")
                                 .task("SF", "8")
                                 .task("lead", "8")
                                 .link("A", "FS")
                                 .link("A", "SS", "SS", "4")
                                 .link("A", "FF", "FF", "8")
                                 .link("FS", "SF", "SF")
                                 .link("A", "lead", "FS", "-12"));
  EXPECT_EQ(plan.dates("FS"), "03-08 08:00 .. 03-08 16:00");
  EXPECT_EQ(plan.dates("SS"), "03-01 12:00 .. 03-02 12:00");
  EXPECT_EQ(plan.dates("FF"), "03-08 08:00 .. 03-08 16:00");
  EXPECT_EQ(plan.dates("SF"), "03-05 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("lead"), "03-04 12:00 .. 03-05 12:00");
  EXPECT_TRUE(plan.warnings.empty());
}

TEST(XerReading, CountsLagsOnTheCalendarThatTheOptionsName) {
  const auto start = [](const std::string& rule) {
    return solved(Xer()
                      .change("SCHEDOPTIONS", {{"sched_calendar_on_relationship_lag", rule}})
                      .task("A", "40")
                      .task("B", "1", {{"clndr_id", "2"}})
                      .link("A", "B", "FS", "12"))
        .dates("B")
        .substr(0, 11);
  };
  EXPECT_EQ(start(""), "03-09 12:00");
  EXPECT_EQ(start("rcal_ProjDefault"), "03-09 12:00");
  EXPECT_EQ(start("rcal_Successor"), "03-07 12:00");
  EXPECT_EQ(start("rcal_24Hour"), "03-06 08:00");
}

TEST(XerReading, InheritsExceptionsAndAssumesHoursForAnEmptyCalendar) {
  // Day 46448 is 2027-03-02.
  const std::string file = replaced(
      Xer()
          .row("CALENDAR", {{"clndr_id", "3"},
                            {"base_clndr_id", "1"},
                            {"clndr_data",
                             "(0||CalendarData()(\x7f\x7f "
                             "(0||Exceptions()((0||0(d|46449)((0||0(f|00:00|s|8:00 PM)())))))))"}})
          .row("CALENDAR",
               {{"clndr_id", "4"}, {"clndr_name", "Empty"}, {"clndr_data", "(0||()())"}})
          .task("A", "12", {{"clndr_id", "3"}})
          .task("B", "8", {{"clndr_id", "4"}})
          .text(),
      "Exceptions()()", "Exceptions()((0||0(d|46448)()))");
  Solved plan("plan.xer", file);
  EXPECT_EQ(plan.dates("A"), "03-01 08:00 .. 03-04 00:00");
  EXPECT_EQ(plan.dates("B"), "03-01 08:00 .. 03-01 17:00");
  EXPECT_TRUE(plan.warned("13:00-17:00: 1 (Empty)"));
  const Solved again("again.xer", plan.written(".xer"));
  EXPECT_EQ(again.dates("B"), plan.dates("B"));
  EXPECT_FALSE(again.warned("Empty"));
}

TEST(XerReading, StartMilestonesWaitForWorkingTimeAndFinishMilestonesDoNot) {
  const Solved plan = solved(Xer()
                                 .task("A", "40")
                                 .task("go", "0", {{"task_type", "TT_Mile"}})
                                 .task("done", "0", {{"task_type", "TT_FinMile"}})
                                 .task("B", "8", {{"clndr_id", "2"}})
                                 .link("A", "go")
                                 .link("A", "done")
                                 .link("go", "B"));
  EXPECT_EQ(plan.dates("done"), "03-05 16:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("go"), "03-08 08:00 .. 03-08 08:00");
  EXPECT_EQ(plan.dates("B"), "03-08 08:00 .. 03-08 16:00");
}

TEST(XerReading, LevelOfEffortDrivesNothingAndResourceDependentWorkFollowsItsCrew) {
  const Solved plan = solved(Xer()
                                 .task("watch", "400", {{"task_type", "TT_LOE"}})
                                 .task("A", "56", {{"task_type", "TT_Rsrc"}})
                                 .link("watch", "A")
                                 .crane("A")
                                 .crane("watch"));
  EXPECT_EQ(plan.dates("A"), "03-01 08:00 .. 03-07 16:00");
  EXPECT_EQ(plan.task("A").release, 0);
}

TEST(XerReading, OnlyMandatoryConstraintsBeatLinks) {
  const Solved plan = solved(Xer()
                                 .task("A", "24")
                                 .task("after", "8", constrained("CS_MEOA", "03-08 16:00"))
                                 .task("on", "8", constrained("CS_MSO", "03-02 08:00"))
                                 .task("must", "8", constrained("CS_MANDSTART", "03-02 08:00"))
                                 .link("A", "on")
                                 .link("A", "must"));
  EXPECT_EQ(plan.dates("after"), "03-08 08:00 .. 03-08 16:00");
  EXPECT_EQ(plan.dates("on"), "03-04 08:00 .. 03-04 16:00");
  EXPECT_EQ(plan.dates("must"), "03-02 08:00 .. 03-02 16:00");
  ASSERT_EQ(plan.result.late.size(), 1U);
  EXPECT_EQ(plan.result.late[0].id, "on");
  EXPECT_TRUE(plan.warned("manually set date: 1 (A -> must)"));
}

Xer inProgress() {
  Xer file;
  file.change("PROJECT", {{"last_recalc_date", "2027-03-08 00:00"}})
      .task("done", "0",
            {{"act_start_date", "2027-03-01 08:00"}, {"act_end_date", "2027-03-04 16:00"}})
      .task("cured", "8")
      .link("done", "cured", "FS", "24")
      .task("open", "16")
      .task("early", "8", {{"act_start_date", "2027-03-05 08:00"}})
      .link("open", "early");
  return file;
}

TEST(XerReading, PlansWhatRemainsFromTheDataDate) {
  const Solved plan = solved(inProgress());
  EXPECT_EQ(plan.dates("done"), "03-08 00:00 .. 03-08 00:00");
  EXPECT_EQ(plan.task("done").actualFinish, -80);
  EXPECT_EQ(plan.dates("cured"), "03-10 08:00 .. 03-10 16:00");
  EXPECT_EQ(plan.dates("early"), "03-10 08:00 .. 03-10 16:00");

  const Solved overridden =
      solved(inProgress().change("SCHEDOPTIONS", {{"sched_progress_override", "Y"}}));
  EXPECT_EQ(overridden.dates("early"), "03-08 08:00 .. 03-08 16:00");
  EXPECT_TRUE(overridden.warned("overtaken, ignored: 1 (open -> early)"));
}

TEST(XerReading, StartedWorkGoesOnEvenIfItOverloads) {
  const Xer::Fields started{{"act_start_date", "2027-02-26 08:00"}};
  const Solved plan = solved(Xer()
                                 .task("A", "8", started)
                                 .task("B", "16", started)
                                 .task("C", "8")
                                 .crane("A")
                                 .crane("B")
                                 .crane("C"));
  EXPECT_EQ(plan.dates("B"), "03-01 08:00 .. 03-02 16:00");
  EXPECT_EQ(plan.dates("C"), "03-03 08:00 .. 03-03 16:00");
  EXPECT_TRUE(plan.warned("which stay so: 1 (CRANE)"));
  EXPECT_EQ(plan.project.resources[0].capacity, constant(1));
  EXPECT_EQ(plan.result.overloads.size(), 1U);
}

TEST(XerReading, SaysWhatItAssumesForLimitsThatNobodySet) {
  Xer file;
  file.task("A", "8").crane("A", "3");
  EXPECT_TRUE(solved(file).warned("A needs 3 of CRANE, which has 1"));
  EXPECT_TRUE(solved(file, {.ignoreCapacities = true}).warnings.empty());
  EXPECT_EQ(solved(file, {.capacities = {{"CRANE", 2}}}).result.status, Status::Infeasible);

  const Solved zero = solved(file.change("RSRCRATE", {{"max_qty_per_hr", "0"}}));
  EXPECT_TRUE(zero.project.resources[0].capacity.empty());
  EXPECT_TRUE(zero.warned("limit of 0"));
}

TEST(XerReading, KeepsFractionsDatedLimitsAndAssignmentsToPartOfAnActivity) {
  const Solved plan = solved(
      Xer()
          .row("RSRCRATE",
               {{"rsrc_id", "1"}, {"max_qty_per_hr", "2,5"}, {"start_date", "2027-03-02 08:00"}})
          .task("A", "5")
          .crane("A", "0.5", {{"relag_drtn_hr_cnt", "1"}, {"remain_qty", "1"}}));
  EXPECT_EQ(plan.project.resources[0].scale, 100);
  EXPECT_EQ(plan.project.resources[0].capacity, (Steps{{0, 100}, {24, 250}}));
  EXPECT_EQ(plan.task("A").modes[0].demands.at("CRANE"), (std::vector<Amount>{0, 50, 50, 0}));
}

TEST(XerReading, ChoosesTheLongestPeriodThatLosesNothing) {
  const auto period = [](const std::string& hours) {
    return solved(Xer().task("A", hours)).project.timeline.value_or(Timeline{}).periodSeconds;
  };
  EXPECT_EQ(period("8"), 3600);
  EXPECT_EQ(period("2.25"), 900);
  EXPECT_EQ(period("26.666667"), 1200);
}

TEST(XerReading, PlansAllExportedProjectsTogether) {
  const Solved plan =
      solved(Xer()
                 .row("PROJECT", {{"proj_id", "2"},
                                  {"proj_short_name", "Q"},
                                  {"plan_start_date", "2027-03-03 08:00"},
                                  {"export_flag", "Y"}})
                 .row("PROJECT", {{"proj_id", "3"}, {"proj_short_name", "R"}, {"export_flag", "N"}})
                 .task("A", "8")
                 .task("A", "8", {{"task_id", "A2"}, {"proj_id", "2"}})
                 .task("X", "8",
                       {{"proj_id", "3"},
                        {"early_start_date", "2027-03-04 08:00"},
                        {"early_end_date", "2027-03-04 16:00"}})
                 .link("X", "A"));
  EXPECT_EQ(plan.dates("P/A"), "03-05 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("Q/A"), "03-03 08:00 .. 03-03 16:00");
  EXPECT_TRUE(plan.warned("keep their dates: 1 (R/X)"));
}

TEST(XerReading, NamesThePlaceAndCauseOfBadInput) {
  const std::string good = Xer().task("A", "8").text();
  const auto error = [&good](const std::string& old, const std::string& bad) {
    return complaints("p.xer", replaced(good, old, bad));
  };
  EXPECT_EQ(error("ERMHDR", "HELLO"),
            "p.xer: line 1: not a Primavera XER file, which begins with ERMHDR");
  for (const auto& [old, bad, cause] : std::vector<std::array<std::string, 3>>{
           {"\t8\tA", "\teight\tA",
            R"(line 20: TASK.remain_drtn_hr_cnt holds "eight", which is not a number)"},
           {"\t8\tA", "\t-8\tA", "negative durations, taken as 0: 1 (A)"},
           {"\t8\tA", "\t1,500\tA", "part thousands"},
           {"Exceptions()()", "Exceptions()((0||0(d|)()))", "exceptions whose day cannot be read"},
           {"\t8\tA", "\t9e9\tA", "more than 100 years"},
           {"\t8\tA", "\t800000\tA", "cannot finish before the year 2200"},
           {"\t8\tA", "\t8\t\tA", "more values than"},
           {"2027-03-01 08:00", "01/03/2027 08:00", "without a start"},
           {"Exceptions()()", "Exceptions()(", "brackets"},
           {"\ttask_id", "\tother", "has no column task_id"},
           {"%E\r\n", "%F\ttask_id\r\n%E\r\n", "named a second time, and differently"},
           {"Task\r\n%E\r\n", "Ta", "cut short"}}) {
    EXPECT_NE(error(old, bad).find(cause), std::string::npos) << cause << ": " << error(old, bad);
  }
}

TEST(XerReading, WarnsOfAShiftThatEndsBeforeItBegins) {
  const std::string file = replaced(Xer().task("A", "8").text(), "f|16:00", "f|06:00");
  EXPECT_TRUE(Solved("plan.xer", file).warned("taken to end at midnight: 5 (Five)"));
}

Xer twoLifts(const Xer::Fields& second = {}) {
  Xer file;
  file.task("A", "16")
      .task("tail", "40")
      .link("A", "tail")
      .task("B", "8", second)
      .crane("A")
      .crane("B");
  return file;
}

TEST(XerWriting, HoldsOnlyDelayedActivities) {
  Solved plan = solved(twoLifts());
  const std::string written = plan.written(".xer");
  EXPECT_EQ(Solved("again.xer", withHoldsKept(written),
                   {.ignoreCapacities = true, .goals = {Goal::Makespan}})
                .dates("B"),
            "03-03 08:00 .. 03-03 16:00");
  EXPECT_TRUE(plan.warned("on-or-after constraint: 1 (B)"));
  EXPECT_TRUE(checkStoredDates(parse("again.xer", written)).empty());
}

TEST(XerWriting, LiftsItsOwnHoldsButNotOneThatThePlannerHasChanged) {
  for (const std::string type : {"", "CS_MSOA", "CS_MSO", "CS_MEOB", "CS_ALAP"}) {
    SCOPED_TRACE(type);
    Solved plan = solved(twoLifts(constrained(type, "03-02 08:00")), {.goals = {Goal::Makespan}});
    const std::string written = plan.written(".xer");
    Solved again("again.xer", written);
    const auto rulesOf = [](const Task& task) {
      return std::tuple(task.release, task.due, task.asLateAsPossible);
    };
    EXPECT_EQ(rulesOf(again.task("B")), rulesOf(plan.task("B")));
    EXPECT_EQ(again.project.links, plan.project.links);
    const Solved kept("kept.xer", withHoldsKept(written));
    EXPECT_EQ(kept.task("B").release, plan.result.tasks[2].start);
    EXPECT_EQ(kept.task("B").due, plan.task("B").due);
  }
  const std::string written = solved(twoLifts()).written(".xer");
  EXPECT_EQ(Solved("again.xer", written).written(".xer"), written);
  const Solved edited("again.xer", replaced(written, "CS_MSOA\t2027-03-03", "CS_MSOA\t2027-03-04"));
  EXPECT_EQ(edited.dates("B"), "03-04 08:00 .. 03-04 16:00");
}

TEST(XerWriting, LeavesNoStaleLateDateAndStretchesLevelOfEffort) {
  const Xer::Fields stale{{"late_end_date", "2027-03-01 16:00"}, {"total_float_hr_cnt", "77"}};
  const std::string written = solved(twoLifts(stale)
                                         .task("watch", "8", {{"task_type", "TT_LOE"}})
                                         .link("A", "watch", "SS")
                                         .link("tail", "watch", "FF"))
                                  .written(".xer");
  EXPECT_EQ(written.find("2027-03-01 16:00"), std::string::npos);
  EXPECT_EQ(written.find("\t77"), std::string::npos);
  EXPECT_NE(written.find("2027-03-01 08:00\t2027-03-09 16:00", written.find("TT_LOE")),
            std::string::npos);
}

TEST(XerReading, ReadsOddDatesAndBracketsAsTheyWereMeant) {
  const std::string good = Xer().task("A", "48").text();
  for (const auto& [old, odd] :
       std::vector<std::array<std::string, 2>>{{"2027-03-01", "2027-3-1"},
                                               {"Exceptions()()", "Exceptions()("},
                                               {"(0||3()", ")(0||3()"}}) {
    EXPECT_EQ(Solved("p.xer", replaced(good, old, odd)).dates("A"), "03-01 08:00 .. 03-08 16:00")
        << odd;
  }
}

TEST(XerReading, AFinishLagThatEndsInAPauseCostsNoHour) {
  const Solved plan = solved(Xer()
                                 .task("cure", "40", {{"clndr_id", "2"}})
                                 .task("seal", "24")
                                 .task("next", "8")
                                 .link("cure", "seal", "FF", "8")
                                 .link("seal", "next"));
  EXPECT_EQ(plan.dates("seal"), "03-03 08:00 .. 03-05 16:00");
  EXPECT_EQ(plan.dates("next"), "03-08 08:00 .. 03-08 16:00");
  Result released = plan.result;
  released.tasks.pop_back();
  EXPECT_TRUE(check(plan.project, released).empty());
}

TEST(XerWriting, KeepsEveryOtherByteInAnyCodePage) {
  const std::string memo = "%T\tTASKMEMO\r\n%F\ttask_memo\r\n%R\t\xca\xf0\xe0\xed\r\nmore\r\n";
  const std::string file = replaced(
      twoLifts({{"task_name", "\xca\xf0\xe0\xed \"\"<script>\"\""}}).text(), "%E", memo + "%E");
  Solved plan("plan.xer", file, {.encoding = "WINDOWS-1251"});
  EXPECT_EQ(plan.task("B").name, R"(Кран "<script>")");
  const std::string written = plan.written(".xer");
  const std::size_t projects = file.find("%T\tPROJECT");
  for (const std::string& kept :
       {file.substr(0, projects), file.substr(projects, file.find("%T\tTASK\r") - projects),
        memo}) {
    EXPECT_NE(written.find(kept), std::string::npos) << kept;
  }
  EXPECT_EQ(Solved("again.xer", written, {.encoding = "WINDOWS-1251"}).task("B").name,
            plan.task("B").name);
}

TEST(XerWriting, IgnoresZeroBytesAsReadingDoes) {
  const std::string file = twoLifts().text();
  Solved plan("plan.xer", replaced(file, "TT_Task", std::string("TT_Task\0", 8)));
  EXPECT_EQ(plan.written(".xer"), Solved("plan.xer", file).written(".xer"));
}

TEST(XerWriting, NeedsTheOriginalAndItsTasks) {
  Solved plan = solved(twoLifts());
  plan.project.tasks.push_back({.id = "new", .modes = {{constant(1)}}});
  EXPECT_THROW(plan.written(".xer"), UnsupportedError);
  plan.project.source.reset();
  EXPECT_THROW(requireWritable("out.xer", plan.project, Content::Result), UnsupportedError);
}

}  // namespace
}  // namespace crewline::test
