#include "engines/heuristic/stretches/stretch_team.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "engines/heuristic/clock_decoder.hpp"
#include "engines/heuristic/priority_rules.hpp"
#include "engines/heuristic/stretches/rolling_search.hpp"
#include "instance/amounts.hpp"
#include "instance/targets.hpp"

namespace crewline::engine {
namespace heuristic {
namespace {

// In stretches. A short leg loses much at its ends, and a long one keeps its gain back for long.
constexpr int kShortestLeg = 4;
constexpr int kLongestLeg = 12;

/// A round gives each member a leg of one schedule. Each leg but the first takes the tasks before
/// it to lie as late as they can, so whatever those gain, it can close up too. The last member to
/// finish joins the legs, and justifies the whole.
class Rounds {
 public:
  Rounds(Search& search, int members, Improver improver, int tasksPerStretch)
      : search_(search),
        improver_(std::move(improver)),
        members_(members),
        tasksPerStretch_(tasksPerStretch) {}

  /// Made on first use.
  const ModeTable& modes() {
    std::call_once(made_, [this] {
      const Instance& instance = search_.instance();
      modes_.emplace(instance, precedence_.emplace(instance), mostCapacities(instance));
    });
    return *modes_;
  }
  [[nodiscard]] const Improver& improver() const { return improver_; }

  /// Nothing while other members are busy with the round's last legs.
  std::optional<Leg> claim(JustifyingDecoder& decoder, Random& random) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (!lock) return std::nullopt;
    if (legs_.empty() && unfinished_ == 0) begin(decoder, random);
    if (legs_.empty()) return std::nullopt;
    const Leg leg = legs_.back();
    legs_.pop_back();
    return leg;
  }

  void hand(const Leg& leg, const RollingSearch& rebuilt, Decoder& decoder) {
    const std::lock_guard lock(mutex_);
    std::ranges::copy(rebuilt.list(), list_.begin() + leg.first);
    for (const int task : rebuilt.list()) next_[task].mode = rebuilt.modeOf(task);
    if (--unfinished_ > 0) return;
    const Fitness fitness = decoder.decode({.list = list_, .mostPasses = 5}, next_);
    if (!fitness.feasible()) return;
    const Cost cost = objectiveOf(search_.instance(), next_);
    if (cost > cost_) return;
    early_ = next_;
    cost_ = cost;
    gained_ |= search_.offer(early_);
  }

 private:
  void begin(JustifyingDecoder& decoder, Random& random) {
    constexpr double kMostPatience = 16;
    const int count = search_.instance().taskCount();
    if (search_.best() < cost_) {
      early_ = *search_.bestSchedule();
      cost_ = objectiveOf(search_.instance(), early_);
    }
    const Time makespan = makespanOf(search_.instance(), early_);
    if (place_ >= count) {
      place_ = 0;
      patience_ = std::min(kMostPatience, patience_ * (std::exchange(gained_, false) ? 1.1 : 1.4));
    }
    next_ = early_;
    late_ = decoder.justifiedLate(early_);
    order_ = listByStart(*precedence_, late_);
    list_ = order_;
    // The tasks before the legs stay where they are, which their order by early start gives again.
    const std::vector<int> byEarlyStart = listByStart(*precedence_, early_);
    std::vector<char> passed(count);
    for (int place = 0; place < place_; ++place) passed[order_[place]] = 1;
    std::ranges::copy_if(byEarlyStart, list_.begin(), [&](int task) { return passed[task] != 0; });

    const int size =
        std::max(2, static_cast<int>(tasksPerStretch_ * std::exp2(random.fraction() - 0.5)));
    const int roundsLeft = (count - place_ - 1) / (members_ * kLongestLeg * tasksPerStretch_) + 1;
    const int end = place_ + (count - place_) / roundsLeft;
    for (int left = members_; left > 0 && place_ < end; --left) {
      const int slack = left > 1 ? random.between(-size / 2, size / 2) : 0;
      const int last = std::clamp(place_ + (end - place_) / left + slack, place_ + 1, end);
      const bool first = legs_.empty();
      legs_.push_back({first ? early_ : late_, late_, order_, place_, last,
                       first ? 0 : late_[order_[place_]].start, makespan, size, patience_});
      place_ = last;
    }
    unfinished_ = static_cast<int>(legs_.size());
  }

  Search& search_;
  Improver improver_;
  int members_;
  int tasksPerStretch_;
  std::once_flag made_;
  std::optional<Precedence> precedence_;
  std::optional<ModeTable> modes_;

  std::mutex mutex_;
  Schedule early_;
  Schedule late_;
  Schedule next_;
  Cost cost_ = kNoCost;
  std::vector<int> order_;  // By late start.
  std::vector<int> list_;   // For the next schedule.
  std::vector<Leg> legs_;   // Those that nobody has claimed.
  int unfinished_ = 0;
  int place_ = 0;  // Where the next round begins.
  double patience_ = 1;
  bool gained_ = false;  // Since the first place.
};

class StretchWorker final : public Worker {
 public:
  StretchWorker(Search& search, std::shared_ptr<Rounds> rounds, std::uint64_t seed)
      : search_(search), rounds_(std::move(rounds)), effort_(search), random_(seed) {}

  bool run(Work slice) override {
    if (search_.best() == kNoCost) return true;
    if (!rounds_->modes().viable()) return false;
    if (!decoder_) decoder_ = clockDecoder(rounds_->modes(), effort_, random_);
    for (const Work end = effort_.done() + slice; effort_.done() < end && !search_.over();) {
      if (!rolling_) {
        const std::optional<Leg> leg = rounds_->claim(*decoder_, random_);
        if (!leg || search_.over()) break;
        rolling_.emplace(search_, rounds_->modes(), leg_.emplace(*leg), rounds_->improver(),
                         effort_, random_);
      }
      if (rolling_->advance()) continue;
      rounds_->hand(*leg_, *rolling_, *decoder_);
      rolling_.reset();
    }
    return true;
  }

 private:
  Search& search_;
  std::shared_ptr<Rounds> rounds_;
  Effort effort_;
  Random random_;
  std::unique_ptr<JustifyingDecoder> decoder_;
  std::optional<Leg> leg_;
  std::optional<RollingSearch> rolling_;
};

}  // namespace
}  // namespace heuristic

bool suitsStretches(const Instance& instance) {
  constexpr int kFewestTasks = 200;
  // Closing up gains for a few targets that much work waits for, as it does for the makespan.
  constexpr int kTasksPerTarget = 10;
  return instance.goal != Goal::ResourceCost && isRegular(instance) && instance.hammocks.empty() &&
         kTasksPerTarget * std::ssize(instance.targets) <= instance.taskCount() &&
         instance.taskCount() >= kFewestTasks && topologicalOrder(instance).acyclic;
}

std::vector<std::unique_ptr<Worker>> stretchWorkers(Search& search, int count,
                                                    const Improver& improver, int tasksPerStretch) {
  const int mostLegs =
      std::max(1, search.instance().taskCount() / (heuristic::kShortestLeg * tasksPerStretch));
  Random seeds(~search.setup().seed);
  std::vector<std::unique_ptr<Worker>> workers;
  while (std::ssize(workers) < count) {
    const int members = std::min(mostLegs, count - static_cast<int>(workers.size()));
    const auto rounds =
        std::make_shared<heuristic::Rounds>(search, members, improver, tasksPerStretch);
    for (int member = 0; member < members; ++member) {
      workers.push_back(std::make_unique<heuristic::StretchWorker>(search, rounds, seeds.next()));
    }
  }
  return workers;
}

}  // namespace crewline::engine
