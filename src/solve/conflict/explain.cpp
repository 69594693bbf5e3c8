#include "solve/conflict/explain.hpp"

#include <algorithm>
#include <iterator>
#include <span>

#include "solve/allowance.hpp"
#include "solve/conflict/describe.hpp"
#include "solve/conflict/remedies.hpp"
#include "solve/conflict/suspects.hpp"

namespace crewline::engine::conflict {
namespace {

constexpr std::array kLimits{Kind::Capacity, Kind::Horizon, Kind::Deadline, Kind::Pin,
                             Kind::Now,      Kind::Release, Kind::MaxLag,   Kind::Link};
/// Without its calendar a pausable task finishes at other times, which can break a rule that held.
/// So calendars stay while the limits are narrowed, and what is left conflicts in the real project.
constexpr std::array kCalendars{Kind::ResourceCalendar, Kind::TaskCalendar};

std::vector<int> without(const std::vector<int>& ascending, std::span<const int> dropped) {
  std::vector<int> rest;
  std::set_difference(ascending.begin(), ascending.end(), dropped.begin(), dropped.end(),
                      std::back_inserter(rest));
  return rest;
}

/// Drops rules by halves for as long as the rest stay infeasible, as in QuickXplain. The
/// kept rules are a proven conflict at every moment, so it can stop at any.
class Explainer {
 public:
  Explainer(const Project& project, const Pins& pins, const Options& options,
            const Stopwatch& stopwatch)
      : book_(project, pins),
        kept_(book_.everything()),
        allowance_(options, stopwatch),
        remedies_(allowance_) {
    constexpr double kQuickProof = 0.05;
    constexpr double kProofsAllowed = 5;
    constexpr double kTasksPerSecond = 10'000;
    const double proof = allowance_.countsWork() ? 0 : stopwatch.seconds();
    const double least = 1 + static_cast<double>(project.tasks.size()) / kTasksPerSecond;
    effort_ = std::max(least, kProofsAllowed * proof);
    // How far off the project is matters as much as why.
    allowance_.limitTo(std::min(effort_, allowance_.left() * 0.6));
    slice_ = allowance_.left() / 4;
    options_.threads = proof < kQuickProof ? 1 : options.threads;
    options_.seed = options.seed;
  }

  Conflict run() && {
    Conflict conflict = narrowed();
    if (allowance_.stopped()) return conflict;
    if (remedies_.countsWork()) remedies_.limitTo(remedies_.left() * 0.4);
    remedies_.limitTo(2 * effort_);
    conflict.remedies = remediesFor(book_, kept_, options_, remedies_);
    return conflict;
  }

 private:
  Conflict narrowed() {
    const std::vector<int> allTasks = kept_[Kind::Task];
    focusOnSuspects();
    narrow(kLimits);
    const std::vector<int> others = without(allTasks, kept_[Kind::Task]);
    if (others.empty() || areBystanders(others)) return finish();

    // Among all the tasks, fewer rules may conflict. The answer so far stands if time runs out.
    RuleSet widened = kept_;
    widened[Kind::Task] = allTasks;
    widened[Kind::TaskCalendar] = book_.everything()[Kind::TaskCalendar];
    Conflict focused = finish();
    focused.irreducible = false;
    kept_ = std::move(widened);
    needed_ = {};
    narrow(kLimits);
    Conflict whole = finish();
    return whole.irreducible ? whole : focused;
  }

  Status decide(const RuleSet& rules) {
    if (allowance_.over()) return Status::Unknown;
    return allowance_.decide(book_.projectOf(rules), options_, slice_);
  }

  Conflict finish() {
    narrow(kCalendars);
    return conflictWith(unnamedCulprits());
  }

  void focusOnSuspects() {
    if (allowance_.over()) return;
    for (const std::vector<int>& tasks : suspectsIn(book_.projectOf(kept_))) {
      RuleSet rules = book_.within(kept_, tasks);
      if (decide(rules) != Status::Infeasible) continue;
      kept_ = std::move(rules);
      return;
    }
  }

