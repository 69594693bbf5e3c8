#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "crewline/dates.hpp"
#include "plan_files.hpp"
#include "support/random_project.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

/// The file passes the check, and without limits its links and constraints give the dates in it.
void expectDatesHold(const std::string& extension, const std::string& written) {
  for (const Rule& rule : checkStoredDates(parse(extension, written))) ADD_FAILURE() << rule.text;
  const Solved again(extension, written, {.ignoreCapacities = true});
  ASSERT_EQ(again.result.tasks.size(), again.project.tasks.size());
  for (std::size_t index = 0; index < again.project.tasks.size(); ++index) {
    const Task& task = again.project.tasks[index];
    if (task.stored) {
      EXPECT_EQ(again.result.tasks[index].start, task.stored->begin) << task.id;
    }
  }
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
        {"cstr_type", oneOf({"", "", "", "", "CS_MSOA", "CS_MEOA"})},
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
  int held = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Solved plan("plan.xer", randomXer(seed).text());
    ASSERT_TRUE(plan.result.objective);
    const std::string written = plan.written(".xer");
    if (!plan.warned("nothing can hold")) {
      ++held;
      expectDatesHold(".xer", written);
    }
    expectDatesHold(".xml", plan.written(".xml"));
    EXPECT_EQ(Solved(".json", serialize(".json", plan.project)).result.tasks, plan.result.tasks);
  }
  EXPECT_GT(held, 90);
}

TEST(PlannerRoundTrip, AnyProjectCanBeWrittenAsMicrosoftProjectXml) {
  int scheduled = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Project project = randomProject(seed, Features::mixed(seed));
    EXPECT_EQ(parse(".xml", serialize(".xml", project)).tasks.size(), project.tasks.size());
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
  for (const auto& [set, extension] :
       {std::pair("planner/xer", ".xer"), {"planner/mspdi", ".xml"}}) {
    for (const std::string& name : sharedSet(set)) {
      SCOPED_TRACE(name);
      const Project project = read(sharedFile(name));
      const Result result = solve(project, {.threads = 1, .workLimit = 0.05});
      ASSERT_TRUE(result.objective);
      expectDatesHold(extension, serialize(extension, project, result));
    }
  }
}

}  // namespace
}  // namespace crewline::test
