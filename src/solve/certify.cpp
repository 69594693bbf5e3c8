#include "solve/certify.hpp"

#include <algorithm>

#include "crewline/errors.hpp"
#include "engines/clause_learning/proof/campaign.hpp"
#include "engines/clause_learning/proof/drcp.hpp"
#include "engines/clause_learning/proof/flatzinc.hpp"
#include "solve/run_engine.hpp"
#include "solve/stage.hpp"
#include "system/files.hpp"

namespace crewline::engine {
namespace {

namespace proof = clause_learning::proof;

class Certifier {
 public:
  Certifier(const Project& project, const Options& options, const Stopwatch& stopwatch)
      : project_(project),
        options_(options),
        stopwatch_(stopwatch),
        workLimit_(setupOf(options).workLimit),
        model_(proof::modelOf(project)),
        modelPath_(*options.proof + ".fzn"),
        proofPath_(*options.proof + ".drcp") {
    if (system::fileNameOf(*options.proof).empty())
      throw InputError("a proof needs a name for its files, to which .fzn and .drcp are added");
    system::requireReplaceable(modelPath_);
    system::requireReplaceable(proofPath_);
  }

  Result run() {
    // The second search is the slower, and has to write its proof.
    constexpr double kEnginesShare = 1.0 / 3;
    Options first = options_;
    first.timeLimit *= kEnginesShare;
    if (first.workLimit) *first.workLimit *= kEnginesShare;
    if (options_.onProgress) {
      first.onProgress = [this](Progress progress) {
        progress.bound = 0;  // The engine's own may be more than the result will claim.
        return report(progress);
      };
    }
    return runEngine(project_, first, stopwatch_, 0, [this](Outcome& known) { certify(known); });
  }

 private:
  bool report(const Progress& progress) {
    stopped_ = !options_.onProgress(progress) || stopped_;
    return !stopped_;
  }

  void certify(Outcome& known) {
    const Cost makespan = known.schedule ? makespanOf(*known.schedule) : kNoCost;
    proof::Campaign campaign(model_, makespan, known.bound >= makespan);
    conduct(campaign, workLimit_ - known.spent);
    const proof::Proof& found = campaign.proof();
    if (std::max(found.bound, known.bound) > campaign.makespan())
      throw InternalError("the proof and the engine contradict each other");

    proof::DrcpWriter writer(model_, found);
    system::replaceFileInPieces(proofPath_, [&] { return writer.next(); });
    system::replaceFile(modelPath_, proof::flatZincOf(model_));

    const bool infeasible = campaign.makespan() == kNoCost && found.bound > model_.longest;
    known.stats = {{"proof_steps", found.neededSteps}, {"proof_conflicts", campaign.conflicts()}};
    if (infeasible && found.bound != kNoCost) known.stats["proof_horizon"] = model_.longest;
    if (known.bound != kNoCost) known.stats["engine_bound"] = static_cast<double>(known.bound);
    if (known.bound == kNoCost && !infeasible) known.stats["engine_infeasible"] = 1;
    if (campaign.schedule()) known.schedule = campaign.schedule();
    known.bound = infeasible ? kNoCost : found.bound;
    known.spent += campaign.work();
  }

  void conduct(proof::Campaign& campaign, Work allowed) {
    constexpr double kBytesPerSecond = 100e6;  // For trimming, writing and freeing the steps.
    constexpr double kReportInterval = 0.1;
    // For the model, and for the settling and the verifier afterwards.
    const double finishing =
        std::min(options_.timeLimit / 8, 0.01 + 1e-4 * static_cast<double>(model_.tasks.size()));
    Progress shown{.seconds = stopwatch_.seconds()};
    for (bool more = true; more;) {
      more = campaign.advance();
      const double now = stopwatch_.seconds();
      const double writable = (options_.timeLimit - finishing - now) * kBytesPerSecond;
      more = more && !stopped_ && campaign.work() < allowed &&
             writable > static_cast<double>(campaign.proof().textBytes);
      campaign.limitText(more ? writable : -1);

      Progress progress{.seconds = now,
                        .bound = std::min<Cost>(campaign.proof().bound, model_.longest)};
      if (campaign.makespan() != kNoCost)
        progress.objective = progress.goalValue = campaign.makespan();
      if (options_.onProgress &&
          (progress.bound != shown.bound || progress.objective != shown.objective ||
           now >= shown.seconds + kReportInterval))
        report(shown = progress);
    }
  }

  [[nodiscard]] Cost makespanOf(const Schedule& schedule) const {
    Cost makespan = 0;
    for (std::size_t task = 0; task < schedule.size(); ++task)
      makespan = std::max<Cost>(makespan, schedule[task].start + model_.tasks[task].duration);
    return makespan;
  }

  const Project& project_;
  const Options& options_;
  const Stopwatch& stopwatch_;
  Work workLimit_;
  proof::Model model_;
  std::string modelPath_;
  std::string proofPath_;
  bool stopped_ = false;
};

}  // namespace

Result runWithProof(const Project& project, const Options& options, const Stopwatch& stopwatch) {
  return Certifier(project, options, stopwatch).run();
}

}  // namespace crewline::engine
