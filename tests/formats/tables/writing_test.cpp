#ifndef _WIN32
#include <sys/resource.h>
#endif

#include <algorithm>
#include <csignal>

#include "crewline/errors.hpp"
#include "formats/tables/grid/xlsx_reader.hpp"
#include "reading.hpp"
#include "support/agreement.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

constexpr Timeline kMondayMorning{1'803'888'000, 3600};  // 2027-03-01 08:00

Project twoWelds() {
  return {.resources = {{.id = "w", .capacity = constant(300), .name = "Welder", .scale = 100}},
          .tasks = {{"007", {{constant(2), {{"w", {150}}}}}, "=1+1"},
                    {"b", {{constant(9)}, {constant(3), {{"w", {100}}}}}, "Say \"a, b\""},
                    {.id = "gate", .modes = {{constant(0)}}, .hidden = true}}};
}

Result weldsTogether() {
  return {Status::Optimal,
          3,
          3,
          3,
          "auto",
          0,
          {{"w", 250}},
          {{"007", 1, 0, 2}, {"b", 2, 0, 3}, {"gate", 1, 0, 0}}};
}

/// Each sheet's cells, with "|" between them and a line for each row.
std::map<std::string, std::string> sheetTexts(const std::string& bytes) {
  std::map<std::string, std::string> texts;
  const formats::Input input{"t.xlsx", bytes};
  for (const formats::tables::Sheet& sheet : formats::tables::readWorkbook(input)) {
    for (const formats::tables::Row& row : sheet.rows) {
      for (const formats::tables::Cell& cell : row.cells) {
        texts[sheet.name] += cell.text + (&cell == &row.cells.back() ? "\n" : "|");
      }
    }
  }
  return texts;
}

Project writtenAndRead(const Project& project, const std::string& extension) {
  Project back = parse(extension, serialize(extension, project));
  // A table that names no goals has a planner's.
  if (project.goals.empty() && back.goals == plannerGoals(back.objective)) back.goals.clear();
  return back;
}

/// The order of links means nothing.
std::string textOf(Project project) {
  std::stable_sort(project.links.begin(), project.links.end(), [](const Link& a, const Link& b) {
    return std::tie(a.to, a.from) < std::tie(b.to, b.from);
  });
  return projectText(project);
}

TEST(TableWriting, ASchedule) {
  EXPECT_EQ(serialize(".csv", twoWelds(), weldsTogether()),
            "id,name,mode,start,finish,crew,peaks\n"
            "\"007\",'=1+1,1,0,2,Welder[1.5],Welder[2.5]\n"
            "b,\"Say \"\"a, b\"\"\",2,0,3,Welder[1],Welder[2.5]\n");
  EXPECT_TRUE(serialize(".tsv", twoWelds(), weldsTogether()).starts_with("id\tname\t"));
  EXPECT_THROW(serialize(".csv", twoWelds(), Result{}), UnsupportedError);
}

TEST(TableWriting, AWorkbookHasDatesPeaksAndLoads) {
  Project project = twoWelds();
  project.timeline = kMondayMorning;
  auto sheets = sheetTexts(serialize(".xlsx", project, weldsTogether()));
  EXPECT_TRUE(
      mentions(sheets["Schedule"], "007|=1+1|1|0|2|2027-03-01 08:00|2027-03-01 10:00|Welder[1.5]"));
  EXPECT_TRUE(mentions(sheets["Summary"], "status|optimal"));
  EXPECT_TRUE(mentions(sheets["Resources"], "w|Welder|3|2.5\n"));
  EXPECT_TRUE(mentions(sheets["Load"], "Welder|2|3|2027-03-01 10:00|2027-03-01 11:00|1|3\n"));
}

TEST(TableWriting, AWorkbookExplainsAConflict) {
  const Result result{.status = Status::Infeasible,
                      .conflict = Conflict{{{"deadline", {}, "Too soon."}}}};
  EXPECT_EQ(sheetTexts(serialize(".xlsx", twoWelds(), result))["Conflict"],
            "kind|rule\ndeadline|Too soon.\n");
}

TEST(TableWriting, ACurve) {
  Result result = weldsTogether();
  result.objective = result.bound = 250;
  const Tradeoff curve{{{3, 4, result}}, 50, 0};
  EXPECT_EQ(serialize(".csv", twoWelds(), curve),
            "horizon,last_horizon,cost,bound,status,downtime_cost,total_cost,cheapest,peak Welder\n"
            "3,4,2.5,2.5,optimal,1.5,4,yes,2.5\n");
  EXPECT_TRUE(mentions(sheetTexts(serialize(".xlsx", twoWelds(), curve))["Schedules"], "\n3|007|"));
}

TEST(TableWriting, UsersTextComesBackAsItWas) {
  Project project;
  for (const std::string text :
       {"=1+1", "'=1", "-2", "@a", "<script>", "]]>", "007", "7", "1.0", "a\x01\x1Bz", "a\nb",
        "_x0041_", "<r>a</r>", "a,b;\"c\"", "=\"x\"", "NA", "Ünï 日本", "4", "4.1"}) {
    if (!project.tasks.empty()) project.links.push_back({project.tasks.back().id, text});
    project.tasks.push_back({text, {{constant(1)}}, std::string(text).append(" ").append(text)});
  }
  for (const char* extension : {".csv", ".tsv", ".xlsx"}) {
    const Project back = writtenAndRead(project, extension);
    EXPECT_EQ(back, project) << extension << projectText(back);
  }
}

TEST(TableWriting, TheExampleComesBackTheSame) {
  const Project project = read("examples/compressor.csv");
  for (const char* extension : {".csv", ".xlsx"}) {
    EXPECT_EQ(textOf(writtenAndRead(project, extension)), textOf(project));
  }
}

TEST(TableWriting, DueDatesPrioritiesAndGoalsComeBack) {
  const Project project{.objective = Objective::Lateness,
                        .tasks = {{.id = "a",
                                   .modes = {{constant(2)}},
                                   .due = 5,
                                   .lateCost = 3,
                                   .earlyCost = 2,
                                   .priority = -4},
                                  {.id = "b",
                                   .modes = {{constant(1)}},
                                   .due = 0,
                                   .priority = 7,
                                   .asLateAsPossible = true}},
                        .goals = {Goal::Priority, Goal::Lateness}};
  for (const char* extension : {".csv", ".xlsx"})
    EXPECT_EQ(textOf(writtenAndRead(project, extension)), textOf(project));
}

TEST(TableWriting, RandomProjectsKeepTheirOptimum) {
  int written = 0;
  forEachSeed(150, [&written](std::uint64_t seed) {
    Features features = Features::mixed(seed);
    features.profiles = features.varyingDurations = features.overtaking = false;
    Project project = randomProject(seed, features);
    std::erase_if(project.links, [](const Link& link) { return link.from == link.to; });
    if (!project.calendars.empty() || seed % 2 == 0) project.timeline = kMondayMorning;
    Project back;
    try {
      back = writtenAndRead(project, seed % 16 == 0 ? ".xlsx" : ".csv");
    } catch (const UnsupportedError& error) {
      EXPECT_TRUE(mentions(error.what(), "a task table cannot hold"));
      return;
    }
    ++written;
    const auto optimum = [](const Project& one) {
      return enumerate(one).value_or(Optimum{-1}).objective;
    };
    EXPECT_EQ(back.timeline, project.timeline);
    EXPECT_EQ(optimum(back), optimum(project)) << projectText(project) << projectText(back);
  });
  EXPECT_GT(written, 75);
}

TEST(TableWriting, BenchmarkProjectsComeBackTheSame) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"j30", "j10mm", "max-j30"}) {
    const Project project = read(sharedFile(sharedSet(set).front()));
    EXPECT_EQ(textOf(writtenAndRead(project, ".csv")), textOf(project)) << set;
  }
}

