#include <algorithm>
#include <cstdlib>
#include <map>

#include "crewline/generate.hpp"
#include "engines/clause_learning/proof/campaign.hpp"
#include "engines/clause_learning/proof/drcp.hpp"
#include "engines/clause_learning/proof/flatzinc.hpp"
#include "instance/random.hpp"
#include "proof_files.hpp"
#include "support/oracle.hpp"
#include "system/files.hpp"

namespace crewline::test {
namespace {

class Checker : public ProofFiles {
 protected:
  void SetUp() override {
    // Wine's shell reports success for a program that it cannot find.
    const auto isUsage = [](const std::string& line) { return line.starts_with("Usage:"); };
    if (!succeeds("--help") || std::ranges::none_of(linesOf("log"), isUsage))
      GTEST_SKIP() << "pumpkin-checker is not on the PATH; see docs/proofs.md";
  }

  bool succeeds(const std::string& arguments) {
    const std::string command = "pumpkin-checker " + arguments + " >" + quoted("log") + " 2>&1";
    return std::system(command.c_str()) == 0;
  }
  std::string quoted(const std::string& name) { return '"' + folder_.path(name) + '"'; }

  testing::AssertionResult accepts(const std::string& proof = "p.drcp") {
    if (succeeds(quoted("p.fzn") + ' ' + quoted(proof))) return testing::AssertionSuccess();
    return testing::AssertionFailure() << testing::PrintToString(linesOf("log"));
  }
  bool acceptsLines(const Lines& proof) {
    std::string text;
    for (const std::string& line : proof) text += line + '\n';
    std::ofstream(folder_.native("edited.drcp"), std::ios::binary) << text;
    return accepts("edited.drcp");
  }

  /// What the last lines claim: a bound on the makespan, or nothing for UNSAT.
  std::optional<Time> conclusion() {
    const Lines proof = linesOf("p.drcp");
    if (proof.back() == "c UNSAT") return std::nullopt;
    const std::string lead = "a " + proof.back().substr(2) + " [makespan >= ";
    EXPECT_TRUE(proof.end()[-2].starts_with(lead));
    return std::stoll(proof.end()[-2].substr(lead.size()));
  }

  /// Tasks that no link orders, so that a proof needs many conflicts.
  static Project packing(int tasks, std::uint64_t seed) {
    engine::Random random(seed);
    Project project{.resources = {{"a", constant(10)}, {"b", constant(10)}}};
    for (int task = 0; task < tasks; ++task) {
      Mode mode{constant(random.between(1, 9))};
      for (const char* id : {"a", "b"}) mode.demands[id] = {random.between(2, 6)};
      project.tasks.push_back({std::to_string(task), {mode}});
    }
    return project;
  }
};

TEST_F(Checker, AcceptsTheOptimumOrInfeasibilityOfSeededProjects) {
  std::map<std::string, int> endings;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Project project = provableProject(seed);
    const std::optional<Optimum> optimum = enumerate(project);
    const Result result = prove(project);
    ASSERT_TRUE(accepts());
    ASSERT_EQ(result.status, optimum ? Status::Optimal : Status::Infeasible);
    if (optimum) {
      EXPECT_EQ(conclusion(), optimum->objective);
      EXPECT_EQ(result.bound, optimum->objective);
      ++endings["optimum"];
    } else if (conclusion()) {
      EXPECT_GT(project.horizon.value_or(1'000'000), 100 * result.stats.at("proof_horizon"));
      EXPECT_EQ(conclusion(), result.stats.at("proof_horizon") + 1);
      ++endings["serial length"];
    } else {
      ++endings["UNSAT"];
    }
  }
  for (const char* ending : {"optimum", "serial length", "UNSAT"})
    EXPECT_GE(endings[ending], 5) << ending;
}

TEST_F(Checker, AcceptsAProofThatFindsItsOwnSchedules) {
  namespace proof = engine::clause_learning::proof;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const Project project = seed % 10 == 0 ? packing(8, seed) : provableProject(seed);
    const proof::Model model = proof::modelOf(project);
    proof::Campaign campaign(model, engine::kNoCost, false);
    while (campaign.advance()) {
    }
    proof::DrcpWriter writer(model, campaign.proof());
    system::replaceFileInPieces(folder_.path("p.drcp"), [&] { return writer.next(); });
    system::replaceFile(folder_.path("p.fzn"), proof::flatZincOf(model));
    ASSERT_TRUE(accepts());
    const std::optional<Amount> optimum =
        solve(project, {.threads = 1, .explainConflict = false}).objective;
    EXPECT_EQ(campaign.makespan(), optimum.value_or(engine::kNoCost));
    if (optimum) {
      EXPECT_EQ(conclusion(), optimum);
    }
  }
}

