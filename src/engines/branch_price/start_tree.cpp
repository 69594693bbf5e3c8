#include "engines/branch_price/start_tree.hpp"

#include <numeric>

#include "crewline/errors.hpp"

namespace crewline::engine::branch_price {
namespace {

constexpr Work kRootShaving = 100 * kWorkPerMillisecond;
constexpr Work kNodeShaving = 10 * kWorkPerMillisecond;
constexpr int kRootCutRounds = 10;

}  // namespace

StartTree::StartTree(Search& search, const Configuration& configuration, Time horizon,
                     Effort& effort, SerialSchedules& schedules)
    : search_(search),
      configuration_(configuration),
      schedules_(schedules),
      table_(search.instance(), horizon),
      allTasks_(table_.instance().taskCount()),
      reducer_(table_, configuration, effort),
      root_(table_),
      tree_(search, configuration.treeBytes) {
  std::iota(allTasks_.begin(), allTasks_.end(), 0);
}

/// Only a schedule that ends before this is of use.
Cost StartTree::cutoff() const {
  return std::min<Cost>(search_.best(), table_.instance().horizon + 1);
}

bool StartTree::refutesRoot(Work shaving) {
  if (rootCutoff_ != cutoff()) {
    rootCutoff_ = cutoff();
    // The paper keeps the incumbent's own starts, which spares its first master the artificials.
    reducer_.endBy(root_, static_cast<Time>(rootCutoff_ - (configuration_.propagation ? 1 : 0)));
    if (configuration_.propagation) reducer_.reduce(root_, allTasks_);
  }
  if (configuration_.propagation) reducer_.shave(root_, shaving);
  checkWitness(true, root_, 0);
  return root_.empty();
}

void StartTree::run() {
  tree_.add({}, {search_.bound(), Means::QuickBound});
  while (const auto open = tree_.next()) {
    search_.addStat("nodes", 1);
    if (!renewMaster()) {
      countClosed(search_, Means::Propagation);
      return search_.exhaust();
    }
    if (!search_.over()) explore(open->node, open->bound);
  }
}

/// After each better schedule, builds a smaller master that begins with that schedule's columns.
/// False: nothing better exists.
bool StartTree::renewMaster() {
  if (masterCutoff_ == cutoff()) return true;
  masterCutoff_ = cutoff();
  if (refutesRoot(kRootShaving)) return false;
  if (search_.over()) return true;
  master_ = std::make_unique<Master>(search_, table_, root_);
  if (const std::optional<Schedule> best = search_.bestSchedule()) {
    for (const int start : table_.startsOf(*best).value_or(std::vector<int>())) {
      if (root_.allows(start)) master_->addColumn(start);
    }
  }
  search_.addStat("columns", master_->columnCount());
  return true;
}

void StartTree::explore(const Node& node, NodeBound bound) {
  Domains domains = node.parent ? *node.parent : root_;
  if (node.parent) node.decision.applyTo(domains, table_);
  const bool witnessed = holdsWitness(domains);
  narrow(domains, node);
  std::vector<Share> solution;
  if (domains.empty()) {
    bound.raise(kNoCost, Means::Propagation);
  } else if (!search_.over()) {
    solution = relax(domains, bound, node.parent ? 0 : kRootCutRounds);
    if (domains.empty()) bound.raise(kNoCost, Means::Lp);
  }
  if (!node.parent) {
    const Cost proven = std::min(bound.value, cutoff()) * table_.instance().timeUnit;
    search_.setStat("root_bound", static_cast<double>(proven));
  }
  checkWitness(witnessed, domains, bound.value);
  if (bound.value >= cutoff()) return countClosed(search_, bound.by);
  if (search_.over()) return;

  const auto fixed = [&](int task) { return domains.fixed(task); };
  if (std::all_of(allTasks_.begin(), allTasks_.end(), fixed)) {
    std::vector<int> starts(allTasks_.size());
    for (const int task : allTasks_) starts[task] = domains[task].first;
    offer(starts);
    return countClosed(search_, Means::Branching);
  }
  lookForSchedules(solution);
  if (bound.value >= cutoff()) return countClosed(search_, bound.by);
  const std::array<Decision, 2> decisions =
      branch(configuration_.branching, table_, domains, solution);
  const auto parent = std::make_shared<const Domains>(std::move(domains));
  tree_.add({parent, decisions[1]}, bound);
  tree_.add({parent, decisions[0]}, bound);
}

/// Applies what the root has lost since the parent was made, then the reductions.
void StartTree::narrow(Domains& domains, const Node& node) {
  std::vector<int> changed;
  for (const int task : allTasks_) {
    const bool lost = domains.removeIf(task, [this](int start) { return !root_.allows(start); });
    if (lost || task == node.decision.task) changed.push_back(task);
  }
  reducer_.reduce(domains, changed);
  if (configuration_.propagation && node.parent) reducer_.shave(domains, kNodeShaving);
}

/// Raises the bound by the linear relaxation, and returns its solution if the node stays open.
std::vector<Share> StartTree::relax(Domains& domains, NodeBound& bound, int cutRounds) {
  if (configuration_.propagation) {
    bound.raise(domains[table_.sink()].window.earliestStart, Means::Propagation);
  }
  master_->restrictTo(domains);
  for (int round = 0;; ++round) {
    if (!generateColumns(domains, bound)) return {};
    std::vector<Share> solution = master_->solution();
    if (configuration_.linkCuts && round < cutRounds) {
      const int cuts = master_->addLinkCuts(solution);
      search_.addStat("cuts", cuts);
      if (cuts > 0) continue;
    }
    if (configuration_.propagation) removeDearStarts(domains);
    return solution;
  }
}

/// False if the node is pruned or the master gives no answer.
bool StartTree::generateColumns(const Domains& domains, NodeBound& bound) {
  while (master_->solve()) {
    std::optional<Master::Pricing> pricing = master_->price(domains);
    if (!pricing) return false;
    pricedBound_ = pricing->bound;
    bound.raise(roundBoundUp(pricing->bound), Means::Lp);
    if (bound.value >= cutoff()) return false;
    if (pricing->improving.empty()) return true;
    if (!configuration_.quickPricing) {
      pricing->improving = {pricing->improving.front()};
    } else if (!master_->usesArtificials() && roundBoundUp(master_->objective()) <= bound.value) {
      return true;
    }
    for (const int start : pricing->improving) master_->addColumn(start);
    search_.addStat("columns", static_cast<double>(pricing->improving.size()));
  }
  return false;
}

/// Removes the starts that alone would lift the last pricing's bound to the cutoff.
void StartTree::removeDearStarts(Domains& domains) {
  const Cost useless = cutoff();
  std::vector<int> changed;
  for (const int task : allTasks_) {
    const auto dear = [&](int start) {
      return roundBoundUp(pricedBound_ + master_->regret(start)) >= useless;
    };
    if (domains.removeIf(task, dear)) changed.push_back(task);
  }
  if (!changed.empty()) reducer_.reduce(domains, changed);
}

void StartTree::lookForSchedules(const std::vector<Share>& solution) {
  if (solution.empty()) return;
  const std::size_t fractional = fractionalShares(solution).size();
  if (fractional == 0 && solution.size() == allTasks_.size()) {
    std::vector<int> starts(solution.size());
    for (const int task : allTasks_) starts[task] = solution[task].start;
    offer(starts);
  } else if (configuration_.integerMaster &&
             static_cast<double>(fractional) < kFewFractional * table_.sink()) {
    search_.addStat("integer_masters", 1);
    offer(master_->solveInteger(cutoff()));
  }
  if (configuration_.heuristics) schedules_.offerNear(table_, solution);
}

/// The solvers work within tolerances, so what they give is checked.
void StartTree::offer(const std::vector<int>& starts) {
  if (starts.empty()) return;
  const Schedule schedule = table_.scheduleOf(starts);
  if (isFeasible(search_.instance(), schedule)) search_.offer(schedule);
}

bool StartTree::holdsWitness(const Domains& domains) const {
  const std::optional<Schedule>& witness = search_.setup().witness;
  if (!witness || domains.empty()) return false;
  const std::optional<std::vector<int>> starts = table_.startsOf(*witness);
  return starts && std::all_of(starts->begin(), starts->end(),
                               [&](int start) { return domains.allows(start); });
}

void StartTree::checkWitness(bool heldBefore, const Domains& domains, Cost bound) const {
  const std::optional<Schedule>& witness = search_.setup().witness;
  if (!heldBefore || !witness || !search_.witnessPending()) return;
  // An instance's own horizon keeps some optimal schedule, but not each.
  if (!table_.startsOf(*witness)) return;
  if (!holdsWitness(domains) || bound > makespanOf(search_.instance(), *witness)) {
    throw InternalError("branch-price excluded the witness");
  }
}

}  // namespace crewline::engine::branch_price
