#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "crewline/solve.hpp"
#include "reading.hpp"

namespace crewline::test {
namespace {

TEST(TableRecognition, CellsShowWhatEachColumnIs) {
  for (const std::string table : {
           "Tunnus,Kesto,Edeltää\nA,3,\nB,2,A\nC,4,\"A,B\"\n",
           "A,3,\nB,2,A\nC,4,\"A,B\"\n",
           "A,3\nB,2,A\nC,4,A,B\n",
           "x;y;z\n-;A;3\nA;B;2\nAB;C;4\n",
           "Plan of works\n\nTunnus,Kesto,Seuraaja\nA,3,B C\nB,2,C\nC,4,\n",
           "Code,Low,Likely,High,Needs\nA,2,3,5,\nB,1,2,4,A\nC,3,4,6,A;B\n",
           "ID,min,mode,max,Needs\nA,2,3,5,\nB,1,2,4,A\nC,3,4,6,A;B\n",
           "Code,Estimate,Needs\nA,2/3/5,\nB,1/2/4,A\nC,3/4/6,A;B\n",
           "ID,Duration,Pred\nA,3,\nB,2,A\nC,4,A\nC,4,B\n",
           ("Tunnus,Kesto (periods)\nA,3\nB,2\nC,4\n\n"
            "Alku,Loppu,Laji,Viive\nA,B,FS,0\nA,C,FS,0\nB,C,FS,0\n"),
       }) {
    ASSERT_EQ(refusalOf(table), "") << table;
    const Reading read = readTable(table);
    EXPECT_EQ(read.links(), "A FS B; A FS C; B FS C") << table;
    EXPECT_EQ(solve(read.project).objective, 9) << table;
  }
}

TEST(TableRecognition, TasksMayLieOnArrows) {
  for (const std::string table :
       {"Arc,Time\n1-2,3\n1-3,1\n2-3,2\n3-4,4\n", "i,j,Time\n1,2,3\n1,3,1\n2,3,2\n3,4,4\n"}) {
    EXPECT_EQ(readTable(table).links(), "1-2 FS 2-3; 1-3 FS 3-4; 2-3 FS 3-4") << table;
  }
}

TEST(TableRecognition, AUnitMayStandAnywhere) {
  for (const std::string table : {
           "p,q,r\nA,10 h,\nB,2 h,A\n",
           "p,q (hours),r\nA,10,\nB,2,A\n",
           "p,q,r\n,hours,\nA,10,\nB,2,A\n",
           "p,q,u,r\nA,10,h,\nB,120,min,A\n",
       }) {
    EXPECT_EQ(readTable(table).hours("A"), 10) << table;
    EXPECT_EQ(readTable(table).hours("B"), 2) << table;
  }
  EXPECT_FALSE(readTable("id,a,m,b,preds\nA,2,3,5,\nB,2,4,5,A\n").project.timeline);
}

TEST(TableRecognition, TheFirstWordOfAHeadingGivesItsLinksDirection) {
  EXPECT_EQ(readTable("ID,Duration,Blocking (Dependencies)\n1,2,2\n2,3,\n").links(), "1 FS 2");
}

TEST(TableRecognition, ARefusalNamesTheFlagThatSettlesIt) {
  const std::string table = "p,q,r,s\nA,,2,9\nB,A,3,1\nC,A,7,4\n";
  EXPECT_TRUE(mentions(
      refusalOf(table),
      R"(give --column duration=C or --column duration=D. The columns are A "p", B "q", C "r", D "s")"));
  for (const std::string column : {"s", "D", "d"}) {
    const Reading read = readTable(table, {.columns = {{"duration", column}}});
    EXPECT_EQ(read.hours("A"), 9);
    EXPECT_EQ(read.project.reading.columns, R"(id "p", predecessors "q", duration "s")");
  }
  EXPECT_TRUE(mentions(refusalOf(table, {.columns = {{"duration", "Z"}, {"duration", "s"}}}),
                       R"(there is no column "Z")"));
  EXPECT_TRUE(
      mentions(refusalOf(table, {.columns = {{"duraton", "s"}}}), R"(did you mean "duration"?)"));
}

TEST(TableRecognition, AColumnThatLooksLikeCrewsIsNamed) {
  const std::string table = "ID,Duration,Welders,Riggers\nA,2,3,\nB,2,3,1\n";
  EXPECT_TRUE(mentions(readTable(table).warnings, "--column demand=C"));
  EXPECT_EQ(solve(readTable(table, {.capacities = {{"Welders", 4}}}).project).objective, 4);
  EXPECT_EQ(readTable("ID,Duration,Workers\nA,2,\"{'welder': 2, 'crane': 1}\"\n").crew("A"),
            (std::map<std::string, double>{{"crane", 1}, {"welder", 2}}));
}

TEST(TableRecognition, RepeatedRowsMayBeOneCrew) {
  const std::string table = "ID,Duration,Resource\nA,2,Crane\nA,2,Rigger\n";
  EXPECT_TRUE(mentions(readTable(table).warnings, "--repeated-rows crew"));
  EXPECT_EQ(readTable(table, {.repeatedRows = RepeatedRows::Crew}).crew("A").size(), 2U);
}

TEST(TableRecognition, AResultIsNotTakenForAPlan) {
  const Project project = readTable("ID,Duration,Pred\nA,2d,\nB,3d,A\n").project;
  for (const std::string name : {"r.csv", "r.xlsx"}) {
    EXPECT_TRUE(mentions(refusalOf(serialize(name, project, solve(project)), {}, name),
                         "a result that Crewline wrote"));
  }
}

std::string finishOf(const Reading& read) {
  return read.date(solve(read.project).objective.value_or(0));
}

TEST(TableWeek, ComesFromTheDates) {
  // 2027-03-05 is a Friday.
  EXPECT_EQ(finishOf(readTable("ID,Start,Finish,Duration,Pred\nA,2027-03-05,2027-03-07,3d,\nB,2027-"
                               "03-08,2027-03-14,7d,A\n")),
            "2027-03-14 17:00");
  EXPECT_EQ(finishOf(readTable("ID,Start,Finish,Duration,Pred\nA,2027-03-05,2027-03-08,2d,\nB,2027-"
                               "03-09,2027-03-15,5d,A\n")),
            "2027-03-15 17:00");
  EXPECT_EQ(readTable("ID,Start,Finish\nA,2027-03-06 18:00,2027-03-07 06:00\n").hours("A"), 12);
}

TEST(TableWeek, AMistypedCalendarIsNamed) {
  EXPECT_TRUE(mentions(
      readTable("ID,Duration\nA,2d\n\nCalendar,Days,Hours\nSite,Mon-Fri,7-17\nSiet,Sat,7-12\n")
          .warnings,
      R"(calendars that no task or resource uses: 1 ("Siet"))"));
}

TEST(TableWeek, MayHaveFourDays) {
  EXPECT_TRUE(mentions(readTable("Name,Start,Finish,Duration\nA,2027-03-02,2027-03-19,12d\n"
                                 "B,2027-03-05,2027-03-09,2d\n")
                           .warnings,
                       "Tuesday to Friday"));
}

TEST(TableWeek, StartsThatFollowInCalendarDaysShowThatEveryDayCounts) {
  const std::string headings = "Name,Start,Duration\n";
  EXPECT_TRUE(
      mentions(readTable(headings + "A,2027-03-01,10\nB,2027-03-11,8\nC,2027-03-19,3\n").warnings,
               "every day"));
  EXPECT_TRUE(
      mentions(readTable(headings + "A,2027-03-01,10\nB,2027-03-15,8\nC,2027-03-25,3\n").warnings,
               "Monday to Friday"));
}

TEST(TableRecognition, ALevelThatIsNoNumberIsALabel) {
  EXPECT_EQ(readTable("ID,WBS Level,Duration,Pred\nA,L6,3,\nB,L6,2,A\n").links(), "A FS B");
}

TEST(TableWeek, AFinishMayBeTheDayAfterTheLast) {
  EXPECT_EQ(finishOf(readTable("ID,Start,Finish,Pred\nA,2027-03-01,2027-03-03,\nB,2027-03-03,2027-"
                               "03-04,A\nC,2027-03-04,2027-03-04,B\nD,2027-03-04,2027-03-09,C\n")),
            "2027-03-08 17:00");
}

TEST(TableWeek, DatesWithoutLinksHoldUnlessCrewsClash) {
  const std::string table =
      "Task,Start,Finish,Resource\nA,2027-03-01,2027-03-02,Crane\nB,2027-03-02,2027-03-03,Crane\n";
  EXPECT_EQ(finishOf(readTable(table)), "2027-03-03 17:00");
  EXPECT_EQ(finishOf(readTable(table, {.capacities = {{"Crane", 1}}})), "2027-03-04 17:00");
}

TEST(TableProgress, OnlyWhatRemainsIsPlanned) {
  for (const std::string rows : {
           "ID,Duration,Pred,% Complete\nA,3d,,100%\nB,4d,A,50%\nC,1d,B,\n",
           "ID,Duration,Pred,Progress\nA,3d,,1\nB,4d,A,0.5\nC,1d,B,0\n",
           "ID,Duration,Pred,Remaining Duration\nA,3d,,0d\nB,4d,A,2d\nC,1d,B,1d\n",
           "ID,Duration,Pred,Actual Start,Actual "
           "Finish\nA,3d,,2027-03-01,2027-03-03\nB,4d,A,2027-03-04,\nC,1d,B,,\n",
       }) {
    EXPECT_EQ(finishOf(readTable("Status date,2027-03-08\n" + rows)), "2027-03-10 17:00") << rows;
  }
  EXPECT_TRUE(mentions(refusalOf("ID,Duration,% Complete\nA,3d,140\n"),
                       R"(line 2, "% Complete": "140" is not a percentage)"));
}

/// A random plan as columns of cells, each with its heading first.
class Disguise {
 public:
  explicit Disguise(unsigned seed) : random_(seed), tasks_(below(12) + 3) {
    const int style = below(4);
    for (int task = 0; task < tasks_; ++task) {
      ids_.push_back(style == 0   ? std::to_string(task + 1)
                     : style == 1 ? std::string(1, static_cast<char>('A' + task))
                     : style == 2 ? fmt::format("T{}", 10 * task + 100)
                                  : std::to_string(10 * task + 10));
    }
    columns_ = {{"ID"}, {"Duration (hours)"}, {"Predecessors"}, {"Resources"}, {"Name"}, {"Cost"}};
    const bool lags = below(3) == 0;
    for (int task = 0; task < tasks_; ++task) {
      columns_[0].push_back(ids_[task]);
      columns_[1].push_back(std::to_string(below(9) + 1));
      columns_[2].push_back(linksInto(task, lags));
      columns_[3].push_back(
          fmt::format("{}[{}]", below(2) == 0 ? "Welder" : "Rigger", below(3) + 1));
      columns_[4].push_back("Work on " + word());
      columns_[5].push_back(std::to_string(below(2) == 0 ? below(9) + 1 : 50 * below(40)));
    }
    columns_.resize(below(3) + 4);
  }