// Either takes a resource from the dense timetable to the sparse one.
TEST_F(Checker, AcceptsLongTimesAndLargeAmounts) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Project project = generate("rcpsp", seed, {{"tasks", "16"}, {"resources", "10"}});
    const Amount plain = *prove(project).objective;
    ASSERT_TRUE(accepts());
    if (seed % 2 == 0) multiplyAmounts(project, 700);
    const Time wait = seed % 2 == 0 ? 0 : 500'000'000;
    for (Task& task : project.tasks) task.release = wait;
    EXPECT_EQ(prove(project).status, Status::Optimal);
    ASSERT_TRUE(accepts());
    EXPECT_EQ(conclusion(), plain + wait);
  }
}

TEST_F(Checker, AcceptsTheBoundReachedAtTheLimit) {
  const Project project = packing(20, 1);
  std::vector<Amount> bounds;
  for (const double work : {0.0, 0.5}) {
    const Result result = prove(project, {.threads = 1, .workLimit = work});
    ASSERT_TRUE(accepts());
    EXPECT_NE(result.status, Status::Optimal);
    EXPECT_EQ(conclusion(), result.bound);
    bounds.push_back(*result.bound);
  }
  EXPECT_LT(bounds[0], bounds[1]);
}

TEST_F(Checker, AcceptsAProofThatOutlastsReductionsOfTheClauses) {
  const Result result = prove(packing(13, 2));
  ASSERT_GT(result.stats.at("proof_steps"), 8000);
  EXPECT_LT(result.stats.at("proof_steps"), result.stats.at("proof_conflicts"));
  EXPECT_TRUE(accepts());
  EXPECT_EQ(conclusion(), result.objective);
}

TEST_F(Checker, AcceptsTheProofOfAStoppedSearch) {
  const Result result =
      prove(packing(40, 1), {.onProgress = [](const Progress& now) { return !now.objective; }});
  EXPECT_EQ(result.status, Status::Feasible);
  EXPECT_FALSE(result.goals[0].proven);
  EXPECT_TRUE(accepts());
  EXPECT_EQ(conclusion(), result.bound);
}

TEST_F(Checker, AcceptsPinsAndLaterGoals) {
  Project project = packing(6, 3);
  project.goals = plannerGoals(project.objective);
  Options options{.threads = 1, .startFrom = solve(project).tasks, .pinned = {project.tasks[1].id}};
  options.startFrom[1].start = 100;
  EXPECT_EQ(prove(project, options).status, Status::Optimal);
  EXPECT_TRUE(accepts());
  EXPECT_EQ(conclusion(), 100 + project.tasks[1].modes[0].duration[0].value);
}

// This also shows that no step is written that the conclusion does not cite.
TEST_F(Checker, RejectsAProofWithoutAnyOneOfItsSteps) {
  ASSERT_GT(prove(packing(5, 1)).stats.at("proof_conflicts"), 1);
  const Lines proof = linesOf("p.drcp");
  ASSERT_TRUE(acceptsLines(proof));
  for (std::size_t at = 0; at < proof.size(); ++at) {
    if (proof[at].starts_with("a ")) continue;
    Lines shorter = proof;
    shorter.erase(shorter.begin() + at);
    EXPECT_FALSE(acceptsLines(shorter)) << proof[at];
  }
}

TEST_F(Checker, RejectsARaisedBound) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    SCOPED_TRACE(seed);
    const Amount optimum = *prove(packing(6, seed)).objective;
    Lines proof = linesOf("p.drcp");
    ASSERT_TRUE(acceptsLines(proof));
    const auto raise = [](std::string& atom, Amount bound) {
      atom.replace(atom.rfind(' ') + 1, std::string::npos, std::to_string(bound + 1) + ']');
    };
    raise(proof.end()[-2], optimum);
    EXPECT_FALSE(acceptsLines(proof));
    // Nor does it help to raise the assumption to match.
    ASSERT_EQ(proof[0], "a 1 [makespan <= " + std::to_string(optimum - 1) + ']');
    raise(proof[0], optimum - 1);
    EXPECT_FALSE(acceptsLines(proof));
  }
}

}  // namespace
}  // namespace crewline::test
