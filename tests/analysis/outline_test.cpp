#include <gtest/gtest.h>

#include "analysis/analysis.hpp"
#include "support/schedules.hpp"

namespace crewline::test {
namespace {

TEST(Outline, NestsTasksAndLeavesOutHiddenOnesAndEmptyGroups) {
  Project project{.tasks = {simpleTask("first", 1), simpleTask("deep", 2), simpleTask("helper", 0),
                            simpleTask("done", 0), simpleTask("last", 1)},
                  .groups = {{"empty"}, {"inner", "Inner", "outer"}, {"outer", "Outer"}}};
  project.tasks[1].group = "inner";
  project.tasks[2].group = "empty";
  project.tasks[2].hidden = true;
  project.tasks[3].group = "outer";
  project.tasks[3].actualStart = -9;
  project.tasks[3].actualFinish = -4;
  const Analysis analysis(project, startingAt(project, {0, 3, 0, 0, 1}));
  std::vector<std::string> lines;
  lines.reserve(analysis.rows.size());
  for (const OutlineRow& row : analysis.rows) {
    lines.push_back(std::string(row.depth, '.') + row.name + ' ' + std::to_string(row.span.begin) +
                    ' ' + std::to_string(row.span.end));
  }
  EXPECT_EQ(lines, (std::vector<std::string>{"first 0 1", "Outer -9 5", ".Inner 3 5", "..deep 3 5",
                                             ".done -9 -4", "last 1 2"}));
  EXPECT_EQ(analysis.shown, (Span{-9, 5}));
}

TEST(StoredDates, ATaskMovesOnlyAcrossWorkingTime) {
  Project project{.calendars = {{"days", {{8, 16}}, 24}},
                  .tasks = {simpleTask("same", 4), simpleTask("later", 4), simpleTask("longer", 4),
                            simpleTask("undated", 4)}};
  for (Task& task : project.tasks) task.calendar = "days";
  project.tasks[0].stored = {16, 36};
  project.tasks[1].stored = {8, 12};
  project.tasks[2].stored = {32, 34};
  const Analysis analysis(project, startingAt(project, {32, 32, 32, 32}));
  EXPECT_EQ(analysis.stored.moves,
            (std::vector<std::optional<Time>>{std::nullopt, 24, 2, std::nullopt}));
  EXPECT_FALSE(analysis.stored.complete);
}

}  // namespace
}  // namespace crewline::test
