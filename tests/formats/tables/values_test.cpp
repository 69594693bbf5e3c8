#include "model/project_index.hpp"
#include "reading.hpp"

namespace crewline::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

std::string oneDuration(const std::string& text) {
  return "ID\tDuration\n1\t" + text + "\n";
}

std::string linksTo(const std::string& text) {
  return "ID\tDuration\tPredecessors\n3\t1d\n5\t1d\nA-10\t1d\nz\t1d\t" + text + "\n";
}

std::string startingOn(const std::string& dates) {
  return "ID\tDuration\tStart\tFinish\n1\t1d\t" + dates + "\n";
}

TEST(TableValues, Durations) {
  for (const auto& [text, hours] : std::vector<std::pair<std::string, double>>{
           {"3d", 24},      {"1,5 h", 1.5},   {"94,75 days?", 758},  {"2 WKS", 80},
           {"90m", 1.5},    {"1 mon", 160},   {"1d 4h", 12},         {"1h30", 1.5},
           {"1:30", 1.5},   {"36:00:00", 36}, {"PT8H30M0S", 8.5},    {"2 edays", 48},
           {"2 fTage", 48}, {"3 Tage", 24},   {"2 días", 16},        {"5 дней", 40},
           {"2.5", 20},     {"0.125 d", 1},   {"1,200.5 h", 1200.5}, {"1\u00A0200 h", 1200},
           {"２日", 16}}) {
    EXPECT_EQ(readTable(oneDuration(text)).hours("1"), hours) << text;
  }
  for (const std::string heading :
       {"Duration (h)", "duration_hours", "Dauer in Stunden", "Hours"}) {
    const Reading read = readTable("ID," + heading + "\n1,3\n2,1d\n");
    EXPECT_TRUE(read.project.timeline) << heading;
    EXPECT_EQ(read.hours("1"), 3) << heading;
    EXPECT_EQ(read.hours("2"), 8) << heading;
  }
}

TEST(TableValues, BadDurations) {
  for (const auto& [text, message] : Cases{{"soon", "not a length of time"},
                                           {"3 parsecs", "not a length"},
                                           {"2-3d", "not a length"},
                                           {"1/2 d", "not a length"},
                                           {"3 s", "not a length"},
                                           {"-2", "0 or more"},
                                           {"50%", "0 or more"},
                                           {"1e99", "out of range"},
                                           {"9999999 d", "100 years"}}) {
    EXPECT_TRUE(mentions(refusalOf(oneDuration(text)), message)) << text;
  }
}

TEST(TableValues, OtherNumbersSettleAnAmbiguousOne) {
  EXPECT_TRUE(mentions(refusalOf(oneDuration("1,250 h")), "write 1,2500 or 1250"));
  EXPECT_EQ(readTable(oneDuration("1,250 h\n2\t0,5 h")).hours("1"), 1.25);
  EXPECT_EQ(readTable(oneDuration("1,250 h\n2\t0.5 h")).hours("1"), 1250);
}

TEST(TableValues, Predecessors) {
  for (const auto& [text, links] : Cases{{"3FS+2 days", "3 FS z +16"},
                                         {"3ss - 4h; 5FF", "3 SS z -4; 5 FF z"},
                                         {"3FF,5", "3 FF z; 5 FS z"},
                                         {"3FS+1,5 days,5", "3 FS z +12; 5 FS z"},
                                         {"3FS+1h,5SS+2h", "3 FS z +1; 5 SS z +2"},
                                         {"3+1,5", "3 FS z +8; 5 FS z"},
                                         {"3SS+50%", "3 SS z +4"},
                                         {"3FS+1ed", "3 FS z +24"},
                                         {"A-10", "A-10 FS z"},
                                         {"a-10SS\u22122h", "A-10 SS z -2"},
                                         {"A-10: FF 2d, 3: FS", "A-10 FF z +16; 3 FS z"},
                                         {"3AA+1 Tag", "3 SS z +8"},
                                         {"3 (SS+1h)", "3 SS z +1"}}) {
    EXPECT_EQ(readTable(linksTo(text)).links(), links) << text;
  }
  EXPECT_EQ(readTable(linksTo("3FS+1d")).project.links.front().lagCalendar, "Standard");
  EXPECT_FALSE(readTable(linksTo("3FS+1ed")).project.links.front().lagCalendar);
}

