#include "engines/heuristic/population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engines/heuristic/priority_rules.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

/// Members times tasks; it keeps a population within about 50 MB.
constexpr std::size_t kMostGenes = 3'000'000;
constexpr std::size_t kFirstSize = 16;
constexpr std::size_t kLargestSize = 8192;
constexpr double kRoundGrowth = 3;
/// A later round has this many births for each founder, as a part of the first round's.
constexpr double kRoundLength = 0.7;
constexpr int kBirthsPerTrade = 16;
/// Births for each member, without a fitter one, after which the first round has stalled.
constexpr double kStallingBirths = 150;
/// Of founders, the part that the parallel scheme makes.
constexpr double kParallelShare = 0.1;

/// The part of a list that a crossover takes from the mother.
constexpr double kShortestStretch = 0.1;
constexpr double kLongestStretch = 0.6;
constexpr int kStretchDraws = 2;
constexpr int kMostShifts = 4;
/// The chance of each further change of a mode.
constexpr double kModeChangeChance = 0.5;
constexpr int kRepairAttempts = 20;
/// Half of the children may change modes while they are decoded, with freedom up to these.
constexpr double kMostFreeShare = 0.5;
constexpr double kMostThrift = 3;

}  // namespace

Population::Population(const ModeTable& modes, Effort& effort, Random& random)
    : instance_(modes.instance()),
      modes_(modes),
      effort_(effort),
      random_(random),
      decoder_(makeDecoder(modes, effort, random)),
      size_(kFirstSize),
      founders_(kFirstSize),
      place_(instance_.taskCount()),
      scratch_(instance_.taskCount() + 1),
      times_(instance_.taskCount()),
      sorter_(instance_, modes.precedence()) {}

bool Population::step() {
  const Fitness before = bestFitness_;
  ++made_;
  if (members_.size() < size_) {
    found();
    return bestFitness_ < before;
  }
  breed();
  const auto births = static_cast<double>(++births_);
  const auto founders = static_cast<double>(founders_);
  if (seasoned()) {
    if (!inLastRound()) left_ = 1 - births / (birthsPerFounder_ * founders);
    shrink();
    if (inLastRound() && births_ % kBirthsPerTrade == 0) trade();
  } else if (births - static_cast<double>(lastGain_) > kStallingBirths * founders) {
    birthsPerFounder_ = kRoundLength * births / founders;
    left_ = 0;
  }
  if (left_ <= 0 && !inLastRound()) beginRound(kRoundGrowth * founders);
  return bestFitness_ < before;
}

bool Population::adopt(const Schedule& schedule) {
  const Fitness before = bestFitness_;
  child_ = schedule;
  modes_.fillModes(child_, 0, random_);
  recipe_ = {.list = listByStart(modes_.precedence(), schedule)};
  evaluate(kUnfit);
  const auto fitter = [](const Member& a, const Member& b) { return a.fitness < b.fitness; };
  store(members_.size() < size_ ? members_.emplace_back()
                                : *std::max_element(members_.begin(), members_.end(), fitter));
  return bestFitness_ < before;
}

void Population::beginRound(double founders) {
  const std::size_t most =
      std::clamp(kMostGenes / instance_.tasks.size(), kFirstSize, kLargestSize);
  size_ = founders_ =
      static_cast<std::size_t>(std::clamp<double>(founders, kFirstSize, static_cast<double>(most)));
  members_.clear();
  roundBest_ = kUnfit;
  births_ = lastGain_ = 0;
  left_ = 1;
}

void Population::beginLastRound(double schedules, Harbour& harbour) {
  beginRound(schedules / birthsPerFounder_);
  harbour_ = &harbour;
}

void Population::shrink() {
  const double left = std::max(0.0, left_);
  const double spare = static_cast<double>(founders_ - kFirstSize) * left * left;
  if (static_cast<double>(size_ - kFirstSize) < spare + 1) return;
  std::swap(*std::ranges::max_element(members_, {}, &Member::fitness), members_.back());
  members_.pop_back();
  effort_.add(static_cast<Work>(--size_ / 4));
}

void Population::trade() {
  Member& member = members_[random_.below(std::ssize(members_))];
  const std::lock_guard lock(harbour_->mutex_);
  if (harbour_->waiting_) {
    std::swap(member, *harbour_->waiting_);
  } else {
    harbour_->waiting_ = member;
  }
}

