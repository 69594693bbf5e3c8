#include "engines/heuristic/levelling/price_levelling.hpp"

#include <algorithm>

namespace crewline::engine::heuristic::levelling {
namespace {

// A sweep moves as many tasks as there are.
constexpr double kSmoothingSweeps = 50;
constexpr double kPackingSweeps = 45;
constexpr double kPatienceGrowth = 1.1;
constexpr int kFailuresBeforeStartingOver = 8;
constexpr int kMovesPerReviewAndResource = 30;
constexpr int kPackingReviewsPerSweep = 10;
/// Reviews come this many times as often when packing is nearly done.
constexpr int kFinalHaste = 5;
/// Most moves stay within a tenth of the horizon, which is several times quicker.
constexpr double kFarMoveChance = 0.25;
constexpr int kNearReachDivisor = 10;
constexpr int kSweepsOfFarMoves = 5;
/// A path that overloads nothing moves only to save, so it gets fewer turns, and hardly any when it
/// would disturb a packing that is nearly done.
constexpr double kIdleMoveChance = 0.12;
constexpr double kFinalIdleMoveChance = 0.01;

}  // namespace

PriceLevelling::PriceLevelling(Search& search, const ModeTable& modes, Effort& effort,
                               Random& random)
    : search_(search),
      instance_(search.instance()),
      effort_(effort),
      random_(random),
      grid_(instance_),
      mover_(modes, grid_, effort, random),
      crews_(crewsOf(instance_, grid_)),
      chooser_(crews_, random) {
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

bool PriceLevelling::step() {
  bool gained = false;
  if (moved_ >= nextReview_) {
    effort_.add(grid_.cellCount() / 2 + 1);
    gained = offerIfBetter();
    review();
    nextReview_ = moved_ + movesPerReview();
  }
  move();
  return gained;
}

void PriceLevelling::move() {
  const std::vector<TreeNode>& path = mover_.nextPath();
  bool worthwhile =
      !packing_ || random_.chance(packing_->nearlyDone() ? kFinalIdleMoveChance : kIdleMoveChance);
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

int PriceLevelling::movesPerReview() const {
  if (!packing_)
    return std::min(kMovesPerReviewAndResource * instance_.resourceCount(), instance_.taskCount());
  return instance_.taskCount() / kPackingReviewsPerSweep /
         (packing_->nearlyDone() ? kFinalHaste : 1);
}

void PriceLevelling::review() {
  if (smoothing_) {
    smoothing_->review();
    if (moved_ < giveUpAt_) return;
    chooser_.setLevels(smoothing_->levels());
    chooseTargets(packing_.emplace(crews_, grid_, mover_, smoothing_->prices()));
    smoothing_.reset();
  } else if (packing_) {
    packing_->review();
    if (search_.best() <= targetCost_) {
      failures_ = 0;
      chooseTargets(*packing_);
    } else if (moved_ >= giveUpAt_) {
      chooser_.learn(targets_, packing_->strains());
      ambition_ /= 2;
      patience_ *= kPatienceGrowth;
      if (++failures_ == kFailuresBeforeStartingOver) return startOver();
      chooseTargets(*packing_);
    }
  }
}

bool PriceLevelling::offerIfBetter() {
  // An offer costs a good part of a sweep, so the many early gains are not all reported.
  if (smoothing_ && moved_ < nextOffer_) return false;
  Cost cost = 0;
  for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
    Amount peak = 0;
    for (const Time period : grid_.openPeriods(resource)) {
      const int cell = grid_.cell(resource, period);
      if (mover_.loads()[cell] > grid_.capacity(cell)) return false;
      peak = std::max(peak, mover_.loads()[cell]);
    }
    cost += crews_[resource].cost * peak;
  }
  if (cost >= search_.best()) return false;
  const bool gained = search_.offer(mover_.schedule());
  effort_.add(30 * instance_.taskCount());
  nextOffer_ = moved_ + instance_.taskCount();
  return gained;
}

void PriceLevelling::chooseTargets(Packing& packing) {
  const Cost best = search_.best();
  const double gap = static_cast<double>(best) - chooser_.levelCost();
  targetCost_ = best - static_cast<Cost>(std::max(1.0, ambition_ * gap));
  targets_ = chooser_.choose(targetCost_);
  effort_.add(1400 * std::ssize(crews_));
  packing.aimAt(targets_);
  allow(kPackingSweeps);
}

}  // namespace crewline::engine::heuristic::levelling
