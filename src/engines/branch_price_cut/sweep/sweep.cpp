#include "engines/branch_price_cut/sweep/sweep.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "instance/random.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// In place of a job's start. Being below every time, it keeps states with different jobs placed
/// from dominating each other.
constexpr Tick kPlaced = -1;
/// States are padded to whole blocks, which the compiler compares in vector registers.
constexpr int kTickBlock = 16;

int strideFor(const ShiftModel& model, const Crews& crews) {
  const int ticks = std::accumulate(crews.begin(), crews.end(), model.taskCount());
  return (ticks / kTickBlock + 1) * kTickBlock;
}

bool nowhereLater(const Tick* first, const Tick* second, int stride) {
  for (int block = 0; block < stride; block += kTickBlock) {
    Tick signs = 0;
    for (int tick = 0; tick < kTickBlock; ++tick) {
      signs = static_cast<Tick>(signs | (second[block + tick] - first[block + tick]));
    }
    if (signs < 0) return false;
  }
  return true;
}

}  // namespace

Sweep::Sweep(const ShiftModel& model, const Domain& domain, Direction direction, int width,
             Search& search)
    : model_(model),
      search_(search),
      course_(model, domain, direction),
      prices_(course_, std::clamp(width / 2, 60, 1500), search),
      width_(width),
      firstUnit_{0},
      stride_(strideFor(model, domain.most)),
      root_(stride_),
      trail_(1),
      child_(stride_),
      finishes_(course_.jobs.size()),
      firstStarts_(course_.crews.size()) {
  for (const Amount crew : course_.crews) firstUnit_.push_back(firstUnit_.back() + crew);
  Random random(0);
  keys_.resize(course_.jobs.size());
  for (std::uint64_t& key : keys_) key = random.next();
  // Without its prices it has no states, and so must not pass for a proof.
  truncated_ = search.over();
  if (!truncated_ && settle(root_.data()) >= 0) layer_.push_back({0, root_, {0}});
}

int Sweep::widthWithin(const ShiftModel& model, const Crews& crews, std::int64_t bytes) {
  // Two layers in vectors that may be half empty, a few candidates, and the trail where it is wide.
  const std::size_t perState = 3 * sizeof(Tick) * strideFor(model, crews) + 8 * sizeof(Candidate) +
                               sizeof(Move) * model.taskCount() / 2;
  return static_cast<int>(std::clamp<std::int64_t>(bytes / perState, 1, 1 << 22));
}

Tick Sweep::startOf(const Tick* state, int job, const Course::Option& option) const {
  const Tick released = state[firstUnit_.back() + job];
  if (option.demand == 0) return option.nextStart[released];
  const Tick staffed = state[firstUnit_[course_.jobs[job].trade] + option.demand - 1];
  return option.nextStart[std::max(released, staffed)];
}

/// A trade's jobs are placed in the order of their starts, so no unit is free before this one's.
void Sweep::place(Tick* state, int job, const Course::Option& option) const {
  const Tick start = startOf(state, job, option);
  const auto finish = static_cast<Tick>(start + option.duration);
  Tick* starts = state + firstUnit_.back();
  starts[job] = kPlaced;
  for (const int link : course_.jobs[job].linksOut) {
    starts[course_.heads[link]] = std::max(starts[course_.heads[link]], finish);
  }
  if (option.demand == 0) return;
  const int trade = course_.jobs[job].trade;
  Tick* unit = state + firstUnit_[trade];
  const Tick* end = state + firstUnit_[trade + 1];
  for (; unit + option.demand < end && unit[option.demand] < finish; ++unit) {
    *unit = std::max(unit[option.demand], start);
  }
  std::fill_n(unit, option.demand, finish);
}

float Sweep::settle(Tick* state) {
  Tick* starts = state + firstUnit_.back();
  const int jobCount = static_cast<int>(course_.jobs.size());
  const int tradeCount = static_cast<int>(course_.crews.size());
  std::ranges::fill(firstStarts_, course_.never);
  Worth needed;
  for (int index = 0; index < jobCount; ++index) {
    if (starts[index] == kPlaced) {
      finishes_[index] = kPlaced;
      continue;
    }
    const Course::Job& job = course_.jobs[index];
    Tick from = starts[index];
    if (job.leastDemand > 0) {
      from = std::max(from, state[firstUnit_[job.trade] + job.leastDemand - 1]);
    }
    for (int link = job.firstLink; link < job.endLink; ++link) {
      from = std::max(from, finishes_[course_.tails[link]]);
    }
    const Course::Reach reach = job.reach[from];
    if (reach.start == course_.never) return -1;
    starts[index] = reach.start;
    finishes_[index] = reach.finish;
    if (job.trade != kNoTrade) {
      firstStarts_[job.trade] = std::min(firstStarts_[job.trade], reach.start);
    }
    needed += prices_.job[index];
    for (int link = job.firstLink; link < job.endLink; ++link) {
      if (finishes_[course_.tails[link]] != kPlaced) continue;
      needed += prices_.delay[link * prices_.stride + reach.start];
    }
  }
  Worth left;
  for (int trade = 0; trade < tradeCount; ++trade) {
    for (int unit = firstUnit_[trade]; unit < firstUnit_[trade + 1]; ++unit) {
      state[unit] = course_.nextWork[trade][std::max(state[unit], firstStarts_[trade])];
      left += prices_.unit[trade * prices_.stride + state[unit]];
    }
  }
  // Twice the error that summing so many floats below 1 can make.
  const float tolerance = 1.2e-7F * static_cast<float>(stride_ + std::ssize(course_.tails));
  std::array<float, Worth::kLists> spare{};
  for (int list = 0; list < Worth::kLists; ++list) {
    spare[list] = left.under[list] + tolerance - needed.under[list];
    if (spare[list] < 0) return -1;
  }
  return spare[0] + spare[1] + std::min(spare[2], spare[3]) / 2;
}

