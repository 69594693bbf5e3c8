#include "crewline/tradeoff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "crewline/check.hpp"
#include "crewline/costs.hpp"
#include "crewline/errors.hpp"
#include "instance/compile.hpp"
#include "instance/windows.hpp"
#include "model/limits.hpp"
#include "solve/allowance.hpp"
#include "solve/frontier.hpp"
#include "solve/pins.hpp"

namespace crewline {
namespace {

using engine::Frontier;

void validateTradeoff(const TradeoffOptions& options) {
  for (const std::optional<Time> horizon : {options.from, options.to}) {
    if (!horizon || (0 <= *horizon && *horizon <= limits::kTime)) continue;
    throw InputError(
        fmt::format("a horizon must be from 0 to {}, not {}", limits::kTime, *horizon));
  }
  if (options.from && options.to && *options.from > *options.to) {
    throw InputError(
        fmt::format("the first horizon, {}, is after the last, {}", *options.from, *options.to));
  }
  const double downtime = options.downtimeCost.value_or(0);
  if (downtime >= 0 && downtime <= limits::kTotalCost) return;
  throw InputError(
      fmt::format("the downtime cost must be from 0 to {}, not {}", limits::kTotalCost, downtime));
}

/// What needs no search: however long it takes, each crew covers its most demanding task; and no
/// schedule is shorter than the longest chain of links.
Frontier firstFrontier(const Project& project, Time from) {
  const engine::Instance instance = engine::compile(project);
  std::vector<Amount> crews(instance.resources.size());
  for (const engine::Task& task : instance.tasks) {
    for (const engine::Use& use : task.modes[0].uses) {
      engine::Amount least = use.amount;
      for (std::size_t mode = 1; mode < task.modes.size(); ++mode) {
        least = std::min(least, task.modes[mode].peak(use.resource));
      }
      crews[use.resource] = std::max<Amount>(crews[use.resource], least);
    }
  }
  Amount floor = 0;
  for (std::size_t crew = 0; crew < crews.size(); ++crew) {
    floor += instance.resources[crew].cost * crews[crew];
  }
  Frontier frontier(from, *project.horizon, floor);
  Time shortest = *project.horizon + 1;
  if (const auto windows = timeWindows(instance, instance.horizon)) {
    shortest = 0;
    for (const engine::Window& window : *windows) {
      shortest = std::max<Time>(shortest, window.earliestFinish);
    }
  }
  frontier.addBound(shortest - 1, Frontier::kImpossible);
  return frontier;
}

/// Traces the curve in rounds. A round gives each search the same slice and ends when every stretch
/// is proven or has failed to improve; the next has a longer slice. So a short limit still gives a
/// whole curve, and one hard horizon cannot starve the others.
class CurveTracer {
 public:
  /// The project's horizon is the curve's last.
  CurveTracer(Project project, Options options, Time from, const engine::Stopwatch& stopwatch)
      : project_(std::move(project)),
        options_(std::move(options)),
        frontier_(firstFrontier(project_, from)),
        allowance_(options_, stopwatch) {}

  Frontier run() && {
    constexpr double kFirstSlices = 400;
    constexpr double kGrowth = 4;
    constexpr double kTasksPerSecond = 10'000;
    const double reading = static_cast<double>(project_.tasks.size()) / kTasksPerSecond;
    slice_ = std::clamp(allowance_.left() / kFirstSlices, 0.005, 0.1) + reading;
    // Even with no time or nothing to find, one search runs and so rejects bad options.
    if (!searchShortest(frontier_.stretches().back())) searchWithin(frontier_.stretches().back());
    for (round_ = 0; !allowance_.over(); ++round_) {
      while (const std::optional<Frontier::Stretch> stretch = mostPromising()) {
        if (stretch->result != nullptr || !searchShortest(*stretch)) searchWithin(*stretch);
      }
      const std::vector<Frontier::Stretch> stretches = frontier_.stretches();
      const auto open = std::count_if(stretches.begin(), stretches.end(),
                                      [&](const auto& one) { return !frontier_.proven(one); });
      if (open == 0) break;
      slice_ = std::clamp(allowance_.left() / static_cast<double>(open), slice_, kGrowth * slice_);
      tried_.clear();
      improving_.clear();
      ++options_.seed;
    }
    return std::move(frontier_);
  }