void Population::found() {
  const int count = instance_.taskCount();
  const bool pure = founded_ < std::ssize(kRules);
  const double noise = pure ? 0 : random_.fraction();
  recipe_ = {.list = priorityList(modes_, kRules[founded_++ % kRules.size()], noise, random_)};
  effort_.add(5 * count);
  child_.assign(count, {.mode = -1, .start = patience()});
  modes_.fillModes(child_, noise, random_);
  effort_.add(10 * modes_.repairBudgets(child_, 2 * count, random_));
  if (count <= kMostTasksInParallelScheme && random_.chance(kParallelShare)) {
    if (!parallelBuilder_) parallelBuilder_.emplace(modes_, effort_, random_);
    parallelBuilder_->build(recipe_.list, Scheme::Parallel, child_);
    child_ = parallelBuilder_->schedule();
    recipe_.list = listByStart(modes_.precedence(), child_);
  }
  if (!modes_.flexibleTasks().empty()) {
    recipe_.freedom = {random_.fraction(), static_cast<float>(kMostThrift * random_.fraction())};
  }
  evaluate(kUnfit);
  store(members_.emplace_back());
}

int Population::tournament() {
  const int first = random_.below(std::ssize(members_));
  const int second = random_.below(std::ssize(members_));
  return members_[second].fitness < members_[first].fitness ? second : first;
}

void Population::breed() {
  Member& father = members_[random_.below(std::ssize(members_))];
  const Member& mother = members_[tournament()];
  recipe_.backwards = decoder_->reversible() && random_.chance(0.5);
  cross(father, mother);
  const std::vector<int>& list = recipe_.list;
  for (int at = 0; at < std::ssize(list); ++at) place_[list[at]] = at;
  for (int shifts = random_.below(kMostShifts + 1); shifts > 0; --shifts) shiftTask();
  if (!instance_.targets.empty()) shiftTarget();
  if (!modes_.flexibleTasks().empty()) {
    while (random_.chance(kModeChangeChance)) changeMode();
    effort_.add(10 * modes_.repairBudgets(child_, kRepairAttempts, random_));
    recipe_.freedom = {random_.chance(0.5) ? kMostFreeShare * random_.fraction() : 0,
                       static_cast<float>(kMostThrift * random_.fraction())};
  }
  // A child that may only replace its father keeps the population diverse. The first round
  // also lets it replace a stranger, to converge sooner.
  Member* rival = &father;
  if (!seasoned()) {
    Member& stranger = members_[random_.below(std::ssize(members_))];
    if (stranger.fitness > father.fitness) rival = &stranger;
  }
  evaluate(rival->fitness);
  if (childFitness_ > rival->fitness) return;
  const std::uint64_t signature = childSignature();
  if (signature == father.signature || signature == mother.signature) return;
  store(childFitness_ <= father.fitness ? father : *rival);
}

/// Of a few random stretches of the member's list, the one that uses the resources least.
Population::Section Population::slackSection(const Member& member) {
  const std::vector<int>& list = member.lists[recipe_.backwards];
  const int count = instance_.taskCount();
  const double share = std::lerp(kShortestStretch, kLongestStretch, random_.fraction());
  const int length = std::clamp(static_cast<int>(share * count), std::min(count, 2), count);
  Section best;
  float leastUse = 0;
  for (int draw = 0; draw < kStretchDraws; ++draw) {
    const int first = random_.between(-length / 2, count - length / 2);
    const Section stretch{std::clamp(first, 0, count - 1), std::min(count, first + length)};
    float load = 0;
    for (int at = stretch.first; at < stretch.last; ++at) {
      load += modes_.load(modes_.index(list[at], member.schedule[list[at]].mode));
    }
    const Time span =
        member.schedule[list[stretch.last - 1]].start - member.schedule[list[stretch.first]].start;
    const float use = load / static_cast<float>(std::abs(span) + 1);
    if (draw > 0 && use >= leastUse) continue;
    leastUse = use;
    best = stretch;
  }
  return best;
}

// The child keeps the father's peaks of resource use. His slack stretch takes the mother's order
// and modes: either of the same tasks, or of those that come first for her among all that are left.
void Population::cross(const Member& father, const Member& mother) {
  const auto [first, last] = slackSection(father);
  const std::vector<int>& own = father.lists[recipe_.backwards];
  const std::vector<int>& other = mother.lists[recipe_.backwards];
  recipe_.list = own;
  child_ = father.schedule;
  const int count = instance_.taskCount();
  for (int at = 0; at < count; ++at) place_[own[at]] = at;
  const int end = random_.chance(0.5) ? count : last;
  int taken = 0;
  for (const int task : other) {
    scratch_[taken] = task;
    taken += place_[task] >= first && place_[task] < end ? 1 : 0;
  }
  for (int next = 0; next < last - first; ++next) {
    const int task = scratch_[next];
    recipe_.list[first + next] = task;
    child_[task].mode = mother.schedule[task].mode;
    place_[task] = -1;
  }
  taken = 0;
  for (int at = first; at < count; ++at) {
    scratch_[taken] = own[at];
    taken += place_[own[at]] >= 0 ? 1 : 0;
  }
  std::copy_n(scratch_.begin(), taken, recipe_.list.begin() + last);
  effort_.add(count / 2 + 10);
}

