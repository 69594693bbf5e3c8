#include <optional>

#include "engines/heuristic/levelling/capacity_search.hpp"
#include "engines/heuristic/levelling/grid_levelling.hpp"
#include "engines/heuristic/population.hpp"
#include "engines/heuristic/workers.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine {
namespace heuristic {
namespace {

class Improvement {
 public:
  Improvement(Search& search, std::uint64_t seed)
      : search_(search),
        instance_(search.instance()),
        effort_(search),
        random_(seed),
        precedence_(instance_),
        modes_(instance_, precedence_, mostCapacities(instance_)) {}

  bool run(Work slice) {
    if (!modes_.viable() || instance_.tasks.empty()) return false;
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
  [[nodiscard]] Work done() const { return effort_.done() + pricingWork_; }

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

  /// Prices do best on many tasks and capacity trials on few; the work is shared accordingly.
  bool level() {
    constexpr double kTasksForEqualShares = 100;
    population_.reset();
    const Work before = effort_.done();
    const double odds = instance_.taskCount() / kTasksForEqualShares;
    if (!priceLevelling_) priceLevelling_.emplace(search_, random_);
    if (priceLevelling_->applies() &&
        static_cast<double>(pricingWork_) < odds * static_cast<double>(trialWork_)) {
      pricingWork_ += priceLevelling_->step();
      return true;
    }
    if (!capacitySearch_) capacitySearch_.emplace(search_, precedence_, effort_, random_);
    const bool hopeful = capacitySearch_->step();
    trialWork_ += effort_.done() - before;
    return hopeful;
  }

  Search& search_;
  const Instance& instance_;
  Effort effort_;
  Random random_;
  Precedence precedence_;
  ModeTable modes_;
  Cost known_ = kNoCost;  // The best value that the population has made or been shown.
  std::optional<Population> population_;
  std::optional<CapacitySearch> capacitySearch_;
  std::optional<levelling::GridLevelling> priceLevelling_;
  Work pricingWork_ = 0;
  Work trialWork_ = 1;
};

class ImprovementWorker final : public Worker {
 public:
  ImprovementWorker(Search& search, std::uint64_t seed) : search_(search), seed_(seed) {}

  bool run(Work slice) override {
    if (!improvement_) improvement_.emplace(search_, seed_);
    return improvement_->run(slice);
  }

 private:
  Search& search_;
  std::uint64_t seed_;
  std::optional<Improvement> improvement_;
};

}  // namespace
}  // namespace heuristic

std::unique_ptr<Worker> improvementWorker(Search& search, std::uint64_t seed) {
  return std::make_unique<heuristic::ImprovementWorker>(search, seed);
}

}  // namespace crewline::engine
