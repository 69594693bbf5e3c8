#include "engines/preemptive/preemptive_bound.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engines/preemptive/trial.hpp"

namespace crewline::engine {
namespace preemptive {
namespace {

/// A trial's overtime tells about how much later the last finish lies that can be refuted, so the
/// dear proof is only tried there.
class PreemptiveBound final : public Worker {
 public:
  explicit PreemptiveBound(Search& search) : search_(search) {}

  bool run(Work slice) override {
    if (!finder_) finder_.emplace(search_.instance());
    for (Work done = 0; done < slice && !search_.over();) {
      const Work before = search_.spent();
      const Cost bound = search_.bound();
      ceiling_ = std::min({ceiling_, search_.best(), Cost{search_.instance().horizon} + 1});
      if (bound >= ceiling_) return false;
      const Cost finish = std::clamp(wanted_, bound, ceiling_ - 1);
      if (!trial_ || finish != finish_) begin(finish);
      if (trial_) advance();
      done += search_.spent() - before + 1;
    }
    return true;
  }

 private:
  /// In the search for one slice's set.
  static constexpr Work kLeastEffort = 1000;
  static constexpr Work kMostEffort = 20 * kWorkPerMillisecond;

  void begin(Cost finish) {
    finish_ = finish;
    effort_ = kLeastEffort;
    const std::vector<Column> seeds = trial_ ? trial_->usedColumns() : std::vector<Column>();
    trial_.reset();
    if (const auto windows = timeWindows(search_.instance(), static_cast<Time>(finish))) {
      trial_.emplace(search_, *finder_, *windows, seeds);
    } else {
      search_.raiseBound(finish + 1);
    }
  }

  void advance() {
    const Trial::Step step = trial_->step(effort_);
    const Cost hoped = std::min(ceiling_, finish_ + roundBoundUp(trial_->overtime())) - 1;
    if (step == Trial::Step::Grown) {
      effort_ = std::max(kLeastEffort, effort_ * 3 / 4);
    } else if (step == Trial::Step::Refuted) {
      search_.raiseBound(finish_ + 1);
      wanted_ = hoped;
    } else if (step == Trial::Step::Fits || effort_ == kMostEffort) {
      ceiling_ = finish_;
      wanted_ = (search_.bound() + ceiling_) / 2;
    } else if (hoped > finish_ && effort_ > kLeastEffort) {
      wanted_ = hoped;
    } else {
      effort_ = std::min(kMostEffort, 8 * effort_);
    }
  }

  Search& search_;
  std::optional<SetFinder> finder_;
  std::optional<Trial> trial_;
  Cost finish_ = 0;  // The trial's.
  Cost wanted_ = 0;
  Cost ceiling_ = kNoCost;  // The first finish that it has no hope to refute.
  Work effort_ = 0;
};

}  // namespace
}  // namespace preemptive

std::unique_ptr<Worker> preemptiveBoundWorker(Search& search) {
  // With more, the program takes many seconds and seldom passes the bound on work.
  constexpr int kMostTasks = 200;
  const Instance& instance = search.instance();
  if (instance.goal != Goal::Makespan || instance.taskCount() > kMostTasks) return nullptr;
  return std::make_unique<preemptive::PreemptiveBound>(search);
}

}  // namespace crewline::engine
