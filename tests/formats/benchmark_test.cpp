#include <array>

#include "formats/text/text.hpp"
#include "helpers.hpp"
#include "support/random_project.hpp"
#include "support/shared_data.hpp"

namespace crewline::formats_test {
namespace {

constexpr std::array kBenchmarkFixtures{"small.sm", "small.mm", "mmlib.mm", "small.rcp",
                                        "small.sch"};

TEST(BenchmarkFormats, MultiModeFilesMapOntoTheModel) {
  const Project expected{
      .resources = {{"R1", constant(3)},
                    {.id = "N1", .capacity = constant(12), .type = ResourceType::Nonrenewable}},
      .tasks = {{"1", {{constant(0)}}},
                {"2", {{constant(3), {{"R1", {2}}, {"N1", {7}}}}, {constant(5), {{"R1", {1}}}}}},
                {"3", {{constant(4), {{"R1", {2}}, {"N1", {6}}}}}},
                {"4", {{constant(0)}}}},
      .links = {{"1", "2"}, {"1", "3"}, {"2", "4"}, {"3", "4"}}};
  EXPECT_EQ(read(fixturePath("small.mm")), expected);
  EXPECT_EQ(read(fixturePath("mmlib.mm")), expected);
}

TEST(BenchmarkFormats, PattersonRowsMayWrap) {
  const Project project = read(fixturePath("small.rcp"));
  EXPECT_EQ(project.links, (std::vector<Link>{{"1", "2"}, {"1", "3"}, {"2", "4"}, {"3", "4"}}));
  EXPECT_EQ(project.tasks[2], (Task{"3", {{constant(4), {{"R1", {2}}}}}}));
}

TEST(BenchmarkFormats, ProgenMaxArcsJoinStartsAndCountFromZero) {
  const Project project = read(fixturePath("small.sch"));
  EXPECT_EQ(project.tasks[0].id, "0");
  EXPECT_EQ(project.links[3], (Link{"2", "1", LinkType::StartStart, -3}));
}

TEST(BenchmarkFormats, HowAFileWasSavedMakesNoDifference) {
  for (const std::string name : kBenchmarkFixtures) {
    std::string windows;
    for (const char byte : fixture(name)) windows += byte == '\n' ? "\r\n" : std::string(1, byte);
    EXPECT_EQ(parse(name, formats::encode(windows + "\r\n", {"UTF-16LE", true})),
              read(fixturePath(name)));
  }
}

TEST(BenchmarkFormats, NoCutOfAFileIsMisread) {
  for (const std::string name : kBenchmarkFixtures) {
    const std::string text = fixture(name);
    const Project whole = parse(name, text);
    for (std::size_t length = 0; length < text.size(); ++length) {
      try {
        EXPECT_EQ(parse(name, text.substr(0, length)), whole) << name << " cut to " << length;
      } catch (const InputError& error) {
        EXPECT_CONTAINS(error.what(), name + ": ");
      }
    }
  }
}

TEST(BenchmarkFormats, InconsistentFilesAreRefusedWithTheLine) {
  const auto refusal = [](const std::string& name, const std::string& old,
                          const std::string& fresh) {
    return refusalOf(name, edited(fixture(name), old, fresh));
  };
  EXPECT_EQ(refusal("small.mm", "2   3\n", "2   9\n"),
            R"(small.mm: line 19: expected a successor from 1 to 4, but found "9")");
  EXPECT_CONTAINS(refusal("small.mm", "2   3\n", "2\n"), "expected a successor, but the line ends");
  EXPECT_CONTAINS(refusal("small.mm", "2   3\n", "2 3 4\n"), "expected the end of the line");
  EXPECT_CONTAINS(refusal("small.mm", "):  4", "):  5"), "expected job");
  EXPECT_CONTAINS(refusal("small.mm", "2    7", "2.5  7"), R"(but found "2.5")");
  EXPECT_CONTAINS(refusal("small.mm", "0   D", "1   D"), "doubly constrained");
  EXPECT_CONTAINS(refusal("small.rcp", "0 0 0\n", "0 0 0 7\n"), "expected the end of the file");
  EXPECT_CONTAINS(refusal("small.rcp", "4 1\n", "4000000000 1\n"), "the number of jobs from 0 to");
  EXPECT_CONTAINS(refusal("small.sch", "[3]", "3"), R"(expected "[")");
  EXPECT_CONTAINS(refusal("small.sch", "1\t0\t0\n", "1\t1\t0\n"), "not renewable");
}

TEST(BenchmarkFormats, WhatWasReadIsWrittenBackWithoutAWarning) {
  for (const std::string name : kBenchmarkFixtures) {
    const Project project = read(fixturePath(name));
    const auto fail = [](const std::string& warning) { ADD_FAILURE() << warning; };
    EXPECT_EQ(parse(name, serialize(name, project, fail)), project) << name;
  }
}

TEST(BenchmarkFormats, WritingKeepsTheOptimum) {
  const std::map<std::string, test::Features> formats{
      {".rcp", {.noHorizon = true, .zeroDurations = true, .zeroAmounts = true}},
      {".mm", {.noHorizon = true, .modes = true, .budgets = true}},
      {".sch",
       {.linkTypes = true,
        .lags = true,
        .negativeLags = true,
        .maxLags = true,
        .releases = true,
        .deadlines = true}}};
  for (const auto& [name, features] : formats) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
      const Project project = test::randomProject(seed, features);
      const Options options{.threads = 1, .explainConflict = false};
      EXPECT_EQ(solve(parse(name, serialize(name, project)), options).objective,
                solve(project, options).objective)
          << name << " seed " << seed;
    }
  }
}

TEST(BenchmarkFormats, WritersNameWhatTheyCannotHold) {
  const auto refusal = [](const std::string& from, const std::string& to) {
    return refusalOf<UnsupportedError>([&] { serialize(to, read(fixturePath(from))); });
  };
  EXPECT_EQ(refusal("small.mm", "a.sm"),
            R"(a.sm: .sm files cannot hold several modes ("2"); .json can)");
  EXPECT_CONTAINS(refusal("small.sm", "a.rcp"), "nonrenewable resources");
  EXPECT_CONTAINS(refusal("small.sch", "a.mm"), "lags");
  EXPECT_CONTAINS(refusal("project-1.json", "a.sch"), "resource_cost");
}

TEST(BenchmarkFormats, ALostCostGetsAWarning) {
  Project project = read(fixturePath("small.rcp"));
  project.resources.at(0).cost = 5;
  std::string warning;
  serialize(".rcp", project, [&](const std::string& text) { warning = text; });
  EXPECT_CONTAINS(warning, "hold no names, dates or costs");
}

TEST(BenchmarkFormats, WritersRefuseWhatTheReadersWould) {
  Project project{.tasks = {{"a", {{constant(1'000'000'000)}}}, {"b", {{constant(1)}}}},
                  .links = {{.from = "a", .to = "b", .lag = 1}}};
  const auto refusal = [&] {
    return refusalOf<UnsupportedError>([&] { serialize(".sch", project); });
  };
  EXPECT_CONTAINS(refusal(), "over 1,000,000,000 periods");
  while (project.resources.size() <= 10'000) {
    project.resources.push_back({std::to_string(project.resources.size())});
  }
  EXPECT_CONTAINS(refusal(), "over 10,000 resources");
}

TEST(BenchmarkFormats, PublicFilesOpenAndSurviveARoundTrip) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* set : {"j30", "j60", "j90", "j120", "j10mm", "j20mm", "j30mm", "mmlib50",
                          "patterson", "rg300", "max-j30", "max-ubo100", "max-ubo1000"}) {
    const std::vector<std::string> names = test::sharedSet(set);
    for (std::size_t k = 0; k < names.size(); k += 10) {
      const std::string& name = names[k];
      const Project project = read(test::sharedFile(name));
      const std::string format = formats::inputExtensionOf(name);
      ASSERT_EQ(parse(format, serialize(format, project)), project) << name;
    }
  }
}

}  // namespace
}  // namespace crewline::formats_test