/// Moves a random task to a random place between its neighbours in the network.
void Population::shiftTask() {
  std::vector<int>& list = recipe_.list;
  const int from = random_.below(std::ssize(list));
  const int task = list[from];
  std::span<const int> earlier = modes_.precedence().predecessors(task);
  std::span<const int> later = modes_.precedence().successors(task);
  if (recipe_.backwards) std::swap(earlier, later);
  int first = 0;
  int last = instance_.taskCount() - 1;
  for (const int other : earlier) first = std::max(first, place_[other] + 1);
  for (const int other : later) last = std::min(last, place_[other] - 1);
  if (first > from || last < from) return;
  const int to = random_.between(first, last);
  const int step = to < from ? -1 : 1;
  for (int at = from; at != to; at += step) {
    list[at] = list[at + step];
    place_[list[at]] = at;
  }
  list[to] = task;
  place_[task] = to;
  child_[task].start = patience();
}

Time Population::patience() {
  return instance_.targets.empty() || random_.chance(0.5) ? 0 : kNever - 1;
}

/// Moves a target's task some way forward with all that it waits for, or back with all that waits
/// for it.
void Population::shiftTarget() {
  std::vector<int>& list = recipe_.list;
  const int count = instance_.taskCount();
  const int chosen = instance_.targets[random_.below(std::ssize(instance_.targets))].task;
  const bool forward = random_.chance(0.5);
  const int reach = static_cast<int>(std::pow(count, std::sqrt(random_.fraction())));
  const int from = place_[chosen];
  const int to = std::clamp(forward ? from - reach : from + reach, 0, count - 1);
  std::ranges::fill(scratch_, 0);
  scratch_[chosen] = 1;
  for (int at = from; at != to; at += forward ? -1 : 1) {
    if (scratch_[list[at]] == 0) continue;
    const Precedence& precedence = modes_.precedence();
    for (const int other :
         forward ? precedence.predecessors(list[at]) : precedence.successors(list[at])) {
      scratch_[other] = 1;
    }
  }
  std::stable_partition(list.begin() + std::min(from, to), list.begin() + std::max(from, to) + 1,
                        [&](int task) { return (scratch_[task] != 0) == forward; });
  effort_.add(count / 8 + reach);
}

void Population::changeMode() {
  const int task = modes_.flexibleTasks()[random_.below(std::ssize(modes_.flexibleTasks()))];
  const std::span<const int> usable = modes_.usable(task);
  child_[task].mode = usable[random_.below(std::ssize(usable))];
}

void Population::evaluate(Fitness cutoff) {
  recipe_.cutoff = cutoff;
  childFitness_ = decoder_->decode(recipe_, child_);
  if (childFitness_ < roundBest_) {
    roundBest_ = childFitness_;
    lastGain_ = births_;
  }
  if (childFitness_ < bestFitness_) {
    bestFitness_ = childFitness_;
    bestSchedule_ = child_;
  }
}

std::uint64_t Population::childSignature() const {
  std::uint64_t signature = 0;
  for (const Placement placement : child_) {
    signature = signature * 31 + static_cast<std::uint32_t>(placement.start) + placement.mode * 7;
  }
  return signature;
}

void Population::store(Member& member) {
  const int count = instance_.taskCount();
  member.fitness = childFitness_;
  member.schedule = child_;
  member.signature = childSignature();
  // Ties keep the order of the recipe, which puts tasks of no duration right.
  if (recipe_.backwards) std::ranges::reverse(recipe_.list);
  for (const bool backwards : {false, true}) {
    if (backwards && !decoder_->reversible()) break;
    if (backwards) std::ranges::reverse(recipe_.list);
    for (int task = 0; task < count; ++task) {
      const auto [index, start] = child_[task];
      times_[task] =
          backwards ? -finishOf(instance_, instance_.tasks[task].modes[index], start) : start;
    }
    sorter_.sort(member.lists[backwards] = recipe_.list, times_, backwards,
                 childFitness_.feasible());
    effort_.add(count / 2);
  }
}

}  // namespace crewline::engine::heuristic