/// The rule of Giffler and Thompson: take the ready job that can finish first. Either it goes next,
/// or some job of its trade starts before that finish.
void Sweep::expand(int group, int index) {
  const Tick* state = &layer_[group].states[static_cast<std::size_t>(index) * stride_];
  const Tick* starts = state + firstUnit_.back();
  const auto propose = [&](int job, int option) {
    std::copy_n(state, stride_, child_.data());
    place(child_.data(), job, course_.jobs[job].options[option]);
    work_ += stride_ / 2;
    if (const float promise = settle(child_.data()); promise >= 0) {
      candidates_.push_back({promise, group, index, static_cast<std::int16_t>(job),
                             static_cast<std::int16_t>(option)});
      std::push_heap(candidates_.begin(), candidates_.end());
    }
  };

  ready_.clear();
  Time soonest = kNever;
  std::pair<int, int> first;
  for (int job = 0; job < std::ssize(course_.jobs); ++job) {
    if (starts[job] == kPlaced) continue;
    const Course::Job& entry = course_.jobs[job];
    int link = entry.firstLink;
    while (link < entry.endLink && starts[course_.tails[link]] == kPlaced) ++link;
    if (link < entry.endLink) continue;
    ready_.push_back(job);
    for (int option = 0; option < std::ssize(entry.options); ++option) {
      const Tick start = startOf(state, job, entry.options[option]);
      if (start == course_.never || start + entry.options[option].duration >= soonest) continue;
      soonest = start + entry.options[option].duration;
      first = {job, option};
    }
  }
  work_ += stride_ / 2;
  if (soonest == kNever) return;
  const Course::Job& leader = course_.jobs[first.first];
  if (leader.options[first.second].demand == 0) return propose(first.first, first.second);
  for (const int job : ready_) {
    const Course::Job& entry = course_.jobs[job];
    if (entry.trade != leader.trade) continue;
    for (int option = 0; option < std::ssize(entry.options); ++option) {
      const Course::Option& tried = entry.options[option];
      if (tried.demand > 0 && startOf(state, job, tried) < soonest) propose(job, option);
    }
  }
}

/// Candidates come in descending promise, so none dominates one that was admitted before it.
void Sweep::admit(const Candidate& candidate) {
  const Group& parent = layer_[candidate.group];
  std::copy_n(&parent.states[static_cast<std::size_t>(candidate.state) * stride_], stride_,
              child_.data());
  place(child_.data(), candidate.job, course_.jobs[candidate.job].options[candidate.option]);
  settle(child_.data());
  work_ += stride_;

  const std::uint64_t key = parent.key ^ keys_[candidate.job];
  const auto [entry, fresh] = groupByKey_.try_emplace(key, static_cast<int>(next_.size()));
  if (fresh) next_.push_back({key});
  Group& group = next_[entry->second];
  const std::size_t size = group.states.size();
  std::size_t at = 0;
  while (at < size && !nowhereLater(&group.states[at], child_.data(), stride_)) at += stride_;
  work_ += static_cast<Work>(at / stride_ / 2);
  if (at < size) return;
  group.states.insert(group.states.end(), child_.begin(), child_.end());
  group.moves.push_back(static_cast<int>(trail_.back().size()));
  trail_.back().push_back({parent.moves[candidate.state], candidate.job, candidate.option});
}

Sweep::Verdict Sweep::closeLayer() {
  truncated_ |= !candidates_.empty();
  candidates_.clear();
  groupByKey_.clear();
  layer_ = std::exchange(next_, {});
  groupAt_ = 0;
  if (layer_.empty()) return truncated_ ? Verdict::TooNarrow : Verdict::Refuted;
  if (trail_.size() == course_.jobs.size()) return Verdict::Found;
  trail_.back().shrink_to_fit();
  trail_.emplace_back();
  return Verdict::Running;
}

Sweep::Verdict Sweep::step() {
  Verdict verdict = Verdict::Running;
  while (verdict == Verdict::Running && work_ < kWorkPerMillisecond) {
    if (groupAt_ < std::ssize(layer_)) {
      expand(groupAt_, stateAt_);
      if (++stateAt_ < std::ssize(layer_[groupAt_].moves)) continue;
      ++groupAt_;
      stateAt_ = 0;
    } else if (!candidates_.empty() && std::ssize(trail_.back()) < width_) {
      std::pop_heap(candidates_.begin(), candidates_.end());
      admit(candidates_.back());
      candidates_.pop_back();
    } else {
      verdict = closeLayer();
    }
  }
  search_.spend(std::exchange(work_, 0));
  return verdict;
}

Schedule Sweep::schedule() {
  std::vector<Move> moves(trail_.size());
  int index = 0;
  for (auto layer = std::ssize(trail_) - 1; layer >= 0; --layer) {
    moves[layer] = trail_[layer][index];
    index = moves[layer].parent;
  }
  Schedule schedule(model_.taskCount());
  std::vector<Tick> state = root_;
  for (const Move move : moves) {
    const Course::Option& option = course_.jobs[move.job].options[move.option];
    const Time start = startOf(state.data(), move.job, option);
    const bool mirrored = course_.direction == Direction::Backwards;
    const Way& way = model_.ways[option.way];
    schedule[way.task] = {way.mode, mirrored ? course_.horizon - start - way.duration : start};
    place(state.data(), move.job, option);
    settle(state.data());
  }
  return schedule;
}

}  // namespace crewline::engine::branch_price_cut
