#include "engines/heuristic/levelling/capacity_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "bounds/quick_bound.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::heuristic {
namespace {

constexpr std::size_t kMostTrials = 8;
constexpr int kSchedulesPerStep = 8;
/// New capacities are drawn in each of the first steps after an improvement, then ever more rarely.
constexpr double kEagerSteps = 8;

}  // namespace

CapacitySearch::CapacitySearch(Search& search, const Precedence& precedence, Effort& effort,
                               Random& random)
    : search_(search),
      instance_(search.instance()),
      precedence_(precedence),
      effort_(effort),
      random_(random),
      least_(leastCapacities(instance_)),
      most_(mostCapacities(instance_)),
      units_(amountUnits(instance_)) {}

bool CapacitySearch::step() {
  if (search_.best() < cost_) followIncumbent();
  if (cost_ <= costOf(least_)) return false;

  if (std::vector<Amount> capacities = scaledDown(); costOf(capacities) < cost_) {
    const Cost before = cost_;
    open(std::move(capacities));
    if (search_.best() >= before) cut_ /= 2;
    return true;
  }
  const double eagerness = kEagerSteps / static_cast<double>(++steps_);
  if (trials_.empty() || random_.chance(std::sqrt(eagerness) / 2)) open(traded());
  if (trials_.empty() || search_.best() < cost_) return true;
  advance(**std::min_element(trials_.begin(), trials_.end(), [](const auto& a, const auto& b) {
    return claimOf(*a) < claimOf(*b);
  }));
  return true;
}

void CapacitySearch::followIncumbent() {
  incumbent_ = search_.bestSchedule().value_or(incumbent_);
  peaks_ = peaksOf(instance_, incumbent_);
  cost_ = costOf(peaks_);
  steps_ = 0;
  effort_.add(20 * instance_.taskCount());
  std::erase_if(trials_,
                [this](const auto& trial) { return costOf(trial->modes.capacities()) >= cost_; });
}

Cost CapacitySearch::costOf(const std::vector<Amount>& capacities) const {
  Cost cost = 0;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    cost += instance_.resources[resource].cost * capacities[resource];
  }
  return cost;
}

std::vector<Amount> CapacitySearch::scaledDown() const {
  std::vector<Amount> capacities = peaks_;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    if (instance_.resources[resource].cost == 0) {
      capacities[resource] = most_[resource];
    } else {
      const Amount room = (peaks_[resource] - least_[resource]) / units_[resource];
      capacities[resource] -= static_cast<Amount>(cut_ * room) * units_[resource];
    }
  }
  return capacities;
}

/// Lowers one or a few resources, and spends all but the least of the saving on others.
std::vector<Amount> CapacitySearch::traded() {
  std::vector<int> order(instance_.resourceCount());
  std::iota(order.begin(), order.end(), 0);
  random_.shuffle(order);
  std::vector<Amount> capacities = peaks_;
  std::vector<char> lowered(order.size());
  Cost spare = -1;
  const bool plainCut = steps_ <= std::ssize(order) || random_.chance(0.3);
  for (const int resource : order) {
    const Amount room = (peaks_[resource] - least_[resource]) / units_[resource];
    if (room <= 0 || instance_.resources[resource].cost == 0) continue;
    // Mostly one unit, but any number now and then.
    const auto cut = static_cast<Amount>(
        plainCut ? 1 : std::pow(room + 1.0, random_.fraction() * random_.fraction()));
    capacities[resource] -= std::min(cut, room) * units_[resource];
    spare += instance_.resources[resource].cost * std::min(cut, room) * units_[resource];
    lowered[resource] = 1;
    if (plainCut || random_.chance(0.7)) break;
  }
  random_.shuffle(order);
  for (const int resource : order) {
    const Cost cost = instance_.resources[resource].cost;
    if (lowered[resource]) continue;
    const Cost room = most_[resource] - capacities[resource];
    const Cost raise =
        cost == 0 ? room : std::min(room, spare / cost / units_[resource] * units_[resource]);
    capacities[resource] += static_cast<Amount>(raise);
    spare -= cost * raise;
  }
  return capacities;
}

void CapacitySearch::open(std::vector<Amount> capacities) {
  effort_.add(10 + instance_.resourceCount());
  for (const auto& trial : trials_) {
    if (trial->modes.capacities() == capacities) return;
  }
  auto trial = std::make_unique<Trial>(instance_, precedence_, std::move(capacities));
  effort_.add(30 * instance_.taskCount());
  if (!trial->modes.viable()) return;
  trial->population = std::make_unique<Population>(trial->modes, effort_, random_);
  trial->population->adopt(incumbent_);
  advance(*trial);
  if (trials_.size() == kMostTrials) {
    trials_.erase(
        std::max_element(trials_.begin(), trials_.end(), [](const auto& a, const auto& b) {
          return a->population->bestFitness() < b->population->bestFitness();
        }));
  }
  trials_.push_back(std::move(trial));
}

void CapacitySearch::advance(Trial& trial) {
  Population& population = *trial.population;
  const Work before = effort_.done();
  for (int made = 0;
       made < kSchedulesPerStep && !population.bestFitness().feasible() && !effort_.over();
       ++made) {
    population.step();
  }
  trial.spent += effort_.done() - before;
  if (population.bestFitness().feasible() && search_.offer(population.bestSchedule())) ++gains_;
}

/// The trial with the least goes next.
double CapacitySearch::claimOf(const Trial& trial) {
  const double distance = static_cast<double>(trial.population->bestFitness().violation) + 2;
  return static_cast<double>(trial.spent) * std::pow(distance, 1.5);
}

}  // namespace crewline::engine::heuristic
