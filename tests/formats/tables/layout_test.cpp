#include <fstream>

#include "reading.hpp"
#include "support/temporary_folder.hpp"

namespace crewline::test {
namespace {

constexpr const char* kCleanTable =
    "ID,Name,Duration,Predecessors,Resources\n"
    "1,Dig,3,,Crew[2]\n"
    "2,Pour,2,1,Crew\n"
    "3,Cure,4,\"1,2\",\n";

TEST(TableLayout, PlainNumbersStayAbstractPeriods) {
  const Reading read = readTable(kCleanTable);
  EXPECT_FALSE(read.project.timeline);
  EXPECT_TRUE(read.project.calendars.empty());
  EXPECT_EQ(read.task("1"), (Task{"1", {{constant(3), {{"Crew", {2}}}}}, "Dig"}));
  EXPECT_EQ(read.links(), "1 FS 2; 1 FS 3; 2 FS 3");
}

TEST(TableLayout, HowAFileWasSavedChangesNothing) {
  const Project clean = readTable(kCleanTable).project;
  for (const char* variant : {
           "id;NAME;duration;predecessors;resources\r\n1;Dig;3;;Crew[2]\r\n2;Pour;2;1;crew\r\n3;"
           "Cure;4;1,2;\r\n",
           "\uFEFFID\tName\tDuration\tPredecessors\tResources\r1\tDig\t3\t\tCrew[2]"
           "\r2\tPour\t2\t1\tCrew\r3\tCure\t4\t1;2",
           "sep=!\nID!Name!Duration!Predecessors!Resources\n1!Dig!3!!Crew[2]\n2!Pour!2!1!Crew\n3!"
           "Cure!4!1 2!",
           "Plan, second draft\n||\n\nID|Name|Duration|Predecessors|Resources\n||||\n1|Dig|3|-|2 x "
           "Crew\n\n2|Pour|2.0|1.0|Crew\n3|Cure|4|[1, 2]|none\nTotal||9||\n",
           "Resources, Depends on, Task name, #, Duration\nCrew (2), , Dig, 1, 3\nCrew, Dig, Pour, "
           "2, 2\n, \"001, pour\", Cure, 3, 4\n",
           "Nr.;Vorgangsname;Dauer;Vorgänger;Ressourcennamen\n1;Dig;3;;Crew[200%]\n2;Pour;2;1EA;"
           "Crew\n3;Cure;4;\"1;2\";\n",
           "N°;Nom de la tâche;Durée;Prédécesseurs;Noms ressources\n1;Dig;3;;Crew[200 "
           "%]\n2;Pour;2;1FD;Crew\n3;Cure;4;\"1;2\";\n",
           "Ид.;Название задачи;Длительность;Предшественники;Названия "
           "ресурсов\n1;Dig;3;;Crew[2]\n2;Pour;2;1ОН;Crew\n3;Cure;4;\"1;2\";\n",
           "ID,Name,Duration,Pred 1,Pred 2,Resource,Qty\n1,Dig,3,0,,Crew,2\nID,Name,Duration,Pred "
           "1,Pred 2,Resource,Qty\n2,Pour,2,1,,Crew,\n=\"3\",Cure,4,1,2,,\n",
           "ID,Name,Duration,After,Crew\n1,Dig,3,,2\n2,Pour,2,1,1\n3,Cure,4,1;2,0\n",
           "ID,Name,Duration,Successors,Crew "
           "size,Trade\n1,Dig,3,2;3,2,Crew\n2,Pour,2,3,1,Crew\n3,Cure,4,,,\n",
       }) {
    EXPECT_EQ(readTable(variant).project, clean) << variant;
  }
}

TEST(TableLayout, LegacyEncodingsAreDecoded) {
  const Reading read = readTable(
      "Nom;Dur\xE9"
      "e\nB\xE9ton arm\xE9;3\n");
  EXPECT_EQ(read.hours("Béton armé"), 3);
}

TEST(TableLayout, QuotesHoldSeparatorsAndLines) {
  const Reading read =
      readTable("ID,Name,Duration\n1,\"a,\"\"b\"\"\r\nc\",1\n2,6\" pipe,1\n3,\"Big\" pump,1\n");
  EXPECT_EQ(read.task("1").name, "a,\"b\"\nc");
  EXPECT_EQ(read.task("2").name, "6\" pipe");
  EXPECT_EQ(read.task("3").name, "\"Big\" pump");
}

TEST(TableLayout, WhatIsIgnoredIsNamed) {
  const Reading read = readTable("ID,Duration,Owner,Empty,Cost\n1,3,Kim,,50\nExported by hand\n");
  EXPECT_TRUE(mentions(read.warnings, R"(t.csv: line 1: ignored 2 columns: "Owner", "Cost")"));
  EXPECT_TRUE(mentions(read.warnings, "left out: 1 (row 3)"));
}

TEST(TableLayout, RefusalsNameThePlaceAndTheCause) {
  for (const auto& [table, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "t.csv: the file is empty"},
           {"a,b\n1,2\n", R"(--column duration=B. The columns are A "a", B "b")"},
           {"ID,Duration,duration\n1,2,3\n", R"(columns B and C are both "Duration")"},
           {"ID,Name,Duration\n1,\"Dig,3\n2,Pour,2\n", "line 2: a quote opens a field"},
           {"ID,Duration,Pred\n1,1,\n2,1,\n3,1,1,2\n", "line 4: 4 fields under 3 headings"},
           {"ID,Duration,Pred,Resources\n1,1,,\n2,1,,\n3,1,1,2\n",
            R"(line 4, "Resources": "2" is a number)"},
           {"ID,Name,Duration\n1,Dig,\n", R"(line 2, "Duration": task "1" has no duration)"},
           {"ID,Name,Duration\n1,Dig,2\n1,Pour,3\n",
            R"(line 3, "ID": "1" is also the ID of "Dig")"},
           {"ID,Duration,Deadline\n1,2,5\n1,3,6\n", R"("6" differs from "5" in row 2)"},
           {"Task,Duration,After\nDigging,2,\nPour,3,Diging\n", R"(did you mean "Digging"?)"},
           {"ID,Duration,After\n1,2,1\n", "linked to itself"},
           {"ID,Duration\n1,2\nResource,Capacity\nA,1\nA,2\n",
            R"(line 5, "Resource": "A" is listed twice)"},
       }) {
    EXPECT_TRUE(mentions(refusalOf(table), message));
  }
}

TEST(TableLayout, ExtraRowsAreModes) {
  const Reading read = readTable(
      "ID,Name,Duration,Resources\n1,Weld,6,W\n,,4,W[2]\n2,Test,1,\n1,Weld,3,W[3]\n,,14,\n");
  EXPECT_EQ(read.task("1").modes, (std::vector<Mode>{{constant(6), {{"W", {1}}}},
                                                     {constant(4), {{"W", {2}}}},
                                                     {constant(3), {{"W", {3}}}}}));
  EXPECT_EQ(read.task("2").modes.size(), 1U);
}

TEST(TableLayout, WithoutIdsLinksCountRows) {
  const Reading read = readTable("Task,Duration,Predecessors\nDig,1,\nPour,1,1\n");
  EXPECT_EQ(read.links(), "Dig FS Pour");
  EXPECT_TRUE(mentions(read.warnings, "count its rows"));
}

TEST(TableOutline, ComesFromLevelsParentsNumbersOrIndents) {
  for (const char* table : {
           "ID,Name,Duration,Outline Level\na,A,9,1\nb,B,,2\nc,C,2,3\nd,D,3,2\ne,E,1,1\n",
           "ID,Duration,Outline Level\na,,１\nb,,2\nc,2,3\nd,3,2\ne,1,1\n",
           "ID,Name,Duration,Parent\na,A,,\nb,B,,a\nc,C,2,b\nd,D,3,A\ne,E,1,\n",
           "ID,Name,Duration,WBS\na,A,5,1\nb,B,2,1.1\nc,C,2,1.1.1\nd,D,3,1.2\ne,E,1,2\n",
           "ID,Name,Duration\na,A,5\nb,  B,2\nc,    C,2\nd,  D,3\ne,E,1\n",
           "Activity ID,Activity Name,Original Duration\na,,5\n  b,,2\n    c,C,2\n  d,D,3\ne,E,1\n",
       }) {
    EXPECT_EQ(readTable(table).outline(), "b<a c<b d<a") << table;
  }
  EXPECT_EQ(readTable("ID,Name,Duration\n,Civil,\n1,Dig,2\n,Steel,\n2,Erect,1\n").outline(),
            "1<Civil 2<Steel");
}

TEST(TableOutline, ALinkToAHeadingHoldsForAllBeneathIt) {
  const Reading read =
      readTable("ID,Name,Duration,Pred,Outline Level\n1,A,,,1\n2,B,1,,2\n3,C,1,,2\n4,D,1,1,1\n");
  EXPECT_EQ(read.links(), "2 FS 4; 3 FS 4");
}

TEST(TableOutline, AStraySpaceOrDottedIdDropsNoWork) {
  for (const char* table :
       {"ID,Name,Duration\n1,Dig,5\n2, Pour,3\n", "ID,Duration\n1,2\n1.1,3\n",
        "ID,Duration,Pred\n1,5,\n1.1,3,1\n", "ID,Duration,Level\n1,2,1\n2,3,2\n"}) {
    EXPECT_EQ(readTable(table).project.tasks.size(), 2U) << table;
  }
}

TEST(TableResources, ComeFromAFileOrFromColumns) {
  const TemporaryFolder folder;
  const std::string path = folder.path("resources.csv");
  std::ofstream(folder.native("resources.csv"))
      << "Name;Max. Units;Std. Rate;Type\nWelder;300%;1.200,00 €/d;Work\nGas;9;;Material\n";
  const Reading read =
      readTable("ID,Duration,Welders,Resources\n1,2,2,Gas[4 bottles]\n", {.resources = path});
  std::filesystem::remove(folder.native("resources.csv"));
  EXPECT_EQ(read.project.resources,
            (std::vector<Resource>{{"Welder", constant(3), 150},
                                   {"Gas", constant(9), 1, {}, ResourceType::Nonrenewable}}));
  EXPECT_EQ(read.crew("1"), (std::map<std::string, double>{{"Gas", 4}, {"Welder", 2}}));
  EXPECT_EQ(read.warnings, "");
  EXPECT_TRUE(mentions(refusalOf("ID,Duration\n1,2\n", {.resources = path}), path));
}

TEST(TableResources, OnlyAPlanningToolsDefaultLimitIsRaised) {
  const std::string tasks = "ID,Duration,Resources\n1,2,Welder[3]\n";
  const Reading exported = readTable(tasks + "Resource,Max Units\nWelder,100%\n");
  EXPECT_EQ(exported.project.resources.front().capacity, constant(3));
  EXPECT_TRUE(mentions(exported.warnings, "Welder to 3"));
  EXPECT_EQ(readTable(tasks + "Resource,Capacity\nWelder,1\n").project.resources.front().capacity,
            constant(1));
}

TEST(TableResources, CapacityCanChangeOverTime) {
  const Reading read = readTable("ID,Duration\n1,2\nResource,Capacity,From\nA,1,\nA,3,5\nB,2,4\n");
  EXPECT_EQ(read.project.resources[0].capacity, (Steps{{0, 1}, {5, 3}}));
  EXPECT_EQ(read.project.resources[1].capacity, (Steps{{0, 0}, {4, 2}}));
}

TEST(TableLayout, PrimaverasTablesOfLinksAndAssignmentsAreJoined) {
  const Reading read = readTable(
      "Activity ID,Activity Name,(*)Original Duration(h),Predecessors\nA-1,Dig,8,\nA-2,Pour,4,A-1\n"
      "Predecessor,Successor,Relationship Type,Lag(h)\nA-1,A-2,SS,2\n"
      "Activity ID,Resource ID,Budgeted Units / Time\nA-1,LAB,16h/d\n");
  EXPECT_EQ(read.links(), "A-1 SS A-2 +2");
  EXPECT_EQ(read.crew("A-1"), (std::map<std::string, double>{{"LAB", 2}}));
}

}  // namespace
}  // namespace crewline::test
