#include "helpers.hpp"
#include "support/random_project.hpp"

namespace crewline::formats_test {
namespace {

// Files of format 1 must read, and mean the same, in every later release.

TEST(JsonFormat1, EveryProjectKeyLandsInItsField) {
  const Project expected{
      .name = "Every key",
      .objective = Objective::ResourceCost,
      .horizon = 60,
      .calendars = {{"days", {{7, 17}}, 24, {{12, 13}}, {{17, 19}}, "Day shift"}},
      .resources = {{"welders", constant(400), 8, "days", ResourceType::Renewable, "Schweißer",
                     100},
                    {"crane", {{0, 1}, {48, 2}}},
                    {.id = "budget", .capacity = constant(20), .type = ResourceType::Nonrenewable}},
      .tasks = {{.id = "done",
                 .modes = {{constant(0)}},
                 .stored = Span{-9, -5},
                 .actualStart = -8,
                 .actualFinish = -4},
                {.id = "open",
                 .modes = {{constant(3), {{"crane", {1, 0, 1}}}}},
                 .name = "Open the \"drum\"",
                 .calendar = "days",
                 .group = "drum"},
                {.id = "weld",
                 .modes = {{constant(12), {{"budget", {5}}, {"welders", {150}}}},
                           {{{0, 7}, {48, 9}}, {{"budget", {9}}, {"welders", {400}}}}},
                 .pausable = true,
                 .release = 7,
                 .deadline = 58},
                {.id = "end", .modes = {{constant(0)}}, .hidden = true}},
      .links = {{"open", "weld", LinkType::FinishStart, 1, 30, "days"},
                {"weld", "end", LinkType::FinishFinish}},
      .groups = {{"plant", "Plant"}, {"drum", "", "plant"}},
      .timeline = Timeline{1'803'859'200, 3600}};
  EXPECT_EQ(read(fixturePath("project-1.json")), expected);
  EXPECT_EQ(serialize(".json", expected), fixture("project-1.json"));
}

TEST(JsonFormat1, ResultsAndCurvesComeBackByteForByte) {
  const Project project = read(fixturePath("project-1.json"));
  const Result result = readResult(fixturePath("result-1.json"));
  EXPECT_TRUE(check(project, result).empty());
  EXPECT_EQ(serialize(".json", project, result), fixture("result-1.json"));
  const std::string infeasible = fixture("result-1-infeasible.json");
  EXPECT_EQ(serialize(".json", {}, parseResult("r", infeasible)), infeasible);
  const std::string curve = fixture("curve-1.json");
  EXPECT_EQ(serialize(".json", {}, parseTradeoff("c", curve)), curve);
}

TEST(Json, RandomProjectsSurviveARoundTrip) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const Project project = test::randomProject(seed, test::Features::mixed(seed));
    ASSERT_EQ(parse(".json", serialize(".json", project)), project) << seed;
  }
}

TEST(Json, AnyNameStaysText) {
  const Project project{.name = "\"\\\n\x01</script>"};
  EXPECT_EQ(parse(".json", serialize(".json", project)), project);
  const std::string result = serialize(".json", project, Result{.engine = "a\xFFz"});
  EXPECT_EQ(parseResult("r", result).engine, "a\uFFFDz");
}

TEST(Json, NullIsAbsentAndAWholeFractionIsWhole) {
  const Project project =
      parse(".json", R"({"horizon": null, "tasks": [{"id": "a", "modes": [{"duration": 3.0}]}]})");
  EXPECT_EQ(project, (Project{.tasks = {{"a", {{constant(3)}}}}}));
}

TEST(Json, FaultsAreRefusedWithTheirPlace) {
  const std::string good = fixture("project-1.json");
  const auto refusal = [&](const std::string& old, const std::string& fresh) {
    return refusalOf("p.json", edited(good, old, fresh));
  };
  EXPECT_EQ(refusal("\"duration\": 3", "\"duraton\": 3"),
            R"(p.json: line 22: tasks[1].modes[0].duraton (id "open"): unknown key "duraton"; )"
            R"(did you mean "duration"?)");
  EXPECT_EQ(refusal("60", "\"60\""),
            R"(p.json: line 5: horizon: expected a whole number, but found the string "60")");
  EXPECT_CONTAINS(refusal("60", "60.5"), "expected a whole number, but found 60.5");
  EXPECT_CONTAINS(refusal("60", "99999999999999999999"), "too large");
  EXPECT_CONTAINS(refusal("60", "1e999"), "line 5");
  EXPECT_CONTAINS(refusal("60", "-1"), "p.json: horizon");
  EXPECT_CONTAINS(refusal("60", "60, \"horizon\": 70"), R"(the key "horizon" is given twice)");
  EXPECT_CONTAINS(refusal("60", "60,"), "line 5, column 17: not valid JSON");
  EXPECT_CONTAINS(refusal("[7, 17]", "[7]"), "expected [begin, end], but found a list of 1");
  EXPECT_CONTAINS(refusal("400", "[]"), "an empty list");
  EXPECT_CONTAINS(refusal("\"FF\"", "\"ff\""), R"(did you mean "FF"?)");
  EXPECT_CONTAINS(refusal("\"id\": \"end\",", ""), R"(tasks[3]: the key "id" is missing)");
  EXPECT_CONTAINS(refusal("2027-03-01", "2027-02-30"), "start_date: ");
  EXPECT_CONTAINS(refusal("crewline/1", "crewline/2"), "this version does not know");
  EXPECT_CONTAINS(refusalOf("p.json", fixture("result-1.json")), "but found a result");
  EXPECT_EQ(refusalOf("p.json", "[]"), "p.json: expected an object, but found a list of 0");
  EXPECT_EQ(refusalOf("p.json", " \n"), "p.json: the file is empty");
  EXPECT_CONTAINS(refusalOf("p.json", std::string(100'000, '[')), "nested deeper");
}

TEST(Json, AnotherProgramsResultNeedsFewKeys) {
  const Result result = parseResult("r", R"({"tasks": [{"id": "a", "start": 1, "finish": 4}]})");
  EXPECT_EQ(result, (Result{.status = Status::Feasible, .tasks = {{"a", 1, 1, 4}}}));
}

TEST(Json, AResultIsRestatedOnALaterTimeline) {
  const Timeline fromEightInHalfHours{1'803'859'200 + 8 * 3600, 1800};
  const Result result = readResult(fixturePath("result-1.json"), fromEightInHalfHours);
  EXPECT_EQ(result.tasks[1], (ScheduledTask{"open", 1, 0, 4}));
  EXPECT_EQ(result.tasks[2], (ScheduledTask{"weld", 1, 6, 56}));
}

}  // namespace
}  // namespace crewline::formats_test
