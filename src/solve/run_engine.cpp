#include "solve/run_engine.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <utility>
#include "analysis/misses.hpp"
#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "engines/heuristic/settling.hpp"
#include "instance/compile.hpp"
#include "instance/engine.hpp"
#include "instance/presolve.hpp"
#include "instance/targets.hpp"
#include "instance/time_scale.hpp"
#include "model/demands.hpp"
#include "model/limits.hpp"
#include "solve/aims.hpp"
#include "solve/bound_cause.hpp"
#include "solve/stage.hpp"
#include "solve/translate.hpp"

namespace crewline::engine {
namespace {

constexpr Work kSetUpPerTask = 500;

/// The time on the stopwatch and the work in all at which a search ends.
struct Allotment {
  double seconds = 0;
  Work work = 0;
};

/// Minimises each aim in turn, from the schedule so far and with the earlier aims as limits. Only a
/// strict gain replaces that schedule.
class Pursuit {
 public:
  Pursuit(const Project& project, const Options& options, const Stopwatch& stopwatch,
          Cost provenBound)
      : project_(project),
        options_(options),
        stopwatch_(stopwatch),
        setup_(setupOf(options)),
        instance_(compile(project)) {
    if (options.engine == "auto") simplify();
    const std::optional<Schedule> earlier = earlierSchedule(project, instance_, options.startFrom);
    aims_ = aimsOf(project, earlier);
    objective_ = std::ranges::find(aims_, goalOf(project.objective), &Aim::goal) - aims_.begin();
    aims_[objective_].bound = provenBound;
    coverAllAims();
    if (earlier) startFrom(*earlier);
    if (instance_.tasks.empty()) best_.emplace();
  }

  Result run(const Review& review) && {
    if (isGeneral(options_)) {
      pursueAll();
    } else {
      pursueObjectiveAlone();
    }
    if (review) submitTo(review);
    if (best_) settle();
    return result();
  }

 private:
  /// Dropping modes needs to know whether any task can be too early, and what it may start from.
  void simplify() {
    const bool anyEarlier = !options_.startFrom.empty() || project_.goals.size() > 1;
    if (project_.goals.size() > 1)
      instance_.horizon = static_cast<Time>(project_.horizon.value_or(limits::kTime));
    presolve(instance_, anyEarlier ? Presolve::KeepSchedules : Presolve::KeepAnOptimum);
  }

  /// The horizon must lose no optimum of any aim.
  void coverAllAims() {
    if (aims_.size() == 1) return;
    for (const Aim& aim : aims_) instance_.limits.push_back(aim.measure);
    instance_.horizon = static_cast<Time>(
        std::min<Cost>(project_.horizon.value_or(kNever), sufficientHorizon(instance_)));
    instance_.limits.clear();
  }

  void startFrom(Schedule earlier) {
    best_ = completed(instance_, earlier);
    for (Placement& placement : earlier) {
      placement.start =
          placement.start == kNever ? 0 : std::clamp(placement.start, 0, instance_.horizon);
    }
    setup_.hint = std::move(earlier);
  }

  [[nodiscard]] Cost valueOf(const Aim& aim, const Schedule& schedule) const {
    return engine::valueOf(instance_, aim.measure.goal, aim.measure.targets, schedule);
  }
  [[nodiscard]] bool isProven(const Aim& aim) const {
    return best_ && valueOf(aim, *best_) <= aim.bound;
  }
  /// Too little is left to set a search up.
  [[nodiscard]] bool isOver(Allotment end) const {
    const double setUp =
        static_cast<double>(kSetUpPerTask) * instance_.taskCount() / kWorkPerSecond;
    return stopped_ || stopwatch_.seconds() + setUp >= end.seconds || spent_ >= end.work;
  }
  /// For the settling to look at every gap, which is quadratic where crews are full.
  [[nodiscard]] double thoroughSeconds() const {
    const double tasks = instance_.taskCount();
    return std::min(options_.timeLimit / 12, tasks * (2e-5 + 1e-8 * tasks));
  }
  /// Less what the settling and the verifier need afterwards.
  [[nodiscard]] Allotment whole() const {
    const double finishing = std::min(options_.timeLimit / 3, 1.5e-5 * instance_.taskCount());
    return {options_.timeLimit - finishing - thoroughSeconds(), setup_.workLimit};
  }
  /// A share of what is left before `end`.
  [[nodiscard]] Allotment partOf(Allotment end, double share) const {
    const double now = stopwatch_.seconds();
    return {std::min(end.seconds, now + share * (end.seconds - now)),
            spent_ + static_cast<Work>(share * static_cast<double>(end.work - spent_))};
  }

