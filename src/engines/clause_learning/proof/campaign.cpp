#include "engines/clause_learning/proof/campaign.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning::proof {
namespace {

/// For the steps of one refuter.
constexpr std::int64_t kMostMemory = std::int64_t{2} << 30;

}  // namespace

// What a stronger search left open is seldom settled here, unless it is only a first schedule.
Campaign::Campaign(const Model& model, Cost makespan, bool settled)
    : model_(model),
      makespan_(makespan),
      summitShare_(settled               ? 0.9
                   : makespan == kNoCost ? 0.5
                                         : 0.1) {
  // That no makespan is negative is the proof to fall back on.
  rung_.emplace(model, -1);
  run(rung_, rungWork_);
  summit_.emplace(model, ceiling());
}

Value Campaign::ceiling() const {
  return static_cast<Value>(makespan_ == kNoCost ? model_.longest : makespan_ - 1);
}

bool Campaign::canClimb() const {
  return stride_ > 0 && (!summit_ || std::max(proof_.bound, summit_->bound()) < ceiling());
}

bool Campaign::advance() {
  const bool climbs = rung_ || canClimb();
  if (summit_ && (!climbs || summitWork_ <= summitShare_ * work() || summitWork_ == 0)) {
    run(summit_, summitWork_);
  } else if (climbs) {
    climb();
  }
  if (summit_ && summit_->memoryBytes() > kMostMemory) retire(summit_);
  return proof_.bound <= ceiling() && (summit_ || stride_ > 0);
}

// The stride grows while rungs are no harder than the last, and shrinks when one drags on.
void Campaign::climb() {
  constexpr Work kQuick = 2 * kWorkPerMillisecond;
  if (!rung_) {
    // The summit's root tells how far propagation alone gets.
    const Cost easy = summit_ ? summit_->bound() : 0;
    stride_ = std::min(stride_, (ceiling() - proof_.bound) / 2 + 1);
    rung_.emplace(model_, static_cast<Value>(std::max(easy, proof_.bound + stride_) - 1));
    rungBegan_ = rungWork_;
  }
  const Refuter::Outcome outcome = run(rung_, rungWork_);
  const Work effort = rungWork_ - rungBegan_;
  const Work usual = std::max(kQuick, hardest_);
  if (outcome == Refuter::Outcome::Refuted) {
    if (effort < std::max(kQuick, hardest_ + hardest_ / 4)) stride_ *= 2;
    if (effort > 4 * usual) stride_ = (stride_ + 1) / 2;
    hardest_ = std::max(hardest_, effort);
  } else if (rung_ &&
             (rung_->memoryBytes() > kMostMemory || (stride_ > 1 && effort > 10 * usual))) {
    abandonRung();
  }
}

Refuter::Outcome Campaign::run(std::optional<Refuter>& refuter, Work& account) {
  const Work work = refuter->work();
  const std::int64_t conflicts = refuter->conflicts();
  const Refuter::Outcome outcome = refuter->run(kWorkPerMillisecond);
  account += refuter->work() - work + std::ssize(model_.gaps);
  conflicts_ += refuter->conflicts() - conflicts;
  if (outcome == Refuter::Outcome::Refuted) retire(refuter);
  if (outcome == Refuter::Outcome::Found) {
    schedule_ = refuter->schedule();
    makespan_ = refuter->makespan();
    if (rung_ && rung_->limit() >= ceiling()) retire(rung_);
    if (summit_) summit_->lowerLimit(ceiling());
  }
  return outcome;
}

void Campaign::retire(std::optional<Refuter>& refuter) {
  if (proof_.steps.empty() || refuter->bound() > proof_.bound)
    proof_ = std::move(*refuter).conclude();
  refuter.reset();
}

void Campaign::abandonRung() {
  stride_ = stride_ == 1 ? 0 : (stride_ + 3) / 4;
  retire(rung_);
}

void Campaign::limitText(double bytes) {
  if (summit_ && summit_->textBytes() > bytes) retire(summit_);
  if (rung_ && rung_->textBytes() > bytes) abandonRung();
}

}  // namespace crewline::engine::clause_learning::proof
