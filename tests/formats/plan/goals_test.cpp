// What a planner's file asks for besides an early finish.
#include <gtest/gtest.h>

#include "instance/random.hpp"
#include "plan_files.hpp"
#include "support/agreement.hpp"

namespace crewline::test {
namespace {

using Fields = Xer::Fields;

Fields due(const std::string& type, const std::string& date) {
  return {{"cstr_type", type}, {"cstr_date", "2027-" + date}};
}

Fields storedAt(const std::string& start, const std::string& finish) {
  return {{"early_start_date", "2027-" + start + " 08:00"},
          {"early_end_date", "2027-" + finish + " 16:00"}};
}

std::string dayOf(const Solved& plan, const std::string& id) {
  return plan.dates(id).substr(0, 5);
}

/// A long lift and a short one, beside work that sets the finish whatever their order.
Xer twoLifts(const Fields& longer, const Fields& shorter) {
  return Xer()
      .task("long", "80", longer)
      .task("short", "16", shorter)
      .task("cure", "160")
      .crane("long")
      .crane("short");
}

TEST(PlannersGoals, ADateThatCannotBeMetIsMissedByTheLeast) {
  const Solved plan("p.xer", twoLifts({}, due("CS_MEOB", "03-01 16:00")).text());
  EXPECT_EQ(plan.dates("short"), "03-01 08:00 .. 03-02 16:00");
  ASSERT_EQ(plan.result.late.size(), 1U);
  EXPECT_EQ(plan.result.late[0].unavoidable, plan.result.late[0].by);
  EXPECT_EQ(plan.result.status, Status::Optimal);
}

TEST(PlannersGoals, CompetingDatesGiveAScheduleUnlessTheyAreStrict) {
  const std::string file =
      twoLifts(due("CS_MEOB", "03-12 16:00"), due("CS_MSOB", "03-01 08:00")).text();
  const Solved plan("p.xer", file);
  ASSERT_EQ(plan.result.late.size(), 1U);
  const Miss& miss = plan.result.late[0];
  EXPECT_EQ(miss.id, "long");
  EXPECT_EQ(miss.unavoidable, 0);
  EXPECT_EQ(miss.cause.ids, (std::vector<std::string>{"CRANE", "long", "short"}));
  EXPECT_EQ(solve(parse("p.xer", file, {.strictDates = true})).status, Status::Infeasible);
}

TEST(PlannersGoals, AMandatoryDateHoldsAgainstADueDate) {
  const Solved plan(
      "p.xer", twoLifts(due("CS_MANDSTART", "03-01 08:00"), due("CS_MEOB", "03-02 16:00")).text());
  EXPECT_EQ(dayOf(plan, "long"), "03-01");
  EXPECT_EQ(dayOf(plan, "short"), "03-15");
}

TEST(PlannersGoals, MustFinishByIsOneDateForAllOfAProject) {
  Xer file = twoLifts({}, {});
  const Solved plan("p.xer",
                    file.change("PROJECT", {{"plan_end_date", "2027-03-03 16:00"}}).text());
  EXPECT_EQ(plan.result.late.size(), 1U);
  EXPECT_EQ(plan.result.status, Status::Optimal);

  file = twoLifts({}, {{"proj_id", "2"}});
  file.change("PROJECT", {{"export_flag", "Y"}});
  file.row("PROJECT", {{"proj_id", "2"},
                       {"clndr_id", "1"},
                       {"export_flag", "Y"},
                       {"plan_start_date", "2027-03-01 08:00"},
                       {"plan_end_date", "2027-03-02 16:00"}});
  EXPECT_EQ(dayOf({"p.xer", file.text()}, "short"), "03-01");
}

TEST(PlannersGoals, AtAnEqualFinishTheHigherPriorityGoesFirst) {
  EXPECT_EQ(dayOf({"p.xer", twoLifts({{"priority_type", "PT_High"}}, {}).text()}, "long"), "03-01");
  EXPECT_EQ(dayOf({"p.xer", twoLifts({{"priority_type", "PT_Low"}}, {}).text()}, "short"), "03-01");

  Xer file = twoLifts({{"proj_id", "2"}}, {{"priority_type", "PT_Top"}});
  file.change("PROJECT", {{"export_flag", "Y"}});
  file.row("PROJECT", {{"proj_id", "2"},
                       {"clndr_id", "1"},
                       {"export_flag", "Y"},
                       {"plan_start_date", "2027-03-01 08:00"},
                       {"priority_num", "9"}});
  EXPECT_EQ(dayOf({"p.xer", file.text()}, "long"), "03-01");

  const std::string xml =
      Mspdi{}.task(1, 8).task(2, 40, fields("Priority=501")).crane(1).crane(2).text();
  EXPECT_EQ(dayOf({"p.xml", xml}, "2"), "03-01");
  const std::string csv = "ID,Duration,Resources,Priority\n1,1d,Crane,low\n2,5d,Crane,High\n";
  EXPECT_EQ(dayOf({"p.csv", csv, {.capacities = {{"Crane", 1}}, .start = "2027-03-01"}}, "2"),
            "03-01");
}

TEST(PlannersGoals, ALevelPlanKeepsItsDatesGapsIncluded) {
  const Solved plan("p.xer",
                    twoLifts(storedAt("03-01", "03-12"), storedAt("03-22", "03-23")).text());
  EXPECT_EQ(dayOf(plan, "long"), "03-01");
  EXPECT_EQ(dayOf(plan, "short"), "03-22");
}

TEST(PlannersGoals, OneUrgentTaskIsNoReasonToReorderTheRest) {
  Xer file = twoLifts(storedAt("03-01", "03-12"), storedAt("03-15", "03-16"));
  EXPECT_EQ(
      dayOf({"p.xer", file.task("urgent", "8", {{"priority_type", "PT_Top"}}).text()}, "long"),
      "03-01");
}

TEST(PlannersGoals, AResultWithoutTheHiddenFinishStillPasses) {
  Solved plan("p.xer",
              twoLifts({}, {}).change("PROJECT", {{"plan_end_date", "2027-05-03 16:00"}}).text());
  plan.result.tasks.pop_back();
  EXPECT_TRUE(check(plan.project, plan.result).empty());
  EXPECT_NE(plan.written(".html"), "");
  plan.result.tasks.pop_back();
  EXPECT_FALSE(check(plan.project, plan.result).empty());
}

TEST(PlannersGoals, EachOfATasksDatesKeepsItsOwnCost) {
  const std::string file = Mspdi{}
                               .task(1, 40,
                                     fields("ConstraintType=7;ConstraintDate=2027-04-30T16:00:00;"
                                            "Deadline=2027-03-05T16:00:00"))
                               .task(2, 8, fields("Deadline=2027-03-01T16:00:00"))
                               .crane(1)
                               .crane(2)
                               .text();
  EXPECT_EQ(dayOf({"p.xml", file}, "2"), "03-01");
}

TEST(PlannersGoals, ASummarysDeadlineAndPriorityReachItsTasks) {
  const std::string inner = fields("OutlineLevel=2");
  const auto planWith = [&](const std::string& summary, const std::string& member) {
    return Solved("p.xml", Mspdi{}
                               .task(1, 0, fields("OutlineLevel=1;" + summary))
                               .task(2, 40, inner + fields(member))
                               .task(3, 8, fields("OutlineLevel=1"))
                               .task(4, 160, fields("OutlineLevel=1"))
                               .crane(2)
                               .crane(3)
                               .text());
  };
  EXPECT_EQ(dayOf(planWith("Priority=900", "Type=0"), "2"), "03-01");
  EXPECT_EQ(dayOf(planWith("Priority=100", "Type=0"), "3"), "03-01");
  EXPECT_EQ(dayOf(planWith("Deadline=2027-03-19T16:00:00", "ConstraintType=1"), "2"), "03-15");
}

TEST(PlannersGoals, DoNotLevelHoldsAndItsPredecessorsMakeWay) {
  const std::string held = fields("Priority=1000");
  const Solved plan(
      "p.xml", Mspdi{}.task(1, 8).task(2, 40, held).crane(1).crane(2).task(3, 80, after(1)).text());
  EXPECT_EQ(dayOf(plan, "2"), "03-01");
  EXPECT_TRUE(plan.warned("not to be levelled"));

  const Solved chain("p.xml", Mspdi{}
                                  .task(1, 8)
                                  .task(2, 40)
                                  .task(3, 8, held + after(2))
                                  .task(4, 80, after(1))
                                  .crane(1)
                                  .crane(2)
                                  .text());
  EXPECT_EQ(dayOf(chain, "3"), "03-08");
}

TEST(PlannersGoals, ProjectsDeadlinesSlipBeforeItsConstraints) {
  const std::string file =
      Mspdi{}
          .task(1, 8, fields("Deadline=2027-03-01T16:00:00"))
          .task(2, 24, fields("ConstraintType=7;ConstraintDate=2027-03-03T16:00:00"))
          .crane(1)
          .crane(2)
          .text();
  const Solved plan("p.xml", file);
  ASSERT_EQ(plan.result.late.size(), 1U);
  EXPECT_EQ(plan.result.late[0].id, "1");
}

TEST(PlannersGoals, ResourcesThatAreNotToBeLevelledAreLeftWithAWarning) {
  Mspdi xml{.inCrane = fields("CanLevel=0")};
  const Solved project("p.xml", xml.task(1, 8).task(2, 8).crane(1).crane(2).text());
  EXPECT_EQ(project.dates("1"), project.dates("2"));
  EXPECT_TRUE(project.warned("not to level"));

  Xer file = twoLifts({}, {});
  file.change("SCHEDOPTIONS", {{"schedoptions_id", "4"}, {"level_all_rsrc_flag", "N"}});
  EXPECT_FALSE(Solved("p.xer", file.text()).warned("not to level"));
  file.row("RSRCLEVELLIST", {{"schedoptions_id", "4"}, {"rsrc_id", "9"}});
  const Solved primavera("p.xer", file.text());
  EXPECT_EQ(dayOf(primavera, "long"), dayOf(primavera, "short"));
  const Solved limited("p.xer", file.text(), {.capacities = {{"CRANE", 1}}});
  EXPECT_NE(dayOf(limited, "long"), dayOf(limited, "short"));
}

TEST(PlannersGoals, LateTasksGoAsLateAsSuccessorsAndCrewsAllow) {
  const Fields late{{"cstr_type", "CS_ALAP"}};
  const Solved plan("p.xer", Xer()
                                 .task("order", "8", late)
                                 .task("deliver", "8", late)
                                 .task("dig", "72")
                                 .task("pour", "8")
                                 .task("fit", "8")
                                 .link("order", "deliver")
                                 .link("deliver", "fit")
                                 .link("dig", "pour")
                                 .link("pour", "fit")
                                 .crane("deliver")
                                 .crane("pour")
                                 .text());
  EXPECT_EQ(dayOf(plan, "fit"), "03-15");
  EXPECT_EQ(dayOf(plan, "deliver"), "03-11");
  EXPECT_EQ(dayOf(plan, "order"), "03-10");
}

TEST(PlannersGoals, ThePapersEnginesKeepDueDatesThatCanBeMet) {
  const std::string csv = "ID,Duration,Resources,Due\na,5,Crane,\nb,1,Crane,1\nc,2,Crane,";
  for (const char* engine : {"branch-bound", "branch-price"}) {
    const ReadOptions reading{.capacities = {{"Crane", 1}}};
    const Result met = solve(parse("p.csv", csv + "3\n", reading), {.engine = engine});
    EXPECT_EQ(met.status, Status::Optimal);
    EXPECT_TRUE(met.late.empty());
    Project tight = parse("p.csv", csv + "2\n", reading);
    EXPECT_EQ(solve(tight, {.engine = engine}).status, Status::Feasible);
    tight.objective = Objective::Lateness;
    EXPECT_THROW(solve(tight, {.engine = engine}), UnsupportedError);
  }
}

TEST(PlannersGoals, SolvingALevelledFileAgainMovesNothing) {
  forEachSeed(60, [](std::uint64_t seed) {
    engine::Random random(seed);
    Xer file;
    for (int task = 0; task < 7; ++task) {
      const std::string id = "T" + std::to_string(task);
      Fields fields{{"priority_type", random.chance(0.2) ? "PT_High" : "PT_Normal"}};
      if (random.chance(0.3))
        fields.merge(due("CS_MEOB", "03-0" + std::to_string(random.between(2, 9)) + " 16:00"));
      if (random.chance(0.15)) fields.try_emplace("cstr_type", "CS_ALAP");
      if (random.chance(0.15)) fields["task_type"] = random.chance(0.5) ? "TT_Mile" : "TT_FinMile";
      file.task(id, std::to_string(4 * random.between(1, 6)), fields);
      if (random.chance(0.7)) file.crane(id);
      if (task > 0 && random.chance(0.6)) file.link("T" + std::to_string(random.below(task)), id);
    }
    Solved first("p.xer", file.text());
    const Solved second("p.xer", first.written(".xer"));
    for (const Task& task : first.project.tasks) {
      if (!task.hidden) EXPECT_EQ(second.dates(task.id), first.dates(task.id)) << task.id;
    }
  });
}

}  // namespace
}  // namespace crewline::test