TEST(TableValues, BadPredecessors) {
  for (const auto& [text, message] : Cases{{"4", R"(line 5, "Predecessors": "4" is not a task)"},
                                           {"35", "not a task"},
                                           {"3-5", "not a task"},
                                           {"3XY", "not a task"},
                                           {"3FS+", "not a task"},
                                           {"3.5", "not a task"},
                                           {"3FS+1,5;A-10", "may be decimal"}}) {
    EXPECT_TRUE(mentions(refusalOf(linksTo(text)), message)) << text;
  }
}

TEST(TableValues, Resources) {
  using Crew = std::map<std::string, double>;
  for (const auto& [text, crew] : std::vector<std::pair<std::string, Crew>>{
           {"Welder[200%],Crane", {{"Crane", 1}, {"Welder", 2}}},
           {"Welder[0,5];Crane[25%]", {{"Crane", 0.25}, {"Welder", 0.5}}},
           {"3 welders", {{"Welder", 3}}},
           {"Welder x2", {{"Welder", 2}}},
           {"Welder: 2", {{"Welder", 2}}},
           {"Lee, Sam[50%]", {{"Lee, Sam", 0.5}}},
           {"Gang (2)", {{"Gang (2)", 1}}},
           {"20 t crane", {{"20 t crane", 1}}}}) {
    const Reading read = readTable("ID\tDuration\tResources\n1\t1\t" + text +
                                   "\nResource\tCapacity\nWelder\t4\nLee, Sam\t1\nGang (2)\t1\n");
    EXPECT_EQ(read.crew("1"), crew) << text;
  }
  EXPECT_TRUE(mentions(refusalOf("ID,Duration,Resources\n1,1,Welder[two]\n"), "is not like"));
  EXPECT_TRUE(mentions(refusalOf("ID,Duration,Resources\n1,1,Welder[-1]\n"), "is negative"));
}

TEST(TableDates, AreReadAsPeopleTypeThem) {
  for (const std::string text :
       {"2027-03-04", "2027/3/4", "04.03.2027", "4.3.27", "Thu 04/03/27", "Thu 3/4/27",
        "04-Mar-27 A", "March 4th, 2027", "jeudi 4 mars 2027", "04-мар-27", "2027年3月4日",
        "3/4/2027\t3/15/2027", "4/3/2027\t15/3/2027", "2027-03-04T08:00:00.000Z",
        "2027-03-04 00:00:00", "Mar 4, 2027 8:00 AM", "46450", "20270304"}) {
    EXPECT_EQ(readTable(startingOn(text)).date(0), "2027-03-04 08:00") << text;
  }
  EXPECT_EQ(readTable(startingOn("4 Mar 2027 1:30 p.m.")).date(0), "2027-03-04 13:30");
}

TEST(TableDates, AnAmbiguousOneIsRefusedUnlessAnOptionSettlesIt) {
  const std::string table = startingOn("04/03/2027");
  EXPECT_TRUE(mentions(refusalOf(table), R"(line 2, "Start": "04/03/2027" is ambiguous)"));
  EXPECT_EQ(readTable(table, {.dateOrder = "dmy"}).date(0), "2027-03-04 08:00");
  EXPECT_EQ(readTable(table, {.dateOrder = "mdy"}).date(0), "2027-04-03 00:00");
  EXPECT_TRUE(mentions(refusalOf(startingOn("13/03/2027\t03/14/2027")), "has its day first"));
  EXPECT_TRUE(mentions(refusalOf(startingOn("13/03/2027"), {.dateOrder = "mdy"}), "order given"));
  EXPECT_TRUE(mentions(refusalOf(startingOn("2027-02-30")), "not a real date"));
}

