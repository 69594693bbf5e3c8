#include <algorithm>
#include <functional>
#include <map>
#include <sstream>

#include "crewline/bottlenecks.hpp"
#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "crewline/tradeoff.hpp"
#include "instance/random.hpp"
#include "proof_files.hpp"

namespace crewline::test {
namespace {

using Values = std::map<std::string, Time>;

/// The arguments of a constraint, each as a list.
std::vector<std::vector<Time>> argumentsIn(const std::string& line, const Values& values) {
  std::vector<std::vector<Time>> arguments;
  std::istringstream words(line.substr(line.find('(') + 1, line.find(')') - line.find('(') - 1));
  bool inList = false;
  for (std::string word; words >> word;) {
    if (!inList) arguments.emplace_back();
    inList = (inList || word[0] == '[') && word.find(']') == std::string::npos;
    std::erase_if(word, [](char c) { return c == '[' || c == ']' || c == ','; });
    arguments.back().push_back(values.contains(word) ? values.at(word) : std::stoll(word));
  }
  return arguments;
}

/// Reads the line as the manual tells a stranger to.
bool holds(const std::string& line, const Values& values) {
  if (line.starts_with("var 0..")) {
    std::string name;
    std::istringstream(line.substr(line.find(':') + 1)) >> name;
    return values.at(name) >= 0 && values.at(name) <= std::stoll(line.substr(7));
  }
  if (!line.starts_with("constraint ")) return true;
  const auto arguments = argumentsIn(line, values);
  const auto sumOf = [&](auto term) {
    Time sum = 0;
    for (std::size_t at = 0; at < arguments[0].size(); ++at) sum += term(at);
    return sum;
  };
  if (line.starts_with("constraint int_lin_le("))
    return sumOf([&](std::size_t at) { return arguments[0][at] * arguments[1][at]; }) <=
           arguments[2][0];
  return std::ranges::all_of(arguments[0], [&](Time period) {
    return sumOf([&](std::size_t at) {
             const bool runs =
                 arguments[0][at] <= period && period < arguments[0][at] + arguments[1][at];
             return runs ? arguments[2][at] : 0;
           }) <= arguments[3][0];
  });
}

Project twoTasks() {
  return {
      .resources = {{"crew", constant(3)}},
      .tasks = {{"a", {{constant(3), {{"crew", {2}}}}}}, {"b", {{constant(4), {{"crew", {2}}}}}}}};
}

using ProofModel = ProofFiles;

TEST_F(ProofModel, AdmitsExactlyTheSchedulesThatTheVerifierDoes) {
  std::map<bool, int> verdicts;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Project project = provableProject(seed);
    const Result best = prove(project);
    const Lines model = linesOf("p.fzn");
    engine::Random random(seed);
    for (int trial = 0; trial < 20; ++trial) {
      Result moved{.status = Status::Feasible, .objective = 0};
      Values values;
      for (std::size_t at = 0; at < project.tasks.size(); ++at) {
        Time start = best.tasks.empty() ? random.between(0, 9) : best.tasks[at].start;
        if (random.chance(0.25)) start += random.between(-2, 3);
        const Time finish = start + project.tasks[at].modes[0].duration[0].value;
        moved.tasks.push_back({project.tasks[at].id, 1, start, finish});
        moved.objective = values["makespan"] = std::max(*moved.objective, finish);
        values["start_" + std::to_string(at + 1)] = start;
      }
      const auto admitted = [&] {
        return std::ranges::all_of(model,
                                   [&](const std::string& line) { return holds(line, values); });
      };
      const bool valid = check(project, moved).empty();
      ++verdicts[valid];
      ASSERT_EQ(admitted(), valid) << "seed " << seed << ", trial " << trial;
      --values["makespan"];
      ASSERT_FALSE(admitted()) << "seed " << seed << ", trial " << trial;
    }
  }
  EXPECT_GT(verdicts[true], 1000);
  EXPECT_GT(verdicts[false], 1000);
}

TEST_F(ProofModel, AnIdCannotAddARule) {
  Project project = twoTasks();
  prove(project);
  const std::size_t plain = linesOf("p.fzn").size();
  project.tasks[0].id = "a\nconstraint int_lin_le([-1], [makespan], -99);";
  prove(project);
  EXPECT_EQ(linesOf("p.fzn").size(), plain);
}

TEST_F(ProofModel, RefusalsNameTheFeatureAndWriteNothing) {
  const std::map<std::string, std::function<void(Project&)>> changes{
      {"the objective resource_cost", [](Project& p) { p.objective = Objective::ResourceCost; }},
      {"the goal lateness before",
       [](Project& p) {
         p.goals = plannerGoals(p.objective);
         p.tasks[1].due = 4;
       }},
      {R"(modes, as in task "b")", [](Project& p) { p.tasks[1].modes.push_back({constant(9)}); }},
      {"a duration that depends",
       [](Project& p) {
         p.tasks[0].modes[0].duration.push_back({5, 1});
       }},
      {"tied to one start", [](Project& p) { p.tasks[0].modes[0].onlyStart = 2; }},
      {R"(a calendar, as in task "a")", [](Project& p) { p.resources[0].calendar = "days"; }},
      {R"(a calendar, as in task "b")", [](Project& p) { p.tasks[1].modes[0].avoids = "leave"; }},
      {"a demand that changes",
       [](Project& p) {
         p.tasks[0].modes[0].demands["crew"] = {2, 0};
       }},
      {"a capacity that changes",
       [](Project& p) {
         p.resources[0].capacity.push_back({5, 4});
       }},
      {"a lag that counts",
       [](Project& p) { p.links = {{.from = "a", .to = "b", .lag = 1, .lagCalendar = "days"}}; }},
      {"a hammock",
       [](Project& p) {
         p.hammocks = {{.id = "h", .demands = {{"crew", 1}}, .finishesWith = {"b"}}};
       }},
      {"add up to over", [](Project& p) { p.tasks[0].release = 999'999'999; }}};
  for (const auto& [words, change] : changes) {
    Project project = twoTasks();
    project.horizon = 100;
    project.calendars = {{"days", {{0, 8}}, 24}, {"leave", {{2, 3}}}};
    change(project);
    try {
      prove(project);
      ADD_FAILURE() << "not refused: " << words;
    } catch (const UnsupportedError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }
  EXPECT_THROW(tradeoff(twoTasks(), {.solve = {.proof = folder_.path("p")}}), UnsupportedError);
  EXPECT_THROW(bottlenecks(twoTasks(), {.proof = folder_.path("p")}), UnsupportedError);
  EXPECT_EQ(folder_.fileCount(), 0);
}

}  // namespace
}  // namespace crewline::test
