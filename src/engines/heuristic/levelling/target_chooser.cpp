#include "engines/heuristic/levelling/target_chooser.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace crewline::engine::heuristic::levelling {
namespace {

/// The logarithm of the overload falls by this for each grain of margin.
constexpr double kRelief = 4;
constexpr double kMemory = 0.8;
/// The weights of what the margin leads one to expect, beside a resource's attempts and beside
/// those at one target.
constexpr double kDoubt = 0.6;
constexpr double kMarginWeight = 0.8;
constexpr double kLuck = 0.33;
constexpr double kStridesPerGrain = 8;
constexpr int kDescents = 8;

}  // namespace

void TargetChooser::Record::add(double strain, double expectation) {
  seen = kMemory * seen + strain;
  expected = kMemory * expected + expectation;
}

TargetChooser::TargetChooser(const std::vector<Crew>& crews, Random& random)
    : crews_(crews), random_(random), known_(crews.size()) {
  for (std::size_t resource = 0; resource < crews.size(); ++resource) {
    const Crew& crew = crews[resource];
    known_[resource].stride =
        crew.unit * std::max(1, static_cast<Amount>(crew.grain / crew.unit / kStridesPerGrain));
  }
}

void TargetChooser::setLevels(const std::vector<double>& levels) {
  for (std::size_t resource = 0; resource < levels.size(); ++resource) {
    known_[resource].level = levels[resource];
  }
}

double TargetChooser::levelCost() const {
  double cost = 0;
  for (std::size_t resource = 0; resource < crews_.size(); ++resource) {
    cost += static_cast<double>(crews_[resource].cost) * known_[resource].level;
  }
  return cost;
}

double TargetChooser::byMargin(int resource, Amount target) const {
  const double margin = (target - known_[resource].level) / crews_[resource].grain;
  return std::exp(std::clamp(-kRelief * margin, -100.0, 100.0));
}

double TargetChooser::strainAt(int resource, Amount target) const {
  const Knowledge& known = known_[resource];
  const double usual = byMargin(resource, target) * known.overall.factor(kDoubt);
  const auto record = known.byTarget.find(target);
  if (record == known.byTarget.end()) return known.luck * usual;
  const auto [seen, attempts] = record->second;
  return known.luck * (seen + kMarginWeight * usual) / (attempts + kMarginWeight);
}

void TargetChooser::learn(const std::vector<Amount>& targets, const std::vector<double>& strains) {
  double seen = 0;
  double expected = 0;
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    seen += strains[resource];
    expected += byMargin(resource, targets[resource]);
  }
  all_.add(seen, expected);
  if (all_.seen == 0) return;
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    const double strain = strains[resource] / all_.factor(0);
    known_[resource].overall.add(strain, byMargin(resource, targets[resource]));
    known_[resource].byTarget[targets[resource]].add(strain, 1);
  }
}

void TargetChooser::stride(std::vector<Amount>& targets, int direction, Cost& spare) const {
  const auto nextOf = [&](int resource) {
    const Cost next = Cost{targets[resource]} + direction * known_[resource].stride;
    return static_cast<Amount>(
        std::clamp<Cost>(next, crews_[resource].least, crews_[resource].most));
  };
  const auto priceOf = [&](int resource) {
    return crews_[resource].cost * (nextOf(resource) - targets[resource]);
  };
  using Offer = std::pair<double, int>;  // The strain that a stride adds, for its price.
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  const auto offer = [&](int resource) {
    if (priceOf(resource) == 0) return;
    const double rise =
        strainAt(resource, nextOf(resource)) - strainAt(resource, targets[resource]);
    offers.emplace(rise / static_cast<double>(std::abs(priceOf(resource))), resource);
  };
  for (int resource = 0; resource < std::ssize(crews_); ++resource) offer(resource);
  // Cheap resources could take any number of raises, for ever less relief.
  for (auto raises = 2 * std::ssize(crews_);
       !offers.empty() && (direction < 0 ? spare < 0 : raises > 0);) {
    const int resource = offers.top().second;
    offers.pop();
    if (direction > 0 && priceOf(resource) > spare) continue;
    spare -= priceOf(resource);
    targets[resource] = nextOf(resource);
    --raises;
    offer(resource);
  }
}

// Each descent starts from an equal margin for all, with noise, and strides down to the allowance.
std::vector<Amount> TargetChooser::choose(Cost allowance) {
  double grainCost = 1e-9;
  for (std::size_t resource = 0; resource < crews_.size(); ++resource) {
    known_[resource].luck = std::exp(kLuck * (2 * random_.fraction() - 1));
    grainCost += static_cast<double>(crews_[resource].cost) * crews_[resource].grain;
  }
  const double margin = (static_cast<double>(allowance) - levelCost()) / grainCost;
  std::vector<Amount> best;
  double leastStrain = 0;
  for (int descent = 0; descent < kDescents; ++descent) {
    std::vector<Amount> targets;
    targets.reserve(crews_.size());
    Cost spare = allowance;
    for (std::size_t resource = 0; resource < crews_.size(); ++resource) {
      const Crew& crew = crews_[resource];
      const double wanted = known_[resource].level + (margin + random_.fraction()) * crew.grain;
      const double whole = std::round(wanted / known_[resource].stride) * known_[resource].stride;
      targets.push_back(
          crew.cost == 0 ? crew.most
                         : static_cast<Amount>(std::clamp<double>(whole, crew.least, crew.most)));
      spare -= crew.cost * targets.back();
    }
    stride(targets, -1, spare);
    stride(targets, 1, spare);
    double strain = 0;
    for (int resource = 0; resource < std::ssize(crews_); ++resource) {
      strain += strainAt(resource, targets[resource]);
    }
    if (descent > 0 && strain >= leastStrain) continue;
    leastStrain = strain;
    best = std::move(targets);
  }
  return best;
}

}  // namespace crewline::engine::heuristic::levelling
