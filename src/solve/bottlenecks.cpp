#include "crewline/bottlenecks.hpp"

#include <algorithm>
#include <tuple>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "model/added_units.hpp"
#include "model/goals.hpp"
#include "model/project_index.hpp"
#include "solve/stopwatch.hpp"

namespace crewline {
namespace {

/// The resources that at some time may lack room for a task, those with most work a unit first.
std::vector<std::size_t> fullResources(const Project& project, const Result& base) {
  const IdIndex ids(project.resources);
  std::vector<Amount> largest(project.resources.size());
  std::vector<double> work(project.resources.size());
  for (const Task& task : project.tasks) {
    for (const Mode& mode : task.modes) {
      for (const auto& [id, amounts] : mode.demands) {
        const Amount most = amounts.empty() ? 0 : std::ranges::max(amounts);
        const int at = ids.find(id);
        largest[at] = std::max(largest[at], most);
        work[at] += static_cast<double>(most) * static_cast<double>(mode.duration.front().value);
      }
    }
  }
  std::vector<std::size_t> full;
  for (std::size_t at = 0; at < project.resources.size(); ++at) {
    const Resource& resource = project.resources[at];
    if (resource.type != ResourceType::Renewable || resource.capacity.empty() || largest[at] == 0)
      continue;
    const Amount most = std::ranges::max(resource.capacity, {}, &Step::value).value;
    Amount least = most;
    for (const Step step : resource.capacity) {
      if (step.value > 0) least = std::min(least, step.value);
    }
    const auto peak = base.peaks.find(resource.id);
    if (!base.makespan || (peak != base.peaks.end() && peak->second + largest[at] > least))
      full.push_back(at);
    work[at] /= static_cast<double>(std::max<Amount>(1, most));
  }
  std::ranges::stable_sort(full, std::greater(), [&work](std::size_t at) { return work[at]; });
  return full;
}

Amount latenessIn(const Result& result) {
  const auto found = std::ranges::find(result.goals, Goal::Lateness, &GoalValue::goal);
  return found == result.goals.end() ? 0 : found->value;
}

bool isSettled(const Result& result) {
  return result.status == Status::Optimal || result.status == Status::Infeasible;
}

class BottleneckSearch {
 public:
  BottleneckSearch(Project project, const Options& options)
      : project_(std::move(project)), options_(options), workLeft_(options.workLimit) {
    // Later goals cannot change the finish.
    project_.goals = goalsOf(project_);
    project_.goals.erase(std::ranges::find(project_.goals, Goal::Makespan) + 1,
                         project_.goals.end());
  }

  Bottlenecks run() && {
    // The base gets the most time, so that what the others gain is not merely a longer search.
    Bottlenecks ranking{.base = search(0.5, nullptr)};
    const std::vector<std::size_t> full = fullResources(project_, ranking.base);
    for (const std::size_t at : full) {
      const auto left = static_cast<double>(full.size() - ranking.reliefs.size());
      ranking.reliefs.push_back(relieve(project_.resources[at], ranking.base, 1 / left));
    }
    std::ranges::stable_sort(ranking.reliefs, std::greater(), [&ranking](const Relief& relief) {
      // Without a base schedule there is no gain to measure, so the earliest finish leads.
      const Time sooner = ranking.base.makespan ? relief.gain : -relief.makespan.value_or(0);
      return std::tuple(relief.makespan.has_value(), sooner, relief.latenessGain);
    });
    ranking.seconds = stopwatch_.seconds();
    return ranking;
  }

 private:
  Relief relieve(Resource& resource, const Result& base, double share) {
    Relief relief{.resource = resource.id,
                  .tried = !stopped_ && stopwatch_.seconds() < options_.timeLimit};
    if (!relief.tried) return relief;
    const Steps own = resource.capacity;
    addToCapacity(resource, resource.scale);
    const Result result = search(share, &base);
    resource.capacity = own;
    relief.makespan = result.makespan;
    relief.proven = isSettled(base) && isSettled(result);
    if (base.makespan && result.makespan) {
      relief.gain = *base.makespan - *result.makespan;
      relief.latenessGain = latenessIn(base) - latenessIn(result);
    }
    return relief;
  }

  /// With that share of what is left of the limits.
  Result search(double share, const Result* base) {
    Options options = options_;
    // The base takes the limits as they were given, so that bad ones are refused.
    options.timeLimit =
        share * (base == nullptr ? options_.timeLimit
                                 : std::max(0.0, options_.timeLimit - stopwatch_.seconds()));
    if (workLeft_) {
      options.workLimit = share * *workLeft_;
      *workLeft_ -= *options.workLimit;
    }
    if (base != nullptr) {
      options.explainConflict = false;
      if (base->makespan) options.startFrom = base->tasks;
    }
    options.onProgress = [this](const Progress& /*progress*/) {
      stopped_ = stopped_ ||
                 (options_.onProgress && !options_.onProgress({.seconds = stopwatch_.seconds()}));
      return !stopped_;
    };
    return solve(project_, options);
  }

  engine::Stopwatch stopwatch_;
  Project project_;
  const Options& options_;
  std::optional<double> workLeft_;
  bool stopped_ = false;
};

}  // namespace

Bottlenecks bottlenecks(const Project& project, const Options& options) {
  if (options.proof) throw UnsupportedError("a proof cannot cover a search for bottlenecks");
  Project widest = project;
  replaceObjective(widest, Objective::Makespan);
  validate(widest);
  return BottleneckSearch(std::move(widest), options).run();
}

}  // namespace crewline
