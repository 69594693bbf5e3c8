#include <algorithm>
#include <optional>
#include <utility>

#include "engines/heuristic/levelling/capacity_search.hpp"
#include "engines/heuristic/levelling/grid_levelling.hpp"
#include "engines/heuristic/population.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine {

struct ImprovementTeam::Shared {
  explicit Shared(Search& served) : search(served) {}

  Search& search;
  heuristic::Population::Harbour harbour;
};

namespace heuristic {
namespace {

class Improvement {
 public:
  Improvement(Search& search, Population::Harbour& harbour, std::uint64_t seed)
      : search_(search),
        harbour_(harbour),
        instance_(search.instance()),
        effort_(search),
        random_(seed),
        precedence_(instance_),
        modes_(instance_, precedence_, mostCapacities(instance_)) {}

  bool run(Work slice) {
    if (!modes_.viable() || instance_.tasks.empty()) return false;
    if (population_ && instance_.goal != Goal::ResourceCost) pace(*population_);
    for (const Work end = done() + slice; done() < end && !search_.over();) {
      if (instance_.goal != Goal::ResourceCost || search_.best() == kNoCost) {
        shorten();
      } else if (!level()) {
        return false;
      }
    }
    return true;
  }

 private:
  /// Counts at one moment, to measure the recent pace by.
  struct Mark {
    double progress = 0;
    std::int64_t made = 0;
    Work done = 0;
    Work spent = 0;
  };

  [[nodiscard]] Work done() const { return effort_.done() + pricingWork_; }

  /// One long round does about as well as ever longer ones in three times the work. So once the
  /// early rounds have given a good schedule, one takes the rest of the search. Not so where the
  /// population gets little of the work: that search is after a proof, and needs its gains early.
  void pace(Population& population) {
    constexpr double kMarkInterval = 0.04;
    constexpr double kLastRoundEnds = 0.96;
    constexpr double kLatestBeginning = 0.6;
    constexpr double kLeastThreads = 0.25;
    const double progress = search_.progress();
    if (lastRoundBegan_) {
      population.pace((kLastRoundEnds - progress) / (kLastRoundEnds - *lastRoundBegan_));
      return;
    }
    if (progress < mark_.progress + kMarkInterval || progress > kLatestBeginning) return;
    const Mark last = std::exchange(mark_, {progress, population.made(), done(), search_.spent()});
    const auto threads = static_cast<double>((mark_.done - last.done) * search_.setup().threads) /
                         static_cast<double>(mark_.spent - last.spent + 1);
    if (!population.seasoned() || last.progress == 0 || threads < kLeastThreads) return;
    lastRoundBegan_ = progress;
    const double rate = static_cast<double>(mark_.made - last.made) / (progress - last.progress);
    population.beginLastRound(rate * (kLastRoundEnds - progress), harbour_);
  }

  void shorten() {
    if (!population_) population_.emplace(modes_, effort_, random_);
    std::optional<Schedule> incumbent;
    if (search_.best() < known_) incumbent = search_.bestSchedule();
    if (incumbent) known_ = objectiveOf(instance_, *incumbent);
    const bool improved = incumbent ? population_->adopt(*incumbent) : population_->step();
    const Fitness best = population_->bestFitness();
    if (improved && best.feasible() && search_.offer(population_->bestSchedule())) {
      known_ = instance_.goal == Goal::Deviation ? best.deviation : best.makespan;
    }
  }

  /// Prices do best on many tasks and capacity trials on few, so the work is shared accordingly.
  /// A coarse grid or several resources to a task can spoil the prices, so each gain by trials
  /// shifts the work to them, and each gain by prices shifts it back.
  bool level() {
    constexpr double kTasksForEqualShares = 100;
    constexpr double kLeastOdds = 0.3;
    population_.reset();
    if (!priceLevelling_) priceLevelling_.emplace(search_, random_);
    const double size = instance_.taskCount() / kTasksForEqualShares;
    const double mostOdds = size * std::min(4.0, size * size);
    odds_ = std::clamp(odds_, std::min(kLeastOdds, mostOdds), mostOdds);
    if (priceLevelling_->applies() && pricingLead_ < 0) {
      const int gains = priceLevelling_->gains();
      const Work work = priceLevelling_->step();
      pricingWork_ += work;
      pricingLead_ += static_cast<double>(work) / odds_;
      if (priceLevelling_->gains() > gains) odds_ *= 4;
      return true;
    }
    const Work before = effort_.done();
    if (!capacitySearch_) capacitySearch_.emplace(search_, precedence_, effort_, random_);
    const int gains = capacitySearch_->gains();
    const bool hopeful = capacitySearch_->step();
    pricingLead_ -= static_cast<double>(effort_.done() - before);
    if (capacitySearch_->gains() > gains) odds_ /= 2;
    return hopeful;
  }

  Search& search_;
  Population::Harbour& harbour_;
  const Instance& instance_;
  Effort effort_;
  Random random_;
  Precedence precedence_;
  ModeTable modes_;
  Cost known_ = kNoCost;  // The best value that the population has made or been shown.
  std::optional<Population> population_;
  Mark mark_;
  std::optional<double> lastRoundBegan_;
  std::optional<CapacitySearch> capacitySearch_;
  std::optional<levelling::GridLevelling> priceLevelling_;
  Work pricingWork_ = 0;
  double odds_ = 1e9;        // Of work on prices to work on trials.
  double pricingLead_ = -1;  // Over its share, in the trials' work.
};

class ImprovementWorker final : public Worker {
 public:
  ImprovementWorker(std::shared_ptr<ImprovementTeam::Shared> team, std::uint64_t seed)
      : team_(std::move(team)), seed_(seed) {}

  bool run(Work slice) override {
    if (!improvement_) improvement_.emplace(team_->search, team_->harbour, seed_);
    return improvement_->run(slice);
  }

 private:
  std::shared_ptr<ImprovementTeam::Shared> team_;
  std::uint64_t seed_;
  std::optional<Improvement> improvement_;
};

}  // namespace
}  // namespace heuristic

std::unique_ptr<Worker> improvementWorker(Search& search, std::uint64_t seed) {
  return ImprovementTeam(search).worker(seed);
}

ImprovementTeam::ImprovementTeam(Search& search) : shared_(std::make_shared<Shared>(search)) {}

std::unique_ptr<Worker> ImprovementTeam::worker(std::uint64_t seed) const {
  return std::make_unique<heuristic::ImprovementWorker>(shared_, seed);
}

}  // namespace crewline::engine
