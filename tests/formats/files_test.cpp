#include <filesystem>

#include "helpers.hpp"
#include "support/temporary_folder.hpp"

namespace crewline::formats_test {
namespace {

namespace fs = std::filesystem;

class Files : public ::testing::Test, public test::TemporaryFolder {
 protected:
  const Project project_ = read(fixturePath("small.rcp"));
};

TEST_F(Files, ExtensionsMayHaveAnyCase) {
  write(path("A.RCP"), project_);
  EXPECT_EQ(read(path("A.RCP")), project_);
}

TEST_F(Files, UnknownFormatsGetAdvice) {
  EXPECT_CONTAINS(refusalOf("plan.MPP", ""), "Save As");
  EXPECT_CONTAINS(refusalOf("plan.txt", ""), "use one of .json");
  EXPECT_CONTAINS(refusalOf("v1.2/plan", ""), "without an extension");
  EXPECT_CONTAINS(refusalOf([&] { requireWritable(path("a.sm"), project_, Content::Result); }),
                  "cannot write a schedule to a file ending in .sm");
}

TEST_F(Files, PackedFilesAreUnpackedOrRefused) {
  const std::string name = fixturePath("small.rcp.gz");
  EXPECT_EQ(read(name), project_);
  fs::copy_file(name, native("a.rcp.gz"));
  fs::resize_file(native("a.rcp.gz"), fs::file_size(name) + 512);  // As a tape's blocks pad it.
  EXPECT_EQ(read(path("a.rcp.gz")).tasks, project_.tasks);
  fs::resize_file(native("a.rcp.gz"), fs::file_size(name) - 1);
  EXPECT_CONTAINS(refusalOf([&] { read(path("a.rcp.gz")); }), "cut short");
  EXPECT_CONTAINS(refusalOf("a.rcp.gz", fixture("small.rcp")), "cannot unpack");
}

TEST_F(Files, UnreadableFilesNameTheCause) {
  EXPECT_CONTAINS(refusalOf([&] { read(path("a.json")); }), "No such file");
  fs::create_directory(native("b.json"));
  EXPECT_CONTAINS(refusalOf([&] { read(path("b.json")); }), "Is a directory");
  write(path("c.json"), project_);
  fs::resize_file(native("c.json"), formats::kLargestFile + 1);
  EXPECT_CONTAINS(refusalOf([&] { read(path("c.json")); }), "larger than the limit of 256 MiB");
}

TEST_F(Files, TheEarlyCheckLeavesNothingBehind) {
  requireWritable(path("a.json"), project_, Content::Result);
  EXPECT_EQ(fileCount(), 0);
  EXPECT_THROW(requireWritable(path("no/a.json"), project_, Content::Result), OutputError);
  fs::create_directory(native("b.json"));
  EXPECT_THROW(requireWritable(path("b.json"), project_, Content::Result), OutputError);
}

#ifndef _WIN32  // MinGW's library cannot make symbolic links.
TEST_F(Files, ReplacingKeepsLinksAndPermissions) {
  write(path("a.json"), Project{});
  fs::permissions(path("a.json"), fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("a.json", path("link.json"));
  write(path("link.json"), project_);
  EXPECT_EQ(read(path("a.json")), project_);
  EXPECT_EQ(fs::status(path("a.json")).permissions(),
            fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(fileCount(), 2);
}

TEST_F(Files, ALinkToNothingIsWrittenThrough) {
  fs::create_symlink("a.json", path("link.json"));
  write(path("link.json"), project_);
  EXPECT_EQ(read(path("a.json")), project_);
}
#endif

TEST(Overrides, AmountsAreInThePlannersUnits) {
  const Project project =
      read(fixturePath("project-1.json"),
           {.capacities = {{"schweißer", 2.3}}, .costs = {{"crane", 7}}, .ignoreCapacities = true});
  EXPECT_EQ(project.resources[0].capacity, constant(230));
  EXPECT_TRUE(project.resources[1].capacity.empty());
  EXPECT_EQ(project.resources[1].cost, 7);
  EXPECT_EQ(project.resources[2].capacity, constant(20));
}

TEST(Overrides, AFractionalCostKeepsTheProportions) {
  std::string warning;
  const Project project = read(
      fixturePath("project-1.json"),
      {.costs = {{"crane", 2.5}}, .onWarning = [&](const std::string& text) { warning = text; }});
  EXPECT_EQ(project.resources[0].cost, 80);
  EXPECT_EQ(project.resources[1].cost, 25);
  EXPECT_CONTAINS(warning, "multiplied by 10");
}

TEST(Overrides, TheyApplyBeforeValidation) {
  const std::string endless = edited(fixture("project-1.json"), "\"horizon\": 60,", "");
  EXPECT_CONTAINS(refusalOf("p.json", endless),
                  "p.json: the objective resource_cost needs a horizon");
  EXPECT_EQ(parse("p.json", endless, {.horizon = "50"}).horizon, 50);
  EXPECT_EQ(parse("p.json", endless, {.horizon = "2027-03-02"}).horizon, 48);
  EXPECT_FALSE(parse("p.json", endless, {.objective = Objective::Makespan}).horizon);
}

TEST(Overrides, Refusals) {
  const std::string text = fixture("project-1.json");
  EXPECT_CONTAINS(refusalOf("p.json", text, {.capacities = {{"crain", 1}}}),
                  "did you mean \"crane\"");
  EXPECT_CONTAINS(refusalOf("p.json", text, {.capacities = {{"crane", 1e30}}}), "must be from 0");
  EXPECT_CONTAINS(refusalOf("p.json", text, {.horizon = "2026-01-01"}),
                  "before the project's start");
  EXPECT_CONTAINS(refusalOf("p.sm", fixture("small.sm"), {.horizon = "2027-03-02"}), "with dates");
  const std::string twins =
      edited(text, "\"id\": \"crane\"", R"("id": "crane", "name": "Schweißer")");
  EXPECT_CONTAINS(refusalOf("p.json", twins, {.costs = {{"Schweißer", 1}}}), "several resources");
}

}  // namespace
}  // namespace crewline::formats_test