TEST(TableDates, ReleasesAndDeadlines) {
  const std::string table =
      "ID,Duration,Release,Deadline\n1,1d,2027-03-03,2027-03-05\n2,1d,2d,2027-03-05 12:00\n";
  const Reading read = readTable(table, {.start = "2027-03-01"});
  EXPECT_EQ(read.date(read.task("1").release), "2027-03-03 08:00");
  EXPECT_EQ(read.date(read.task("1").deadline.value_or(0)), "2027-03-06 00:00");
  EXPECT_EQ(read.date(read.task("2").release), "2027-03-03 08:00");
  EXPECT_EQ(read.date(read.task("2").deadline.value_or(0)), "2027-03-05 12:00");
  EXPECT_TRUE(mentions(refusalOf("ID,Duration,Deadline\n1,1d,2027-03-05\n"), "no start date"));

  const Reading plain = readTable("ID,Duration,Release,Deadline\n1,4,2,5\n");
  EXPECT_EQ(plain.task("1").release, 2);
  EXPECT_EQ(plain.task("1").deadline, 5);
}

TEST(TableDates, ConstraintsOfPlanningTools) {
  const Reading read = readTable(
      "ID,Duration,Constraint Type,Constraint Date\n1,2d,Must Start On,2027-03-03 08:00\n2,1d,As "
      "Late As Possible,NA\n",
      {.start = "2027-03-01"});
  EXPECT_EQ(read.date(read.task("1").release), "2027-03-03 08:00");
  EXPECT_EQ(read.date(read.task("1").deadline.value_or(0)), "2027-03-04 17:00");
  EXPECT_TRUE(read.task("2").asLateAsPossible);
}

TEST(TableDates, StartAndFinishGiveAMissingDuration) {
  const Reading read = readTable("Task,Start,Finish\nDig,2027-03-05,2027-03-08\n");
  EXPECT_EQ(read.hours("Dig"), 16);
  EXPECT_EQ(read.date(read.task("Dig").stored.value_or(Span{}).end), "2027-03-08 17:00");
}

TEST(TableCalendars, NightShiftsAndHolidays) {
  const Reading read = readTable(
      "Start date,2027-03-01 00:00\nID,Duration,Resources\n1,1d,Owl\n2,1d,\n"
      "Resource,Capacity,Calendar\nOwl,1,nights\n"
      "Calendar,Days,Hours\nDays,Mon-Sat,7-17\nNights,Mon-Wed,22:00-06:00\nNIGHTS,2027-03-02,off\n-"
      "--\nTotal,,,8\n");
  EXPECT_EQ(read.hours("1"), 10);
  ProjectIndex index(read.project);
  const auto shifts = [&](const char* id) {
    return index.workingTime(read.task(id), read.task(id).modes.front()).shiftsIn(0, 96);
  };
  EXPECT_EQ(shifts("1"), (std::vector<Span>{{22, 30}, {70, 78}}));
  EXPECT_EQ(shifts("2"), (std::vector<Span>{{7, 17}, {31, 41}, {55, 65}, {79, 89}}));
  EXPECT_TRUE(mentions(refusalOf("ID,Duration\n1,1d\nCalendar,Days,Hours\nA,Mon,25-3\n"),
                       "is not a shift"));
  EXPECT_TRUE(mentions(
      refusalOf("ID,Duration\n1,1d\nCalendar,Days,Hours\nA,2027-01-01 to 9999-01-01,off\n"),
      R"(line 4, "Days": "2027-01-01 to 9999-01-01" is outside the years)"));
  EXPECT_TRUE(mentions(refusalOf("ID,Duration,Calendar\n1,1d,B\nCalendar,Days,Hours\nA,Mon,1-3\n"),
                       "no calendar"));
}

}  // namespace
}  // namespace crewline::test