TEST(TableWriting, WhatATableCannotHoldIsNamed) {
  const auto refusal = [](const Project& project) -> std::string {
    try {
      return serialize(".csv", project);
    } catch (const UnsupportedError& error) {
      return error.what();
    }
  };
  Project project = twoWelds();
  project.tasks[0].modes[0].demands["w"] = {100, 200};
  EXPECT_TRUE(mentions(refusal(project), "a demand that changes during a task"));
  project.tasks[0].modes[0].duration = {{0, 2}, {5, 3}};
  EXPECT_TRUE(mentions(refusal(project), "a duration that depends on the start"));
  project = twoWelds();
  project.calendars = {{"odd", {{0, 3}}, 5}};
  EXPECT_TRUE(mentions(refusal(project), "calendars without a start date"));
  project.timeline = kMondayMorning;
  EXPECT_TRUE(mentions(refusal(project), "do not repeat weekly"));
  project.calendars = {{"flicker", {{0, 1}}, 2}};
  project.timeline = Timeline{kMondayMorning.start, 60};
  EXPECT_TRUE(mentions(refusal(project), "over 100 shifts a day"));
  project.tasks[0].release = 1'000'000'000;
  EXPECT_TRUE(mentions(refusal(project), "outside the years 1900 to 2199"));
}

#ifndef _WIN32  // It has no limit on the size of files.
TEST(TableWriting, AWorkbookIsRefusedWhenItsTemporaryFilesCannotGrow) {
  Project project;
  for (int id = 0; id < 2000; ++id) project.tasks.push_back({std::to_string(id), {{constant(1)}}});
  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
  const rlimit small{100'000, usual.rlim_max};  // Room for the archive, but not for its sheet.
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ASSERT_EQ(setrlimit(RLIMIT_FSIZE, &small), 0);
  EXPECT_THROW(serialize(".xlsx", project), OutputError);
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
}
#endif

}  // namespace
}  // namespace crewline::test
