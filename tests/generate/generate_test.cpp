#include "crewline/generate.hpp"

#include <gtest/gtest.h>

#include <set>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "instance/compile.hpp"
#include "instance/windows.hpp"
#include "model/working_time.hpp"

namespace crewline {
namespace {

bool fitsItsHorizon(const Project& project) {
  const engine::Instance instance = engine::compile(project);
  return engine::timeWindows(instance, instance.horizon).has_value();
}

TEST(Generate, ASeedGivesOneValidFeasibleProject) {
  for (const char* kind : {"turnaround", "plant", "rcpsp", "site"}) {
    for (const char* tasks : {"1", "2", "7", "45"}) {
      const Project project = generate(kind, 3, {{"tasks", tasks}});
      EXPECT_NO_THROW(validate(project)) << kind << tasks;
      EXPECT_TRUE(fitsItsHorizon(project)) << kind << tasks;
      EXPECT_EQ(project, generate(kind, 3, {{"tasks", tasks}}));
    }
    EXPECT_NE(generate(kind, 3).tasks, generate(kind, 4).tasks);
  }
  EXPECT_TRUE(fitsItsHorizon(generate("plant", 1, {{"tasks", "5000"}, {"days", "15"}})));
}

TEST(Generate, TurnaroundsFollowThePublishedScheme) {
  const Project project = generate("turnaround", 1, {{"tasks", "50"}, {"links", "70"}});
  EXPECT_EQ(project.objective, Objective::ResourceCost);
  ASSERT_EQ(project.tasks.size(), 50U);
  std::set<std::pair<int, int>> links;
  for (const Link& link : project.links) links.emplace(std::stoi(link.from), std::stoi(link.to));
  EXPECT_EQ(links.size(), 70U);
  for (int task = 1; task + 6 <= 50; ++task) EXPECT_TRUE(links.contains({task, task + 6}));
  for (const Task& task : project.tasks) {
    ASSERT_EQ(task.modes.size(), 3U);
    Time slower = 13;
    for (Amount crew = 1; crew <= 3; ++crew) {
      const Mode& mode = task.modes[crew - 1];
      EXPECT_EQ(mode.demands.begin()->second, std::vector{crew});
      EXPECT_LT(mode.duration[0].value, slower);
      slower = mode.duration[0].value;
    }
    EXPECT_GE(slower, 5);
  }
}

TEST(Generate, TheSecondResourceHasThePublishedShifts) {
  const std::map<std::string, std::vector<Span>> firstShifts{{"C1", {{0, 60}, {120, 180}}},
                                                             {"C2", {{40, 100}, {120, 180}}},
                                                             {"C3", {{60, 120}, {180, 240}}},
                                                             {"C4", {{0, 20}, {25, 45}}},
                                                             {"C5", {{10, 30}, {35, 55}}}};
  for (const auto& [name, shifts] : firstShifts) {
    const Project project = generate("turnaround", 0, {{"calendar", name}});
    EXPECT_EQ(WorkingTime(project.calendars[1]).shiftsIn(0, shifts.back().end + 1), shifts) << name;
  }
}

TEST(Generate, RcpspProjectsFollowThePublishedScheme) {
  const Project project = generate("rcpsp", 2, {{"tasks", "2000"}, {"resources", "2"}});
  ASSERT_EQ(project.tasks.size(), 2002U);
  ASSERT_EQ(project.resources.size(), 2U);
  double drawn = 0;
  for (const Link& link : project.links) {
    if (link.from == "1" || link.to == "2002") continue;
    const int reach = std::stoi(link.to) - std::stoi(link.from);
    EXPECT_TRUE(reach >= 1 && reach <= 5);
    ++drawn;
  }
  // 0.9 + 0.9 x 0.63 + 0.9 x 0.63 x 0.441 and so on.
  EXPECT_NEAR(drawn / 2000, 1.81, 0.1);
}

TEST(Generate, RejectsWhatItDoesNotKnow) {
  EXPECT_THROW(generate("turnround"), InputError);
  EXPECT_THROW(generate("plant", 0, {{"task", "5"}}), InputError);
  EXPECT_THROW(generate("turnaround", 0, {{"calendar", "C6"}}), InputError);
  EXPECT_THROW(generate("turnaround", 0, {{"tasks", "4"}, {"links", "7"}}), InputError);
}

}  // namespace
}  // namespace crewline
