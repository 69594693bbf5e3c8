#include "engines/heuristic/levelling/price_levelling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crewline::engine::heuristic::levelling {
namespace {

// A sweep moves as many tasks as there are.
constexpr double kSmoothingSweeps = 50;
constexpr double kPackingSweeps = 60;
constexpr double kPatienceGrowth = 1.1;
constexpr int kFailuresBeforeStartingOver = 8;
constexpr int kMovesPerReviewAndResource = 30;
/// Most moves stay within a tenth of the horizon, which is several times quicker.
constexpr double kFarMoveChance = 0.25;
constexpr int kNearReachDivisor = 10;
constexpr int kSweepsOfFarMoves = 5;
/// A path that overloads nothing moves only to save, so it gets fewer turns.
constexpr double kIdleMoveChance = 0.3;

}  // namespace

PriceLevelling::PriceLevelling(Search& search, const ModeTable& modes, Effort& effort,
                               Random& random)
    : search_(search),
      instance_(search.instance()),
      effort_(effort),
      random_(random),
      grid_(instance_),
      mover_(modes, grid_, effort, random),
      crews_(crewsOf(instance_, grid_)) {
  startOver();
}

void PriceLevelling::startOver() {
  if (const auto best = search_.bestSchedule()) mover_.start(*best);
  packing_.reset();
  smoothing_.emplace(crews_, grid_, mover_);
  failures_ = 0;
  ambition_ = 0.5;
  allow(kSmoothingSweeps);
}

void PriceLevelling::allow(double sweeps) {
  giveUpAt_ = moved_ + static_cast<std::int64_t>(sweeps * patience_ * instance_.taskCount());
}

void PriceLevelling::step() {
  if (moved_ >= nextReview_) review();
  const std::vector<TreeNode>& path = mover_.nextPath();
  bool worthwhile = !packing_ || random_.chance(kIdleMoveChance);
  for (auto node = path.begin(); packing_ && !worthwhile && node != path.end(); ++node) {
    grid_.forEachCell(node->task, mover_.schedule()[node->task], [&](int cell, Amount) {
      worthwhile = worthwhile || packing_->overloaded(cell);
    });
  }
  if (!worthwhile) return;
  const bool far =
      moved_ < kSweepsOfFarMoves * instance_.taskCount() || random_.chance(kFarMoveChance);
  const Time reach = far ? instance_.horizon : instance_.horizon / kNearReachDivisor + 1;
  if (packing_) mover_.movePath(*packing_, reach);
  if (smoothing_) mover_.movePath(*smoothing_, reach);
  moved_ += std::ssize(path);
}

void PriceLevelling::review() {
  nextReview_ = moved_ + std::min(kMovesPerReviewAndResource * instance_.resourceCount(),
                                  instance_.taskCount());
  effort_.add(grid_.cellCount() / 2 + 1);
  offerIfBetter();
  if (smoothing_) {
    smoothing_->review();
    if (moved_ < giveUpAt_) return;
    levels_ = smoothing_->levels();
    packing_.emplace(crews_, grid_, mover_, smoothing_->prices());
    smoothing_.reset();
    chooseTargets();
  } else if (packing_) {
    packing_->review();
    if (search_.best() <= targetCost_) {
      failures_ = 0;
      chooseTargets();
    } else if (moved_ >= giveUpAt_) {
      learnFromFailure();
      if (++failures_ == kFailuresBeforeStartingOver) return startOver();
      chooseTargets();
    }
  }
}

void PriceLevelling::offerIfBetter() {
  // An offer costs a good part of a sweep, so the many early gains are not all reported.
  if (smoothing_ && moved_ < nextOffer_) return;
  Cost cost = 0;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    Amount peak = 0;
    for (const Time period : grid_.openPeriods(resource)) {
      const int cell = grid_.cell(resource, period);
      if (mover_.loads()[cell] > grid_.capacity(cell)) return;
      peak = std::max(peak, mover_.loads()[cell]);
    }
    cost += crews_[resource].cost * peak;
  }
  if (cost >= search_.best()) return;
  search_.offer(mover_.schedule());
  effort_.add(30 * instance_.taskCount());
  nextOffer_ = moved_ + instance_.taskCount();
}

/// Gives every resource the same margin over its level, in grains, within an allowance below the
/// best cost; then rounds up where the remainders are largest.
void PriceLevelling::chooseTargets() {
  double levelCost = 0;
  double grainCost = 0;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    levelCost += static_cast<double>(crews_[resource].cost) * levels_[resource];
    grainCost += static_cast<double>(crews_[resource].cost) * crews_[resource].grain;
  }
  const Cost best = search_.best();
  const double gap = static_cast<double>(best) - levelCost;
  const Cost allowance = best - static_cast<Cost>(std::max(1.0, ambition_ * gap));
  const double margin = (static_cast<double>(allowance) - levelCost) / std::max(1.0, grainCost);

  std::vector<Amount> targets;
  targets.reserve(crews_.size());
  std::vector<std::pair<double, int>> neediest;
  targetCost_ = 0;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    const Crew& crew = crews_[resource];
    const double wanted = (levels_[resource] + margin * crew.grain) / crew.unit;
    const double rounded = crew.cost == 0 ? crew.most : std::floor(wanted) * crew.unit;
    targets.push_back(static_cast<Amount>(std::clamp<double>(rounded, crew.least, crew.most)));
    targetCost_ += crew.cost * targets.back();
    const double shortfall = wanted - static_cast<double>(targets.back()) / crew.unit;
    if (crew.cost > 0) neediest.emplace_back(random_.fraction() / 10 - shortfall, resource);
  }
  std::sort(neediest.begin(), neediest.end());
  const auto shift = [&](int resource, int units) {
    const Crew& crew = crews_[resource];
    const Cost target = Cost{targets[resource]} + units * crew.unit;
    const Cost cost = targetCost_ + crew.cost * units * crew.unit;
    if (target < crew.least || target > crew.most || (units > 0 && cost > allowance)) return;
    targets[resource] = static_cast<Amount>(target);
    targetCost_ = cost;
  };
  for (auto entry = neediest.rbegin(); entry != neediest.rend(); ++entry) {
    if (targetCost_ > allowance) shift(entry->second, -1);
  }
  for (const auto& entry : neediest) shift(entry.second, 1);
  targetCost_ = std::min(targetCost_, allowance);
  if (packing_) packing_->aimAt(targets);
  allow(kPackingSweeps);
}

/// Moves the levels towards the resources that were overloaded most.
void PriceLevelling::learnFromFailure() {
  constexpr double kLearningRate = 0.15;
  if (!packing_) return;
  const std::vector<double>& strains = packing_->strains();
  const double total = std::accumulate(strains.begin(), strains.end(), 1e-9);
  for (std::size_t resource = 0; resource < strains.size(); ++resource) {
    const double blame = strains[resource] / total - 1.0 / static_cast<double>(strains.size());
    levels_[resource] += kLearningRate * crews_[resource].grain * blame;
  }
  ambition_ /= 2;
  patience_ *= kPatienceGrowth;
}

}  // namespace crewline::engine::heuristic::levelling
