#include "engines/branch_price_cut/sweep/shift_levelling.hpp"

#include <algorithm>
#include <deque>
#include <optional>

#include "engines/branch_price_cut/list_scheduling.hpp"
#include "engines/branch_price_cut/sweep/sweep.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// Lists the crews within the domain that cost less than `cutoff` and cannot grow without reaching
/// it. Any cheaper schedule fits one of them.
class CrewFrontier {
 public:
  CrewFrontier(const ShiftModel& model, const Domain& domain, Cost cutoff)
      : model_(model), domain_(domain), crews_(domain.least) {
    extend(0, cutoff - 1 - model.costOf(domain.least));
  }

  [[nodiscard]] bool complete() const { return stepsLeft_ >= 0; }

  std::vector<Crews> members;

 private:
  void extend(int trade, Cost spare) {
    if (trade == model_.tradeCount()) {
      for (int other = 0; other < trade; ++other) {
        if (crews_[other] < domain_.most[other] && model_.trades[other].cost <= spare) return;
      }
      members.push_back(crews_);
      return;
    }
    const Cost cost = model_.trades[trade].cost;
    Cost extra = domain_.most[trade] - domain_.least[trade];
    if (cost > 0) extra = std::min(extra, spare / cost);
    for (; extra >= 0 && --stepsLeft_ >= 0; --extra) {
      crews_[trade] = static_cast<Amount>(domain_.least[trade] + extra);
      extend(trade + 1, spare - extra * cost);
      if (trade + 1 == model_.tradeCount()) break;
    }
  }

  const ShiftModel& model_;
  const Domain& domain_;
  Crews crews_;
  int stepsLeft_ = 1000;
};

class ShiftLevelling final : public Worker {
 public:
  explicit ShiftLevelling(Search& search) : search_(search) {}

  bool run(Work slice) override {
    if (!model_) {
      model_.emplace(search_.instance());
      domain_ = wholeDomain(*model_);
      if (narrow(*model_, domain_, kNoCost, search_)) {
        levelByBinarySearch(*model_, domain_, kPublishedGroupSize, search_);
      }
    }
    // A step of a sweep takes a millisecond, and so does setting one up.
    for (; slice > 0 && !search_.over(); slice -= kWorkPerMillisecond) {
      if (search_.best() != plannedFor_) plan();
      if (trials_.empty()) {
        if (conclusive_ && !search_.over()) search_.exhaust();
        return false;
      }
      advance();
    }
    return true;
  }

 private:
  struct Trial {
    Crews crews;
    int width = kFirstWidth;
    Direction direction = Direction::Forwards;
  };
  static constexpr int kFirstWidth = 16;
  static constexpr std::int64_t kSweepBytes = std::int64_t{100} << 20;

  void plan() {
    const std::optional<Schedule> best = search_.bestSchedule();
    plannedFor_ = best ? objectiveOf(search_.instance(), *best) : kNoCost;
    sweep_.reset();
    trials_.clear();
    conclusive_ = true;
    if (!narrow(*model_, domain_, plannedFor_, search_)) return;
    CrewFrontier frontier(*model_, domain_, plannedFor_);
    conclusive_ = frontier.complete();
    // With too many to list, try the best schedule's crews with one of them a unit smaller.
    const Crews hired = best ? model_->crewsOf(*best) : domain_.most;
    if (!conclusive_) frontier.members.clear();
    for (int trade = 0; trade < model_->tradeCount() && !conclusive_; ++trade) {
      if (hired[trade] <= domain_.least[trade]) continue;
      Crews& crews = frontier.members.emplace_back(hired);
      --crews[trade];
      for (int other = 0; other < model_->tradeCount(); ++other) {
        crews[other] = std::clamp(crews[other], domain_.least[other], domain_.most[other]);
      }
    }
    std::ranges::stable_sort(frontier.members, {}, [&](const Crews& crews) {
      Cost distance = 0;
      for (std::size_t trade = 0; trade < crews.size(); ++trade) {
        distance += std::abs(crews[trade] - hired[trade]);
      }
      return distance;
    });
    for (Crews& crews : frontier.members) trials_.push_back({std::move(crews)});
  }

  void advance() {
    Trial& trial = trials_.front();
    if (!sweep_ && !begin(trial)) return trials_.pop_front();
    const Sweep::Verdict verdict = sweep_->step();
    if (verdict == Sweep::Verdict::Running) return;
    if (verdict == Sweep::Verdict::Found) search_.offer(sweep_->schedule());
    if (verdict == Sweep::Verdict::Refuted) refuted_.push_back(trial.crews);
    if (verdict == Sweep::Verdict::TooNarrow) widen(trial);
    sweep_.reset();
    trials_.pop_front();
  }

  /// False if the trial needs no sweep or cannot have one.
  bool begin(const Trial& trial) {
    const auto covers = [&](const Crews& crews) {
      return std::ranges::equal(trial.crews, crews, std::less_equal());
    };
    Domain domain = domain_;
    domain.most = trial.crews;
    if (std::ranges::any_of(refuted_, covers) || !narrow(*model_, domain, kNoCost, search_)) {
      return false;
    }
    if (!Course::suits(*model_, trial.crews)) return conclusive_ = false;
    sweep_.emplace(*model_, domain, trial.direction, trial.width, search_);
    return true;
  }

  void widen(Trial trial) {
    const bool bothDone = trial.direction == Direction::Backwards;
    const int widest = Sweep::widthWithin(*model_, trial.crews, kSweepBytes);
    if (bothDone && trial.width >= widest) {
      conclusive_ = false;
      return;
    }
    if (bothDone) trial.width = std::min(4 * trial.width, widest);
    trial.direction = bothDone ? Direction::Forwards : Direction::Backwards;
    trials_.push_back(std::move(trial));
  }

  Search& search_;
  std::optional<ShiftModel> model_;
  Domain domain_;
  Cost plannedFor_ = -1;
  bool conclusive_ = false;  // Refuting all the trials proves the incumbent optimal.
  std::deque<Trial> trials_;
  std::vector<Crews> refuted_;
  std::optional<Sweep> sweep_;
};

}  // namespace
}  // namespace crewline::engine::branch_price_cut

namespace crewline::engine {

std::unique_ptr<Worker> shiftLevellingWorker(Search& search) {
  const Instance& instance = search.instance();
  if (branch_price_cut::featureOutsideModel(instance) || !branch_price_cut::isTurnaround(instance))
    return nullptr;
  return std::make_unique<branch_price_cut::ShiftLevelling>(search);
}

}  // namespace crewline::engine
