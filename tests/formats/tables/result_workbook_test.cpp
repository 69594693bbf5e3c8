#include <algorithm>

#include "formats/tables/grid/xlsx_reader.hpp"
#include "formats/tables/writing/result_tables.hpp"
#include "reading.hpp"
#include "support/agreement.hpp"
#include "support/schedules.hpp"

namespace crewline::test {
namespace {

using formats::tables::Table;

constexpr Timeline kFromMondayMidnight{1'803'859'200, 3600};  // 2027-03-01

Table sheetNamed(const std::vector<Table>& tables, const std::string& name) {
  const auto found = std::ranges::find(tables, name, &Table::name);
  return found == tables.end() ? Table{} : *found;
}

/// The headings and the rows from one column on, with "|" between cells.
std::string linesFrom(const Table& table, std::size_t first = 0) {
  std::string text;
  const auto add = [&](const std::string& cell, std::size_t column) {
    text += cell + (column + 1 < table.headings.size() ? "|" : "\n");
  };
  for (std::size_t i = first; i < table.headings.size(); ++i) add(table.headings[i], i);
  for (const auto& cells : table.rows) {
    for (std::size_t i = first; i < cells.size(); ++i) add(cells[i].text, i);
  }
  return text;
}

Table sheetOf(const Project& project, const std::vector<Time>& starts, const std::string& name) {
  return sheetNamed(formats::tables::resultTables(project, startingAt(project, starts)), name);
}

/// Two fitters work for so many periods, in the given shifts of each day or round the clock.
Project fittersFor(Time periods, const std::vector<Span>& shifts = {}) {
  Project project{.resources = {{.id = "f", .name = "Fitters"}},
                  .tasks = {simpleTask("a", periods, {{"f", {2}}})},
                  .timeline = kFromMondayMidnight};
  project.tasks[0].pausable = true;
  if (shifts.empty()) return project;
  project.calendars = {{"site", shifts, 24}};
  project.resources[0].calendar = "site";
  return project;
}

TEST(ResultWorkbook, PlanningColumnsFollowTheReleasedOnes) {
  Project project = fittersFor(16, {{8, 12}, {13, 17}});
  project.groups = {{"unit", "Unit 1"}, {"drum", "Drum", "unit"}};
  project.tasks[0].group = "drum";
  project.tasks.push_back(simpleTask("b", 8, {{"f", {1}}}));
  project.tasks[1].pausable = true;
  project.links = {{"a", "b", LinkType::StartStart, 4, {}, "site"}};
  const Table sheet = sheetOf(project, {8, 13}, "Schedule");
  EXPECT_TRUE(
      linesFrom(sheet).starts_with("id|name|mode|start|finish|start_date|finish_date|crew|peaks|"));
  EXPECT_EQ(linesFrom(sheet, 9),
            "duration_days|float_days|critical|predecessors|breakdown\n"
            "2|0|yes||Unit 1 > Drum\n"
            "1|0.5||a SS+0.5d|\n");
}

TEST(ResultWorkbook, ShortTasksAreToldInHours) {
  EXPECT_TRUE(linesFrom(sheetOf(fittersFor(3, {{8, 16}}), {8}, "Schedule"), 9)
                  .starts_with("duration_hours|float_hours|critical|predecessors|breakdown\n3|0|"));
}

TEST(ResultWorkbook, LinksPassThroughHiddenTasks) {
  Project project{.tasks = {simpleTask("a", 1), simpleTask("b", 2), simpleTask("summary", 0),
                            simpleTask("c", 1)},
                  .links = {{"a", "summary"},
                            {"b", "summary"},
                            {"summary", "c", LinkType::FinishStart, 1},
                            {"a", "b", LinkType::StartStart, 0, 3}}};
  project.tasks[2].hidden = true;
  EXPECT_EQ(linesFrom(sheetOf(project, {0, 0, 2, 3}, "Schedule"), 10),
            "predecessors|breakdown\n|\na SS (at most +3)|\na FS+1; b FS+1|\n");
}

TEST(ResultWorkbook, AScheduleThatBreaksARuleHasNoFloat) {
  const Project project{.tasks = {simpleTask("a", 2), simpleTask("b", 2)}, .links = {{"a", "b"}}};
  EXPECT_EQ(linesFrom(sheetOf(project, {0, 1}, "Schedule"), 7),
            "duration|predecessors|breakdown\n2||\n2|a|\n");
  EXPECT_TRUE(mentions(linesFrom(sheetOf(project, {0, 1}, "Assumptions")), "float is left out"));
}

TEST(ResultWorkbook, AMealBreakMakesNoSecondShift) {
  EXPECT_EQ(linesFrom(sheetOf(fittersFor(10, {{8, 12}, {13, 17}}), {32}, "People")),
            "date|Fitters\n2027-03-01|\n2027-03-02|2\n2027-03-03|2\n");
}

TEST(ResultWorkbook, PeopleAreCountedByTheCalendarsShifts) {
  EXPECT_EQ(linesFrom(sheetOf(fittersFor(20, {{0, 5}, {7, 17}, {19, 24}}), {7}, "People")),
            "date|shift|Fitters\n"
            "2027-03-01|07:00-19:00|2\n2027-03-01|19:00-07:00|2\n");
  EXPECT_TRUE(mentions(linesFrom(sheetOf(fittersFor(9, {{6, 22}}), {6}, "People")),
                       "2027-03-01|06:00-14:00|2\n2027-03-01|14:00-22:00|2\n"));
  EXPECT_TRUE(mentions(
      linesFrom(sheetOf(fittersFor(20, {{0, 6}, {6, 14}, {14, 22}, {22, 24}}), {6}, "People")),
      "2027-03-01|14:00-22:00|2\n2027-03-01|22:00-06:00|2\n"));
}

TEST(ResultWorkbook, LongerPlansHaveLongerRows) {
  const auto head = [](const Project& project) {
    const Table sheet = sheetOf(project, {0}, "People");
    EXPECT_LE(sheet.rows.size(), 2'000U);
    return linesFrom(sheet);
  };
  EXPECT_TRUE(mentions(head(fittersFor(48)), "\n2027-03-01|06:00-18:00|2\n"));
  EXPECT_TRUE(head(fittersFor(2'400)).starts_with("date|Fitters\n2027-03-01|2\n2027-03-02|2\n"));
  EXPECT_TRUE(mentions(head(fittersFor(100'000)), "last_day|Fitters\n2027-03-01|2027-03-07|2\n"));
  Project longest = fittersFor(1'000'000'000);
  EXPECT_TRUE(head(longest).starts_with("first_day|"));
  longest.timeline.reset();
  EXPECT_TRUE(head(longest).starts_with("from|to|Fitters\n0|1000000|2\n"));
}

TEST(ResultWorkbook, ThePeopleSheetReachesEveryPeak) {
  forEachSeed(200, [](std::uint64_t seed) {
    std::optional<Solved> solved = randomSchedule(seed);
    if (!solved) return;
    if (seed % 4 != 0) solved->project.timeline = {1'803'888'000, std::int64_t{7} << seed % 18};
    const auto tables = formats::tables::resultTables(solved->project, solved->result);
    const Table people = sheetNamed(tables, "People");
    for (const auto& resource : sheetNamed(tables, "Resources").rows) {
      const std::string& name = resource[resource[1].text.empty() ? 0 : 1].text;
      const auto column = std::ranges::find(people.headings, name) - people.headings.begin();
      double most = 0;
      for (const auto& cells : people.rows) {
        if (column < std::ssize(cells)) most = std::max(most, cells[column].number);
      }
      EXPECT_EQ(most, resource[3].number) << name;
    }
  });
}

TEST(ResultWorkbook, TheSummaryLeadsToHammocksOverloadsAndAssumptions) {
  Project project = fittersFor(4);
  project.hammocks = {{.id = "watch", .demands = {{"f", 1}}, .finishesWith = {"a"}}};
  project.reading = {.warnings = {"=took 8 hours as a day"}, .columns = "A holds ids"};
  Result result = startingAt(project, {0});
  result.overloads = {{"capacity", {"f"}, "Too many fitters."}};
  const auto tables = formats::tables::resultTables(project, result);
  const std::string assumed = "assumption or warning\nA holds ids\n=took 8 hours as a day\n";
  EXPECT_EQ(linesFrom(sheetNamed(tables, "Assumptions")), assumed);
  EXPECT_TRUE(mentions(linesFrom(sheetNamed(tables, "Overloads")), "\nToo many fitters.\n"));
  EXPECT_TRUE(mentions(linesFrom(sheetNamed(tables, "Hammocks")), "04:00|Fitters[1]\n"));
  EXPECT_TRUE(mentions(linesFrom(sheetNamed(tables, "People")), "|3\n"));
  EXPECT_TRUE(mentions(linesFrom(sheetNamed(tables, "Summary")),
                       "overloads|1: see the sheet Overloads\n"
                       "assumptions|2: see the sheet Assumptions\n"));
  const auto curve = formats::tables::curveTables(project, {{{4, 4, result}}}, {});
  EXPECT_EQ(linesFrom(sheetNamed(curve, "Assumptions")), assumed);
  EXPECT_TRUE(mentions(linesFrom(sheetNamed(curve, "Schedules")), "|peaks|duration_hours|"));
}

TEST(ResultWorkbook, AListTooLongForACellIsCut) {
  Project project{.tasks = {simpleTask("end", 0)}};
  std::vector<Time> starts{1};
  for (int task = 0; task < 400; ++task) {
    project.tasks.push_back(simpleTask(std::string(100, 'x') + std::to_string(task), 1));
    project.links.push_back({project.tasks.back().id, "end"});
    starts.push_back(0);
  }
  const formats::Input book{"t.xlsx", serialize(".xlsx", project, startingAt(project, starts))};
  EXPECT_TRUE(formats::tables::readWorkbook(book)[0].rows[1].cells.back().text.ends_with("…"));
}

}  // namespace
}  // namespace crewline::test