 private:
  /// The first horizon of an unproven stretch that this round has not dealt with.
  [[nodiscard]] Time firstOpen(const Frontier::Stretch& stretch) const {
    const auto after = tried_.upper_bound(stretch.last);
    const Time first = frontier_.firstUnproven(stretch);
    return after == tried_.begin() ? first : std::max(first, *std::prev(after) + 1);
  }

  /// Where the curve may fall furthest over the widest share of horizons.
  [[nodiscard]] std::optional<Frontier::Stretch> mostPromising() const {
    std::optional<Frontier::Stretch> chosen;
    if (allowance_.over()) return chosen;
    const std::vector<Frontier::Stretch> stretches = frontier_.stretches();
    double most = -1;
    for (std::size_t at = 0; at < stretches.size(); ++at) {
      const Frontier::Stretch& stretch = stretches[at];
      if (frontier_.proven(stretch) || firstOpen(stretch) > stretch.last) continue;
      const Amount below =
          at + 1 < stretches.size() ? stretches[at + 1].cost : frontier_.boundAt(stretch.last);
      const auto first = static_cast<double>(firstOpen(stretch));
      const double width = std::min(1.0, (static_cast<double>(stretch.last) + 1) / (first + 1) - 1);
      const double promise = (width + 1 / (first + 1)) * static_cast<double>(stretch.cost - below);
      if (promise <= most) continue;
      most = promise;
      chosen = stretch;
    }
    return chosen;
  }

  /// Minimises the makespan, for the stretch without a schedule. False if the engine takes only
  /// resource cost.
  bool searchShortest(const Frontier::Stretch& stretch) {
    if (!takesMakespan_) return false;
    project_.objective = Objective::Makespan;
    project_.horizon = stretch.last;
    Options options = options_;
    // An engine improves on a schedule more easily than it finds one, so the next is let in.
    if (const std::vector<Frontier::Stretch> all = frontier_.stretches(); all.size() > 1) {
      project_.horizon = all[1].first;
      options.startFrom = all[1].result->tasks;
    }
    const Time first = frontier_.proven(stretch) ? 0 : frontier_.firstUnproven(stretch);
    Result result;
    try {
      result = allowance_.search(project_, std::move(options), slice_,
                                 first > stretch.first ? first : 0);
    } catch (const UnsupportedError&) {
      takesMakespan_ = false;
      return false;
    }
    frontier_.addBound(result.bound ? *result.bound - 1 : stretch.last, Frontier::kImpossible);
    tried_.insert(result.makespan ? *result.makespan - 1 : stretch.last);
    if (!result.objective) return true;
    result.objective = 0;
    result.ruleMakespan.reset();
    result.boundCause.reset();
    for (const Resource& resource : project_.resources) {
      if (resource.type != ResourceType::Renewable) continue;
      *result.objective += resource.cost * result.peaks.at(resource.id);
    }
    frontier_.addSchedule(std::move(result));
    return true;
  }

  /// A search at the stretch's last horizon can prove all of it, but when it finds a cheaper
  /// schedule it may gain just one period. So a stretch that is still giving way is halved.
  void searchWithin(const Frontier::Stretch& stretch) {
    const bool halve = improving_.try_emplace(stretch.cost, round_ == 0).first->second;
    const Time first = frontier_.proven(stretch) ? stretch.first : firstOpen(stretch);
    const Time middle = std::min((first + stretch.last + 1) / 2, 2 * first + 1);
    const Time horizon = halve ? middle : stretch.last;
    project_.objective = Objective::ResourceCost;
    project_.horizon = horizon;
    Options options = options_;
    if (stretch.result != nullptr) options.startFrom = stretch.result->tasks;
    const Amount known = frontier_.boundAt(horizon);
    Result result = allowance_.search(project_, std::move(options), slice_,
                                      known == Frontier::kImpossible ? 0 : known);
    frontier_.addBound(horizon, result.bound.value_or(Frontier::kImpossible));
    const bool cheaper = result.objective && *result.objective < stretch.cost;
    improving_[stretch.cost] = cheaper;
    if (!cheaper) tried_.insert(horizon);
    if (result.objective) frontier_.addSchedule(std::move(result));
  }