  [[nodiscard]] std::string text() const {
    std::string lines;
    for (std::size_t row = 0; row < columns_[0].size(); ++row) {
      for (const auto& column : columns_)
        lines += '"' + column[row] + (&column == &columns_.back() ? "\"\n" : "\",");
    }
    return lines;
  }

  void apply() {
    for (auto& column : columns_) column[0] = word();
    const int unit = below(4);
    if (unit == 0) columns_[1][0] += " (hours)";
    for (int task = 1; task <= tasks_ && unit == 1; ++task)
      columns_[1][task] += below(2) == 0 ? "h" : " hours";
    if (unit == 2) {
      for (auto& column : columns_)
        column.insert(column.begin() + 1, &column == &columns_[1] ? "hours" : "");
    }
    if (unit == 3) columns_.emplace_back(tasks_ + 1, "hours").front() = word();
    std::ranges::shuffle(columns_, random_);
    if (unit % 2 == 1 && below(3) == 0) {
      for (auto& column : columns_) column.erase(column.begin());
    }
  }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }

  std::string word() {
    std::string letters;
    for (int left = below(3) + 2; left > 0; --left)
      letters += {"bgjkqvxz"[below(8)], "aiuy"[below(4)]};
    return letters;
  }

  std::string linksInto(int task, bool lags) {
    std::vector<std::string> links;
    for (int from = 0; from < task; ++from) {
      if (below(task + 1) == 0)
        links.push_back(ids_[from] + (lags && below(2) == 0 ? "SS+2h" : ""));
    }
    return fmt::format("{}", fmt::join(links, ";"));
  }

  std::mt19937 random_;
  int tasks_;
  std::vector<std::string> ids_;
  std::vector<std::vector<std::string>> columns_;
};

TEST(TableRecognition, ADisguisedTableGivesTheSameOptimumOrIsRefused) {
  const char* wanted = std::getenv("CREWLINE_DISGUISES");
  const int seeds = wanted == nullptr ? 250 : std::stoi(wanted);
  const ReadOptions limits{.capacities = {{"Welder", 4}, {"Rigger", 3}}};
  int read = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    Disguise table(seed);
    if (!refusalOf(table.text(), limits).empty()) continue;  // It lacks one of the trades.
    const std::string finish = finishOf(readTable(table.text(), limits));
    table.apply();
    if (!refusalOf(table.text(), limits).empty()) continue;
    ++read;
    EXPECT_EQ(finishOf(readTable(table.text(), limits)), finish) << seed << "\n" << table.text();
  }
  EXPECT_GT(read, seeds * 3 / 4);
}

}  // namespace
}  // namespace crewline::test
