#include "engines/branch_bound/tree_search.hpp"

#include <algorithm>
#include <utility>

#include "crewline/errors.hpp"

namespace crewline::engine::branch_bound {
namespace {

constexpr Work kNodeWork = 25;
constexpr Work kFirstFit = kWorkPerMillisecond / 2;
constexpr Work kLongestFit = 20 * kWorkPerMillisecond;
/// The search does this many times the work of a fit before the next: more while fits do not help.
constexpr Work kLeastFitSpacing = 4;
constexpr Work kMostFitSpacing = 64;

}  // namespace

TreeSearch::TreeSearch(Search& search, PackedInstance model, const Rules& rules,
                       std::size_t memoryBytes)
    : search_(search),
      model_(std::move(model)),
      rules_(rules),
      workBound_(model_, rules.resourceBounds),
      lister_(model_, rules_, workBound_),
      store_(model_, memoryBytes),
      stack_(1, Node(model_)),
      nextFit_(kNoCost),
      fitWork_(kFirstFit),
      fitSpacing_(kLeastFitSpacing) {
  if (rules.resourceBounds && model_.wayCount() <= PackingBound::kMostWays) {
    packingBound_.emplace(model_);
  }
  if (rules.resourceBounds && model_.wayCount() <= MeasureFitter::kMostWays) nextFit_ = kFirstFit;
  Node& root = stack_.front();
  for (int job = 0; job < model_.jobCount(); ++job) {
    if (model_.jobs[job].predecessors.first() < 0) root.open.add(job);
  }
  countWork(0);
  enter();
}

bool TreeSearch::run(Work slice) {
  for (const Work end = work_ + slice; depth_ > 0 && work_ < end && !search_.over();) {
    step();
    if (work_ >= nextFit_) fitMeasure();
  }
  work_ += store_.takeWork();
  search_.addStat("nodes", static_cast<double>(std::exchange(nodes_, 0)));
  search_.addStat("cutset_prunes", static_cast<double>(std::exchange(cutsetPrunes_, 0)));
  search_.raiseBound(depth_ > 0 ? leastOpenBound() : kNoCost);
  search_.spend(work_ - std::exchange(reported_, work_));
  return depth_ > 0;
}

/// Only a schedule that ends before this is of use.
Time TreeSearch::limit() const {
  return static_cast<Time>(std::min<Cost>(search_.best(), model_.instance->horizon + 1));
}

/// Takes the deepest node's next alternative, lists its next batch or leaves it.
void TreeSearch::step() {
  if (depth_ == std::ssize(stack_)) stack_.emplace_back(model_);
  Node& node = stack_[depth_ - 1];
  const bool promising = node.bound < limit();
  if (promising && !node.alternatives.empty() && node.alternatives.back().bound < limit()) {
    node.taken = node.alternatives.back();
    node.alternatives.pop_back();
    advance(node, stack_[depth_]);
    enter();
  } else if (promising && !node.cursor.empty()) {
    work_ += lister_.list(node, depth_ > 1 ? &stack_[depth_ - 2] : nullptr, limit());
  } else {
    if (rules_.cutset) store_.add(node);
    work_ += store_.takeWork();
    --depth_;
  }
}

/// Makes the child that the parent's alternative leads to.
void TreeSearch::advance(Node& parent, Node& child) {
  const Alternative& taken = parent.taken;
  child.time = taken.next;
  child.bound = std::max(parent.bound, taken.bound);
  child.started.copy(parent.finished);
  child.finished.copy(parent.finished);
  child.open.copy(parent.open);
  child.banned.copy(parent.banned);
  child.running.clear();
  child.workload = parent.workload;
  const bool multiMode = model_.multiMode();
  if (multiMode) {
    child.spent = parent.spent;
    // As if all were interrupted, which ties each to its way; those that go on undo it below.
    for (const Run run : parent.running) {
      const Job& job = model_.jobs[model_.ways[run.way].job];
      model_.budgets.subtract(child.spent.data(), model_.ways[run.way].extra.data());
      for (int way = job.firstWay; way < job.endWay; ++way) {
        if (way != run.way) child.banned.add(way);
      }
    }
  }
  const Word* empty = model_.emptyLoad.at(parent.time);
  for (std::size_t word = 0; word < parent.load.size(); ++word) parent.load[word] = empty[word];
  for (const Run run : parent.takenRuns()) {
    if (run.finish == Node::kBanned) {
      child.banned.add(run.way);
      continue;
    }
    const Way& way = model_.ways[run.way];
    const Job& job = model_.jobs[way.job];
    model_.resources.add(parent.load.data(),
                         way.demand.at(parent.time - run.finish + way.duration));
    child.started.add(way.job);
    if (multiMode) {
      model_.budgets.add(child.spent.data(), way.extra.data());
      for (int other = job.firstWay; other < job.endWay; ++other) child.banned.remove(other);
    }
    if (run.finish > child.time) {
      child.running.push_back(run);
      continue;
    }
    workBound_.leaveOnly(child.workload, run.way, 0);
    child.finished.add(way.job);
    child.open.remove(way.job);
    for (const int next : job.successors) {
      if (model_.jobs[next].predecessors.within(child.finished)) child.open.add(next);
    }
  }
}

/// Bans the ways of waiting jobs that are too late or too dear; false if a job has none left.
bool TreeSearch::narrowWays(Node& node) {
  const Time end = limit();
  const AmountPacking& budgets = model_.budgets;
  committed_ = node.spent;
  bool possible = true;
  node.open.forEach([&](int index) {
    if (!possible || node.started.has(index)) return;
    const Job& job = model_.jobs[index];
    const Time tail = rules_.criticalSequence ? job.tail : 0;
    int left = 0;
    const Word* extra = nullptr;
    for (int way = job.firstWay; way < job.endWay; ++way) {
      if (node.banned.has(way)) continue;
      const Way& option = model_.ways[way];
      if (node.time > option.closing ||
          std::max(node.time, option.opening) + option.duration + tail >= end ||
          !budgets.fits(node.spent.data(), option.extra.data())) {
        node.banned.add(way);
      } else {
        ++left;
        extra = option.extra.data();
      }
    }
    possible = left > 1 || (left == 1 && budgets.fits(committed_.data(), extra));
    if (left == 1) budgets.add(committed_.data(), extra);
  });
  return possible;
}

/// Puts the node just beyond the path onto it, unless it is a schedule or a rule prunes it.
void TreeSearch::enter() {
  Node& node = stack_[depth_];
  ++nodes_;
  work_ += kNodeWork;
  if (node.open.first() < 0) return offerSchedule();
  if (model_.multiMode() && !narrowWays(node)) return checkWitness(node);
  if (rules_.cutset && store_.dominates(node)) {
    ++cutsetPrunes_;
    return;
  }
  if (packingBound_ && packingBound_->reaches(node, limit())) return checkWitness(node);
  node.since = work_;
  node.measured = false;
  node.cursor.clear();
  work_ += lister_.list(node, depth_ > 0 ? &stack_[depth_ - 1] : nullptr, limit());
  ++depth_;
}

void TreeSearch::offerSchedule() {
  Schedule schedule(model_.jobCount());
  for (int depth = 0; depth < depth_; ++depth) {
    for (const Run run : stack_[depth].takenRuns()) {
      if (run.finish == Node::kBanned) continue;
      const Way& way = model_.ways[run.way];
      schedule[model_.jobs[way.job].task] = {way.mode, run.finish - way.duration};
    }
  }
  search_.offer(model_.oriented(std::move(schedule)));
}

/// Fits a measure to the root, and from then on to the deepest node that has taken long enough to
/// be worth one. Nodes near it have much the same jobs left.
void TreeSearch::fitMeasure() {
  if (depth_ == 0) return;
  int depth = fitter_ ? depth_ - 1 : 0;
  while (depth > 0 && work_ - stack_[depth].since < fitWork_ / 4) --depth;
  Node& node = stack_[depth];
  nextFit_ = work_ + fitWork_ / 4;
  if (std::exchange(node.measured, true)) return;
  if (!fitter_) fitter_.emplace(model_);
  const MeasureFitter::Fit fit = fitter_->fit(node, std::clamp(work_, 4 * kFirstFit, kLongestFit));
  const bool helps = fit.measure && node.time + fit.periods > node.bound - 1;
  fitSpacing_ =
      std::clamp(helps ? fitSpacing_ / 2 : fitSpacing_ * 2, kLeastFitSpacing, kMostFitSpacing);
  fitWork_ = fit.work;
  work_ += fit.work;
  nextFit_ = work_ + fitSpacing_ * fit.work;
  if (!fit.measure) return;
  workBound_.add(*fit.measure);
  for (depth = 0; depth < depth_; ++depth) {
    stack_[depth].since += fit.work;
    countWork(depth);
    if (stack_[depth].bound >= limit()) checkWitness(stack_[depth]);
  }
}

/// Sets a node's workload afresh from its parent's, and raises its bound to match.
void TreeSearch::countWork(int depth) {
  Node& node = stack_[depth];
  node.workload = workBound_.whole();
  if (depth > 0) {
    const Node& parent = stack_[depth - 1];
    node.workload = parent.workload;
    node.bound = std::max(node.bound, parent.bound);
    for (const Run run : parent.takenRuns()) {
      if (run.finish == node.time) workBound_.leaveOnly(node.workload, run.way, 0);
    }
  }
  Workload left = node.workload;
  for (const Run run : node.running) workBound_.leaveOnly(left, run.way, run.finish - node.time);
  node.bound = std::max(node.bound, node.time + workBound_.timeFor(WorkBound::heaviest(left)));
}

Time TreeSearch::leastOpenBound() const {
  Time least = stack_[depth_ - 1].bound;
  for (int depth = 0; depth + 1 < depth_; ++depth) {
    const Node& node = stack_[depth];
    if (!node.cursor.empty()) least = std::min(least, node.bound);
    if (node.alternatives.empty()) continue;
    least = std::min(least, std::max(node.bound, node.alternatives.back().bound));
  }
  return least;
}

/// Throws if a bound has pruned a node that is no worse than the witness is at the same time.
void TreeSearch::checkWitness(const Node& pruned) const {
  if (!search_.witnessPending()) return;
  const Schedule witness = model_.oriented(*search_.setup().witness);
  // Budgets aside, it does not matter in which way a finished job ran.
  std::vector<Word> spent = model_.leastSpent;
  for (int index = 0; index < model_.jobCount(); ++index) {
    const Job& job = model_.jobs[index];
    const Placement placement = witness[job.task];
    int way = job.firstWay;
    while (way < job.endWay && model_.ways[way].mode != placement.mode) ++way;
    if (way == job.endWay) return;
    if (!pruned.started.has(index)) {
      if (placement.start < pruned.time || (model_.multiMode() && pruned.banned.has(way))) return;
      continue;
    }
    model_.budgets.add(spent.data(), model_.ways[way].extra.data());
    const Time finish = placement.start + model_.ways[way].duration;
    for (const Run run : pruned.running) {
      if (model_.ways[run.way].job == index && (run.way != way || run.finish != finish)) return;
    }
  }
  if (!model_.budgets.atMost(pruned.spent.data(), spent.data())) return;
  throw InternalError("branch-bound pruned a node that leads to the witness");
}

}  // namespace crewline::engine::branch_bound