  Project project_;
  Options options_;
  Frontier frontier_;
  engine::Allowance allowance_;
  double slice_ = 0;
  int round_ = 0;
  bool takesMakespan_ = true;
  std::set<Time> tried_;              // Horizons at which this round found nothing cheaper.
  std::map<Amount, bool> improving_;  // By a stretch's cost: whether its last search did.
};

Tradeoff curveOf(const Frontier& frontier) {
  Tradeoff curve;
  bool proven = true;
  for (const Frontier::Stretch& stretch : frontier.stretches()) {
    proven = proven && frontier.proven(stretch);
    if (stretch.result == nullptr) continue;
    Result result = *stretch.result;
    result.status = frontier.proven(stretch) ? Status::Optimal : Status::Feasible;
    result.bound = frontier.boundAt(stretch.last);
    result.goals = {{Goal::ResourceCost, stretch.cost, frontier.proven(stretch)}};
    curve.points.push_back({stretch.first, stretch.last, std::move(result)});
  }
  if (curve.points.empty()) {
    curve.status = proven ? Status::Infeasible : Status::Unknown;
  } else {
    curve.status = proven ? Status::Optimal : Status::Feasible;
  }
  return curve;
}

std::size_t cheapestPoint(const std::vector<TradeoffPoint>& points, double downtimeCost) {
  const auto total = [downtimeCost](const TradeoffPoint& point) {
    return static_cast<double>(*point.result.objective) +
           downtimeCost * static_cast<double>(point.horizon);
  };
  const auto cheaper = [&](const auto& a, const auto& b) { return total(a) < total(b); };
  return std::min_element(points.begin(), points.end(), cheaper) - points.begin();
}

/// The curve has one goal. Where lateness comes first, due dates become deadlines, each as late as
/// the least lateness found within the widest horizon makes it.
Project withOneGoal(Project project, Options options, const engine::Stopwatch& stopwatch) {
  constexpr double kShare = 0.2;
  const bool dated = goalsOf(project).front() == Goal::Lateness;
  project.goals.clear();
  project.objective = Objective::Lateness;
  for (Task& task : project.tasks) task.earlyCost = 0;
  if (!dated || engine::dueDatesOf(project).empty()) return project;
  options.engine = "auto";
  options.settings.clear();
  engine::Allowance allowance(options, stopwatch);
  const Result least = allowance.search(project, options, kShare * allowance.left());
  for (std::size_t index = 0; index < least.tasks.size(); ++index) {
    Task& task = project.tasks[index];
    if (!task.due || task.lateCost == 0) continue;
    task.deadline = std::min(task.deadline.value_or(limits::kTime),
                             std::max(*task.due, least.tasks[index].finish));
  }
  return project;
}

}  // namespace

Tradeoff tradeoff(const Project& project, const TradeoffOptions& options) {
  const engine::Stopwatch stopwatch;
  validateTradeoff(options);
  if (options.solve.proof) throw UnsupportedError("a proof cannot cover a trade-off curve");
  Project widest = project;
  widest.horizon = options.to.value_or(limits::kTime);
  validate(widest);
  const engine::Pins pins = engine::pinsOf(widest, options.solve);
  Options search = options.solve;
  search.startFrom = withPins(std::move(search.startFrom), project, pins);

  widest = withOneGoal(withPins(std::move(widest), pins), search, stopwatch);
  Tradeoff curve = curveOf(
      CurveTracer(std::move(widest), std::move(search), options.from.value_or(0), stopwatch).run());
  for (TradeoffPoint& point : curve.points) restoreModes(pins, point.result);
  if (options.downtimeCost) {
    curve.downtimeCost = *options.downtimeCost * static_cast<double>(costScale(project));
  }
  if (!curve.points.empty()) {
    if (!options.to) curve.points.back().lastHorizon = curve.points.back().horizon;
    if (curve.downtimeCost) curve.cheapest = cheapestPoint(curve.points, *curve.downtimeCost);
  }
  curve.seconds = stopwatch.seconds();
  return curve;
}

}  // namespace crewline
