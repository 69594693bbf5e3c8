#include <gtest/gtest.h>

#include "crewline/errors.hpp"
#include "report/charts/axis.hpp"
#include "report/labels.hpp"
#include "report/markup.hpp"
#include "report/report.hpp"
#include "support/agreement.hpp"
#include "support/schedules.hpp"

namespace crewline::test {
namespace {

constexpr std::int64_t kFirstOfMarch2027 = 1'803'859'200;

#define EXPECT_SAYS(text, words) EXPECT_NE((text).find(words), std::string::npos) << (words)

Project twoLifts() {
  return {.resources = {{"crane", constant(1), 5}},
          .tasks = {simpleTask("a", 2, {{"crane", {1}}}), simpleTask("b", 4, {{"crane", {1}}})}};
}

TEST(Verdict, TellsAProofFromAGap) {
  const Project project = twoLifts();
  Result result = startingAt(project, {0, 3});
  result.bound = 6;
  const std::string page = report::html(project, result);
  EXPECT_SAYS(page, "The work finishes at period 7");
  EXPECT_SAYS(page,
              "No schedule can finish before period 6, so this one is at most 1 period (14.3%)");
  result = startingAt(project, {0, 2});
  result.status = Status::Optimal;
  EXPECT_SAYS(report::html(project, result), "It is proven that no schedule finishes earlier.");
}

TEST(Verdict, ComparesWithTheFilesDates) {
  Project project = twoLifts();
  project.timeline = {kFirstOfMarch2027, 3600};
  project.tasks[0].stored = {0, 2};
  project.tasks[1].stored = {0, 4};
  const Result result = startingAt(project, {0, 2});
  const std::string page = report::html(project, result);
  EXPECT_SAYS(page, "The work finishes on Mon 1 Mar 2027 06:00");
  EXPECT_SAYS(page, "It finishes 2 h later than on the file’s own dates.");
  EXPECT_SAYS(page, "had 1 overload of 1 resource; this schedule has none.");
  project.objective = Objective::ResourceCost;
  project.horizon = 6;
  EXPECT_SAYS(report::html(project, result), "It costs 5 less than on the file’s own dates.");
}

TEST(Verdict, SaysWhatSetsTheBoundAndWhatAPriorityRuleGives) {
  const Project project = twoLifts();
  Result result = startingAt(project, {0, 2});
  result.ruleMakespan = 9;
  result.boundCause = Rule{"resource", {"crane"}, "The <crane> sets it."};
  const std::string page = report::html(project, result);
  EXPECT_SAYS(page, "It finishes 3 periods earlier than with levelling by a priority rule");
  EXPECT_SAYS(page, "The &lt;crane&gt; sets it.");
}

TEST(Verdict, CountsCostsAsThePlannerDoes) {
  Project project = twoLifts();
  project.objective = Objective::ResourceCost;
  project.horizon = 6;
  project.resources[0].scale = 2;
  Result result = startingAt(project, {0, 2});
  EXPECT_SAYS(report::html(project, result), "The crews cost 2.50,");
  EXPECT_SAYS(report::html(project, result), R"("cost":"2.50")");
  result.objective = 5;
  const Tradeoff curve{.points = {{6, 6, result}}, .downtimeCost = 4, .cheapest = 0};
  EXPECT_SAYS(report::svg(project, curve), "cost 14.50 together, with downtime at 2 for");
  project.resources.push_back({"whole"});
  EXPECT_SAYS(report::html(project, result), "The crews cost 5,");
  EXPECT_SAYS(report::html(project, result), "one unit of “crane” counts 2 times");
}

TEST(Verdict, DoubtsStoredDatesThatBeatTheBound) {
  Project project{.tasks = {simpleTask("a", 5)}};
  project.tasks[0].stored = {0, 2};
  Result result = startingAt(project, {0});
  result.bound = 5;
  EXPECT_SAYS(report::html(project, result), "so they break another rule");
}

TEST(Verdict, ClaimsNothingWithoutASchedule) {
  const std::string unknown = report::html(twoLifts(), Result{.bound = 4});
  EXPECT_SAYS(unknown, "One may exist");
  EXPECT_SAYS(unknown, "No schedule can finish before period 4.");
  const Result infeasible{.status = Status::Infeasible,
                          .conflict = Conflict{{{"deadline", {"a"}, "A <b> rule."}}}};
  for (const std::string& text :
       {report::html(twoLifts(), infeasible), report::svg(twoLifts(), infeasible)}) {
    EXPECT_SAYS(text, "No schedule can keep all");
    EXPECT_SAYS(text, "A &lt;b&gt; rule.");
  }
  EXPECT_SAYS(report::html(Project{}, Result{.status = Status::Optimal}),
              "The project has no tasks");
  EXPECT_SAYS(report::svg(twoLifts(), Tradeoff{.status = Status::Infeasible}),
              "No horizon in the range");
}

TEST(Verdict, NamesTheCheapestHorizon) {
  const Tradeoff curve{
      .points =
          {{4, 5, {.status = Status::Optimal, .objective = 10, .bound = 10}},
           {6,
            9,
            {.status = Status::Feasible, .objective = 5, .bound = 3, .peaks = {{"crane", 1}}}}},
      .downtimeCost = 1.25,
      .cheapest = 1,
      .status = Status::Feasible};
  const std::string page = report::html(twoLifts(), curve);
  EXPECT_SAYS(page, "The cheapest horizon found is period 6");
  EXPECT_SAYS(page, "not wholly proven");
  EXPECT_SAYS(page, R"(<tr class="cheapest"><td>period 6</td><td>period 9</td><td>5</td><td>3</td>)"
                    "<td>Best found</td><td>12.50</td>");
  EXPECT_SAYS(report::svg(twoLifts(), curve), "Cheapest: period 6");
}

TEST(Report, ListsAssumptionsWhateverTheAnswer) {
  Project project = twoLifts();
  const Result result = startingAt(project, {0, 2});
  EXPECT_EQ(report::html(project, result).find("id=\"caveat\""), std::string::npos);
  project.reading = {.warnings = {"took <b> as a day"}, .columns = "A holds ids"};
  for (const std::string& page : {report::html(project, result), report::html(project, Result{}),
                                  report::html(project, Tradeoff{})}) {
    EXPECT_SAYS(page, R"(href="#assumptions">with 2 assumptions or warnings</a>)");
    EXPECT_SAYS(page, "<li>A holds ids</li>\n<li>took &lt;b&gt; as a day</li>");
  }
  EXPECT_SAYS(report::svg(project, result), "with 2 assumptions or warnings");
}

TEST(Report, RefusesAScheduleThatBreaksARule) {
  EXPECT_THROW(report::html(twoLifts(), startingAt(twoLifts(), {0, 1})), InputError);
  EXPECT_THROW(report::svg(twoLifts(), startingAt(twoLifts(), {0})), InputError);
}

TEST(Report, DrawsAnyProjectWithFiniteCoordinates) {
  forEachSeed(200, [](std::uint64_t seed) {
    std::optional<Solved> solved = randomSchedule(seed);
    if (!solved) return;
    if (seed % 2 == 0) solved->project.timeline = {kFirstOfMarch2027, std::int64_t{1} << seed % 25};
    const std::string chart = report::svg(solved->project, solved->result);
    EXPECT_EQ(chart.find("nan"), std::string::npos);
    EXPECT_EQ(chart.find("inf"), std::string::npos);
    EXPECT_SAYS(report::html(solved->project, solved->result), R"("rows":[{)");
  });
}

TEST(Labels, NameDatesAndLengths) {
  const Project hourly{.timeline = Timeline{kFirstOfMarch2027, 3600}};
  const Project daily{.timeline = Timeline{kFirstOfMarch2027, 86'400}};
  EXPECT_EQ(report::startLabel(hourly, -1), "Sun 28 Feb 2027 23:00");
  EXPECT_EQ(report::startLabel(daily, 5), "Sat 6 Mar 2027");
  EXPECT_EQ(report::finishLabel(daily, 5), "Fri 5 Mar 2027");
  EXPECT_EQ(report::elapsedLabel(hourly, 52), "2 d 4 h");
  EXPECT_EQ(report::numberLabel(-123'456), "-123,456");
  EXPECT_EQ(report::amountLabel({.scale = 100}, 123'450), "1,234.5");
}

TEST(Labels, PutTicksOnRoundDates) {
  const Project daily{.timeline = Timeline{kFirstOfMarch2027, 86'400}};
  const auto labels = [&](double days) {
    std::string joined;
    for (const report::Tick& tick : report::timeTicks(daily, {-1, days, 0, 250}))
      joined += tick.label + ';';
    return joined;
  };
  EXPECT_EQ(labels(20), "1 Mar;8 Mar;15 Mar;");
  EXPECT_EQ(labels(90), "Mar 2027;Apr 2027;May 2027;");
  EXPECT_EQ(labels(5000), "Jan 2030;Jan 2035;Jan 2040;");
}

TEST(Markup, KeepsTextAsText) {
  EXPECT_EQ(report::escaped(R"(<a b="c">]]>&é😀)"), "&lt;a b=&quot;c&quot;&gt;]]&gt;&amp;é😀");
  EXPECT_EQ(report::escaped("\x01|\xE9|\xC0\xBC|\xED\xA0\x80|\xC3"), "�|�|��|���|�");
  EXPECT_EQ(report::shortened("ééé", 3), "ééé");
  EXPECT_EQ(report::shortened("éééé", 3), "éé…");
}

}  // namespace
}  // namespace crewline::test