  /// Whether bringing these tasks back is sure to make no kept rule needless.
  [[nodiscard]] bool areBystanders(const std::vector<int>& tasks) const {
    RuleSet rules;
    for (const Kind kind : {Kind::Capacity, Kind::Horizon, Kind::Now, Kind::ResourceCalendar}) {
      rules[kind] = kept_[kind];
    }
    rules[Kind::TaskCalendar] = book_.everything()[Kind::TaskCalendar];
    rules[Kind::Task] = tasks;
    return standsAside(book_.projectOf(rules));
  }

  void narrow(std::span<const Kind> kinds) {
    for (const Kind kind : kinds) {
      const std::vector<int> candidates = kept_[kind];
      if (!candidates.empty()) dropFrom(kind, candidates, std::nullopt);
    }
  }

  /// Drops what it can of the candidates, and says whether that was all of them. `known` is the
  /// outcome of dropping them all, where the caller has seen it.
  bool dropFrom(Kind kind, std::span<const int> candidates, std::optional<Status> known) {
    if (allowance_.over() || needed_[Kind::Task].size() > kMostCulprits) return false;
    if (!known) {
      RuleSet rules = kept_;
      rules[kind] = without(kept_[kind], candidates);
      known = decide(rules);
      if (known == Status::Infeasible) {
        kept_ = std::move(rules);
        return true;
      }
    }
    if (candidates.size() == 1) {
      if (known == Status::Feasible) needed_[kind].push_back(candidates[0]);
      return false;
    }
    const std::size_t half = candidates.size() / 2;
    const bool halfGone = dropFrom(kind, candidates.first(half), std::nullopt);
    dropFrom(kind, candidates.subspan(half), halfGone ? known : std::nullopt);
    return false;
  }

  /// The tasks that the conflict needs but no kept rule names, if they are only a few.
  std::vector<int> unnamedCulprits() {
    std::vector<int> named;
    for (std::size_t kind = 0; kind < static_cast<std::size_t>(Kind::Task); ++kind) {
      for (const int index : kept_.indices[kind]) {
        for (const int task : book_.tasksOf(static_cast<Kind>(kind), index)) named.push_back(task);
      }
    }
    std::sort(named.begin(), named.end());
    const std::vector<int> unnamed = without(kept_[Kind::Task], named);
    if (!unnamed.empty()) dropFrom(Kind::Task, unnamed, std::nullopt);
    std::vector<int> culprits = without(kept_[Kind::Task], named);
    if (culprits.size() > kMostCulprits || culprits != needed_[Kind::Task]) culprits.clear();
    return culprits;
  }

  Conflict conflictWith(const std::vector<int>& culprits) {
    constexpr std::size_t kMostUndecided = 12;
    kept_[Kind::Task] = needed_[Kind::Task] = culprits;
    Conflict conflict{.irreducible = kept_.indices == needed_.indices};
    for (std::size_t position = 0; position < kKinds; ++position) {
      const auto kind = static_cast<Kind>(position);
      const std::vector<int> undecided = without(kept_[kind], needed_[kind]);
      const bool many = undecided.size() > kMostUndecided;
      const std::vector<int>& named = many ? needed_[kind] : kept_[kind];
      for (const int index : named) conflict.rules.push_back(describe(book_, kind, index));
      if (!named.empty()) conflict.digest.push_back(digestOf(book_, kind, named));
      if (many)
        conflict.digest.push_back(
            conflict.rules.emplace_back(describeMany(book_, kind, undecided)).text);
    }
    return conflict;
  }

  static constexpr std::size_t kMostCulprits = 3;

  RuleBook book_;
  RuleSet kept_;
  RuleSet needed_;  // Those of the kept rules without which there is a schedule.
  Allowance allowance_;
  Allowance remedies_;
  double effort_ = 0;
  double slice_ = 0;
  Options options_;
};

}  // namespace

Conflict explain(const Project& project, const Pins& pins, const Options& options,
                 const Stopwatch& stopwatch) {
  return Explainer(project, pins, options, stopwatch).run();
}

}  // namespace crewline::engine::conflict
