#include <gtest/gtest.h>

#include "crewline/check.hpp"
#include "formats/plan/plan_files.hpp"
#include "formats/text/disk.hpp"
#include "formats/text/text.hpp"

namespace crewline::test {
namespace {

std::string primavera() {
  return formats::loadFile("tests/fuzz/seeds/primavera.xml", {}).bytes;
}

TEST(P6Xml, IsReadAsItsXerWouldBe) {
  const Solved plan("plan.xml", primavera());
  EXPECT_EQ(plan.project.name, R"(Drum "A" über 50 t)");
  EXPECT_EQ(plan.dates("A"), "03-01 08:00 .. 03-03 16:00");
  EXPECT_EQ(plan.dates("B"), "03-04 08:00 .. 03-04 16:00");
  EXPECT_EQ(plan.dates("C"), "03-04 12:00 .. 03-09 12:00");
  EXPECT_EQ(plan.task("B").group, "1");
  EXPECT_EQ(plan.project.resources.at(0).cost, 90);
  EXPECT_EQ(workOf(plan, "WATCH"), 44);
  EXPECT_EQ(plan.dates("OLD"), "not scheduled");
  EXPECT_TRUE(plan.warnings.empty());
  EXPECT_EQ(Solved("plan.xml", replaced(primavera(), ">24<", ">24,000<")).result.tasks,
            plan.result.tasks);
}

TEST(P6Xml, IsWrittenBackWithAHoldThatIsLiftedAgain) {
  Solved plan("plan.xml", primavera());
  const std::string written = plan.written(".xml");
  for (const char* text :
       {"<PrimaryConstraintType>Start On or After<", "<PrimaryConstraintDate>2027-03-04T08:00:00<",
        "<SecondaryConstraintType>Finish On or Before<", "<StartDate>2027-03-04T08:00:00<",
        "<Title>Crewline hold<", "<Id>OLD</Id>"}) {
    EXPECT_NE(written.find(text), std::string::npos) << text;
  }
  EXPECT_EQ(written.find("RemainingLateStartDate"), std::string::npos);
  Solved again("again.xml", written);
  EXPECT_EQ(again.task("B").release, 0);
  EXPECT_EQ(again.result.tasks, plan.result.tasks);
  EXPECT_TRUE(checkStoredDates(again.project).empty());
  EXPECT_EQ(again.written(".xml"), written);
  EXPECT_EQ(Solved("kept.xml", withHoldsKept(written)).task("B").release, 72);
}

TEST(P6Xml, IsTakenAsWindowsSavesIt) {
  const std::string lines = replaced(primavera(), "\n", "\r\n");
  const auto saved = [&](const char* name, const formats::Encoding& encoding) {
    return formats::encode(replaced(lines, "UTF-8", name), encoding);
  };
  const Solved plain("plan.xml", primavera());
  for (const std::string& bytes :
       {saved("UTF-8", {"UTF-8", true}), saved("UTF-16", {"UTF-16LE", true}),
        saved("windows-1252", {"WINDOWS-1252"})}) {
    Solved plan("PLAN.XML", bytes);
    EXPECT_EQ(plan.project.name, plain.project.name);
    EXPECT_EQ(Solved("again.xml", plan.written(".xml")).result.tasks, plain.result.tasks);
  }
}

TEST(P6Xml, NamesThePlaceAndCauseOfBadInput) {
  for (const auto& [old, bad, cause] : std::vector<std::array<std::string, 3>>{
           {">16</RemainingDuration>", ">x</RemainingDuration>",
            R"(Activity/RemainingDuration holds "x")"},
           {"Task Dependent", "Chore", "is no type of activity"},
           {"<ObjectId>13<", "<ObjectId>12<", "an earlier row has too"},
           {"Project>", "Plan>", "has no Project element"},
           {"</APIBusinessObjects>", "", "not well-formed"}}) {
    const std::string text = complaints("p.xml", replaced(primavera(), old, bad));
    EXPECT_NE(text.find(cause), std::string::npos) << cause << ": " << text;
  }
}

}  // namespace
}  // namespace crewline::test
