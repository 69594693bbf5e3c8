#include "engines/heuristic/levelling/target_chooser.hpp"

#include <algorithm>
#include <cmath>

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

bool TargetChooser::stride(std::vector<Amount>& targets, int direction, Cost& spare) const {
  int chosen = -1;
  double least = 0;
  Amount shift = 0;
  for (int resource = 0; resource < std::ssize(crews_); ++resource) {
    const Crew& crew = crews_[resource];
    const Amount now = targets[resource];
    const auto next = static_cast<Amount>(
        std::clamp<Cost>(Cost{now} + direction * known_[resource].stride, crew.least, crew.most));
    const Cost price = crew.cost * std::abs(next - now);
    if (price == 0 || (direction > 0 && price > spare)) continue;
    const double rise =
        (strainAt(resource, next) - strainAt(resource, now)) / static_cast<double>(price);
    if (chosen >= 0 && rise >= least) continue;
    chosen = resource;
    least = rise;
    shift = next - now;
  }
  if (chosen < 0) return false;
  targets[chosen] += shift;
  spare -= crews_[chosen].cost * shift;
  return true;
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
    while (spare < 0 && stride(targets, -1, spare)) continue;
    for (std::size_t raises = 0; raises < 2 * crews_.size() && stride(targets, 1, spare);) ++raises;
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