  /// For each goal after the objective. It is counted, so that an easy project repeats exactly.
  [[nodiscard]] Work shortEffort() const {
    return kWorkPerMillisecond * (400 + Work{instance_.taskCount()});
  }

  /// The number of goals from this aim on that ask something.
  [[nodiscard]] int goalsFrom(std::size_t first) const {
    int count = 0;
    for (std::size_t at = first; at < aims_.size(); ++at) {
      if (!aims_[at].asksNothing() && (at == first || aims_[at - 1].goal != aims_[at].goal))
        ++count;
    }
    return count;
  }

  /// For the goal that begins with this aim.
  [[nodiscard]] Allotment allotmentOf(std::size_t first) const {
    constexpr double kBeforeObjective = 0.7;
    constexpr double kObjectiveAtLeast = 0.85;
    if (first < objective_) return partOf(whole(), kBeforeObjective);
    if (first > objective_) {
      Allotment end = partOf(whole(), 1.0 / std::max(1, goalsFrom(first)));
      end.work = std::min(end.work, spent_ + shortEffort());
      return end;
    }
    const Work kept = shortEffort() * goalsFrom(first + 1);
    const Allotment least = partOf(whole(), kObjectiveAtLeast);
    return {std::max(least.seconds, whole().seconds - static_cast<double>(kept) / kWorkPerSecond),
            std::max(least.work, setup_.workLimit - kept)};
  }

  void pursueAll() {
    Allotment goalEnd;
    for (std::size_t at = 0; at < aims_.size() && !infeasible_; ++at) {
      Aim& aim = aims_[at];
      if (at == 0 || aims_[at - 1].goal != aim.goal) goalEnd = allotmentOf(at);
      if (at != objective_) {
        if (aim.asksNothing() || isOver(goalEnd) || isProven(aim) || (at > objective_ && !best_))
          continue;
        if (at + 1 < aims_.size() && aims_[at + 1].goal == crewline::Goal::Makespan &&
            followsMakespan(instance_, aim)) {
          aim.implied = true;
          continue;
        }
      }
      const auto levels = std::ranges::count(std::span(aims_).subspan(at), aim.goal, &Aim::goal);
      pursue(at, levels > 1 ? partOf(goalEnd, 0.5) : goalEnd);
      if (at > 0 && aims_[at - 1].implied && !infeasible_) {
        Aim& before = aims_[at - 1];
        before.bound = costAt(instance_, before.measure.targets[0], static_cast<Time>(aim.bound));
      }
    }
  }

  /// The papers' engines know one goal. They keep due dates if each can be met as well as its links
  /// allow, and leave priority and change to the settling.
  void pursueObjectiveAlone() {
    for (std::size_t at = 0; at < aims_.size(); ++at) {
      const Aim& aim = aims_[at];
      const bool dated = aim.goal == crewline::Goal::Lateness &&
                         std::ranges::count(aim.measure.targets, 0, &Target::earlyCost) ==
                             std::ssize(aim.measure.targets);
      const bool taken = at < objective_ ? dated : aim.goal >= crewline::Goal::Priority;
      if (at != objective_ && !taken && !aim.asksNothing()) {
        refuse(options_.engine, fmt::format("the goal {} beside the objective", nameOf(aim.goal)));
      }
    }
    const auto dates = std::ranges::find(aims_.begin(), aims_.begin() + objective_,
                                         crewline::Goal::Lateness, &Aim::goal);
    aimAt(objective_);
    const auto windows = dates == aims_.begin() + objective_ || dates->asksNothing()
                             ? std::nullopt
                             : timeWindows(instance_, instance_.horizon);
    if (windows) {
      dates->measure.most = dates->bound = leastCostIn(instance_, dates->measure.targets, *windows);
      Instance dated = instance_;
      keepAims(dated, {&*dates, 1});
      const std::optional<Schedule> undated = best_;
      if (!isProven(*dates)) best_.reset();
      const Cost known = aims_[objective_].bound;
      search(dated, objective_, whole(), true);
      if (!std::exchange(infeasible_, false)) return;
      best_ = undated;
      aims_[objective_].bound = known;
      stats_.clear();
    }
    search(instance_, objective_, whole(), true);
  }

