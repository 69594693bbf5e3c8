#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "crewline/dates.hpp"
#include "plan_files.hpp"
#include "support/random_project.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

/// The file has no fault but the overloads that were reported, and solves to the same dates. In an
/// XER file, links and constraints alone give them. Project's levelling delays are not read.
void expectDatesHold(const std::string& extension, const std::string& written,
                     const Result& first) {
  const std::vector<Rule> faults = checkStoredDates(parse(extension, written));
  EXPECT_LE(faults.size(), first.overloads.size()) << faults.front().text;
  const Project lifted = parse(extension, written);
  const auto expectKept = [&](const Solved& again) {
    ASSERT_EQ(again.result.tasks.size(), again.project.tasks.size());
    for (std::size_t index = 0; index < again.project.tasks.size(); ++index) {
      const Task& task = again.project.tasks[index];
      // A late milestone may lie at either end of a pause, and Project has no links into finished
      // work.
      const bool loose = task.stored && lifted.tasks.at(index).asLateAsPossible &&
                         (task.stored->begin == task.stored->end || extension == ".xml");
      if (task.stored && !loose)
        EXPECT_EQ(again.result.tasks[index].start, task.stored->begin) << task.id;
    }
  };
  if (first.status == Status::Optimal)
    expectKept(Solved(extension, written, {.goals = {Goal::Change, Goal::Makespan}}));
  if (extension == ".xer")
    expectKept(Solved(extension, withHoldsKept(written),
                      {.ignoreCapacities = true, .goals = {Goal::Makespan}}));
}

Xer randomXer(unsigned seed) {
  std::mt19937 random(seed);
  const auto oneOf = [&random](const std::vector<std::string>& choices) {
    return choices[random() % choices.size()];
  };
  Xer file;
  file.change("SCHEDOPTIONS",
              {{"sched_calendar_on_relationship_lag", oneOf({"", "rcal_Successor", "rcal_24Hour"})},
               {"sched_progress_override", oneOf({"N", "Y"})}});
  for (int task = 0; task < 7; ++task) {
    const std::string code(1, static_cast<char>('A' + task));
    Xer::Fields fields{
        {"clndr_id", oneOf({"1", "1", "2"})},
        {"task_type", oneOf({"TT_Task", "TT_Task", "TT_Task", "TT_Mile", "TT_FinMile"})},
        {"cstr_type",
         oneOf({"", "", "", "", "CS_MSOA", "CS_MEOA", "CS_MSO", "CS_MEOB", "CS_ALAP"})},
        {"cstr_date", oneOf({"2027-03-02 08:00", "2027-03-06 12:00"})}};
    if (random() % 6 == 0) fields["act_start_date"] = "2027-02-25 08:00";
    if (random() % 9 == 0) fields["act_end_date"] = "2027-02-26 16:00";
    file.task(code, oneOf({"2.5", "8", "16", "40"}), fields).crane(code, oneOf({"0.5", "1"}));
    for (char before = 'A'; before < code[0]; ++before) {
      if (random() % 4 != 0) continue;
      const std::string type = oneOf({"FS", "FS", "SS", "FF", "SF"});
      file.link(std::string(1, before), code, type, oneOf({"0", "0", "8", "-4"}));
    }
  }
  return file;
}

TEST(PlannerRoundTrip, RandomPlansKeepTheirDatesInBothFormatsAndTheirOptimumInJson) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Solved plan("plan.xer", randomXer(seed).text());
    ASSERT_TRUE(plan.result.objective);
    const std::string written = plan.written(".xer");
    expectDatesHold(".xer", written, plan.result);
    Solved again("again.xer", written);
    EXPECT_EQ(again.project.links, plan.project.links);
    EXPECT_EQ(again.result.makespan, plan.result.makespan);
    expectDatesHold(".xml", plan.written(".xml"), plan.result);
    EXPECT_EQ(Solved(".json", serialize(".json", plan.project)).result.tasks, plan.result.tasks);
  }
}

TEST(PlannerRoundTrip, AnyProjectCanBeWrittenAsMicrosoftProjectXml) {
  int scheduled = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Project project = randomProject(seed, Features::mixed(seed));
    EXPECT_EQ(
        std::ranges::count(parse(".xml", serialize(".xml", project)).tasks, false, &Task::hidden),
        std::ssize(project.tasks));
    const Result result =
        solve(project, {.threads = 1, .workLimit = 0.05, .explainConflict = false});
    if (!result.objective) continue;
    ++scheduled;
    const Project again = parse(".xml", serialize(".xml", project, result));
    for (const Rule& rule : checkStoredDates(again)) ADD_FAILURE() << rule.text;
    const Timeline timeline = again.timeline.value_or(Timeline{});
    for (std::size_t task = 0; task < project.tasks.size(); ++task) {
      EXPECT_EQ(again.tasks.at(task).stored.value_or(Span{}).end * timeline.periodSeconds,
                result.tasks[task].finish * 3600);
    }
  }
  EXPECT_GT(scheduled, 30);
}

TEST(PlannerRoundTrip, PublicFilesSolveAndPassTheCheckWhenWrittenBack) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"planner/xer", "planner/mspdi", "planner/p6xml"}) {
    for (const std::string& name : sharedSet(set)) {
      SCOPED_TRACE(name);
      const Project project = read(sharedFile(name));
      const Result result = solve(project, {.threads = 1, .workLimit = 0.05});
      ASSERT_TRUE(result.objective);
      const std::string own = name.substr(name.size() - 4);
      expectDatesHold(own, serialize(own, project, result), result);
    }
  }
}

}  // namespace
}  // namespace crewline::test