  void aimAt(std::size_t at) {
    instance_.goal = aims_[at].measure.goal;
    instance_.targets = aims_[at].measure.targets;
  }

  /// Where a limit is more than dates, the quick methods get it frozen. That proves nothing, so
  /// clause learning and the bounds then get the limit itself.
  void pursue(std::size_t at, Allotment end) {
    constexpr double kTasksForEqualShares = 100;
    aimAt(at);
    const std::span earlier = std::span(aims_).first(best_ ? at : 0);
    if (std::ranges::all_of(earlier, &Aim::asksNothing)) return search(instance_, at, end, true);
    for (Aim& aim : earlier) aim.measure.most = valueOf(aim, *best_);
    Instance limited = instance_;
    keepAims(limited, earlier);
    if (!limited.limits.empty()) {
      const double tasks = instance_.taskCount();
      const double share = options_.engine == "auto" ? tasks / (tasks + kTasksForEqualShares) : 1;
      search(withLimitsFrozen(limited, *best_), at, partOf(end, std::min(0.9, share)), false);
      if (at != objective_ && isOver(end)) return;
    }
    search(limited, at, end, true);
  }

  /// `exact` says that the instance has every schedule that keeps the earlier aims.
  void search(const Instance& instance, std::size_t at, Allotment end, bool exact) {
    Aim& aim = aims_[at];
    Stage stage{instance,
                setup_,
                best_,
                aim.bound,
                stopped_ ? 0 : options_.timeLimit,
                stopped_ ? 0 : end.seconds};
    stage.setup.workLimit = std::max<Work>(0, end.work - spent_);
    if (options_.onProgress) {
      stage.onProgress = [&](Cost best, Cost bound) {
        return report(at, best, exact ? bound : aim.bound);
      };
    }
    Outcome outcome = runStage(std::move(stage), options_, stopwatch_);
    spent_ += outcome.spent + (at == objective_ ? 0 : kSetUpPerTask * instance.taskCount());
    for (const auto& [name, amount] : outcome.stats) stats_[name] += amount;
    if (outcome.firstScheduleSeconds)
      stats_.try_emplace("first_schedule_seconds", *outcome.firstScheduleSeconds);
    if (outcome.schedule && (!best_ || valueOf(aim, *outcome.schedule) < valueOf(aim, *best_)))
      best_ = std::move(outcome.schedule);

    const Search::Findings& findings = outcome.findings;
    if (aim.goal == crewline::Goal::Lateness && findings.byRule != kNoCost)
      stats_["rule_lateness"] = static_cast<double>(findings.byRule);
    if (aim.goal == crewline::Goal::Makespan) {
      const Cost byRule = std::min(findings_.byRule, findings.byRule);
      if (exact && at == objective_) findings_ = findings;
      findings_.byRule = byRule;
    }
    if (!exact) return;
    infeasible_ = outcome.bound == kNoCost;
    if (infeasible_ && best_)
      throw InternalError("a search refutes the schedule that it began with");
    aim.bound = std::max(aim.bound, outcome.bound);
  }

  bool report(std::size_t at, Cost best, Cost bound) {
    const Aim& objective = aims_[objective_];
    Progress progress{.seconds = stopwatch_.seconds(), .goal = aims_[at].goal};
    if (best != kNoCost) progress.goalValue = best;
    if (at == objective_) {
      progress.objective = progress.goalValue;
      progress.bound = bound == kNoCost ? 0 : bound;
    } else if (at > objective_) {
      progress.objective = valueOf(objective, *best_);
      progress.bound = objective.bound;
    }
    stopped_ = !options_.onProgress(progress) || stopped_;
    return !stopped_;
  }

  void submitTo(const Review& review) {
    Cost& bound = aims_[objective_].bound;
    Outcome outcome{.schedule = std::move(best_), .bound = bound, .spent = spent_};
    review(outcome);
    best_ = std::move(outcome.schedule);
    bound = outcome.bound;
    infeasible_ = bound == kNoCost;
    spent_ = outcome.spent;
    stats_.merge(outcome.stats);
    if (findings_.explained > bound) findings_.explained = kNoCost;
  }

  void settle() {
    std::vector<Target> targets;
    for (const Aim& aim : aims_) {
      targets.insert(targets.end(), aim.measure.targets.begin(), aim.measure.targets.end());
      if (aim.measure.goal == Goal::ResourceCost) instance_.goal = Goal::ResourceCost;
    }
    heuristic::Settlement terms{targets, paidCapacities(instance_, *best_),
                                makespanOf(instance_, *best_)};
    terms.thoroughWork =
        10 * kWorkPerMillisecond + static_cast<Work>(thoroughSeconds() / 3 * kWorkPerSecond);
    for (int task = 0; task < instance_.taskCount(); ++task) {
      if (project_.tasks[task].asLateAsPossible) terms.late.push_back(task);
    }
    Search unlimited(instance_, {});
    Effort effort(unlimited);
    heuristic::settle(instance_, terms, *best_, effort);
  }

  [[nodiscard]] std::vector<GoalValue> goalValues() const {
    std::vector<GoalValue> goals;
    bool proven = true;
    for (const Aim& aim : aims_) {
      const Cost value = valueOf(aim, *best_);
      if (goals.empty() || goals.back().goal != aim.goal) goals.push_back({aim.goal, value});
      goals.back().proven = proven = proven && value <= aim.bound;
    }
    return goals;
  }

  [[nodiscard]] std::vector<crewline::Time> earliestFinishes() const {
    std::vector<crewline::Time> finishes;
    for (const Window& window :
         timeWindows(instance_, instance_.horizon).value_or(std::vector<Window>(best_->size()))) {
      finishes.push_back(window.earliestFinish);
    }
    return finishes;
  }

  Result result() {
    Result result = best_ ? resultOf(project_, instance_, *best_) : Result{};
    result.engine = options_.engine;
    result.stats = std::move(stats_);
    result.stats["work"] = static_cast<double>(spent_) / kWorkPerSecond;
    if (infeasible_) {
      result.status = Status::Infeasible;
    } else {
      result.bound = aims_[objective_].bound;
    }
    if (best_) {
      result.goals = goalValues();
      const GoalValue& objective =
          *std::ranges::find(result.goals, aims_[objective_].goal, &GoalValue::goal);
      result.status = objective.proven ? Status::Optimal : Status::Feasible;
      result.objective = objective.value;
      if (findings_.byRule != kNoCost && objective.goal == crewline::Goal::Makespan)
        result.ruleMakespan = findings_.byRule;
      if (findings_.explained != kNoCost && result.bound > 0)
        result.boundCause = boundCauseOf(project_, instance_, findings_, *result.bound);
      if (const std::vector<Rule> broken = check(project_, result); !broken.empty()) {
        throw InternalError("the schedule found fails the verifier: " + broken.front().text);
      }
      if (toleratesOverloads(project_)) result.overloads = overloadsLeft(project_, result);
      if (hasMisses(project_, result.tasks))
        result.late = missesOf(project_, result.tasks, earliestFinishes());
    }
    result.seconds = stopwatch_.seconds();
    return result;
  }

  const Project& project_;
  const Options& options_;
  const Stopwatch& stopwatch_;
  Search::Setup setup_;
  Instance instance_;  // With the aim in hand as its goal, and no limits.
  std::vector<Aim> aims_;
  std::size_t objective_ = 0;
  std::optional<Schedule> best_;
  Search::Findings findings_;  // Of the makespan.
  std::map<std::string, double> stats_;
  Work spent_ = 0;
  bool stopped_ = false;
  bool infeasible_ = false;
};

}  // namespace

Result runEngine(const Project& project, const Options& options, const Stopwatch& stopwatch,
                 crewline::Amount provenBound, const Review& review) {
  return Pursuit(project, options, stopwatch, provenBound).run(review);
}

}  // namespace crewline::engine
