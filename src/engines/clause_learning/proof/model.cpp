#include "engines/clause_learning/proof/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "model/demands.hpp"
#include "model/project_index.hpp"
#include "model/wording.hpp"

namespace crewline::engine::clause_learning::proof {
namespace {

[[noreturn]] void refuseProof(const std::string& feature, const std::string& place = "") {
  throw UnsupportedError(
      fmt::format("a proof cannot cover {}{}; engine auto can solve it without one", feature,
                  place.empty() ? "" : ", as in " + place));
}

bool isSteady(const Steps& steps) {
  return std::ranges::all_of(steps,
                             [&](crewline::Step step) { return step.value == steps[0].value; });
}

void requireMakespanFirst(const Project& project) {
  if (project.objective != Objective::Makespan)
    refuseProof(fmt::format("the objective {}", nameOf(goalOf(project.objective))));
  const bool anyDue =
      std::ranges::any_of(project.tasks, [](const auto& task) { return task.due.has_value(); });
  for (const crewline::Goal goal : goalsOf(project)) {
    if (goal == crewline::Goal::Makespan) break;
    if (goal != crewline::Goal::Lateness || anyDue)
      refuseProof(fmt::format("the goal {} before the makespan", nameOf(goal)));
  }
}

class Modeller {
 public:
  explicit Modeller(const Project& project)
      : project_(project), index_(project), shares_(project.resources.size()) {}

  Model run() && {
    requireMakespanFirst(project_);
    for (const crewline::Hammock& hammock : project_.hammocks) {
      if (hammock.levelled && !hammock.demands.empty())
        refuseProof("a hammock that holds a resource", wording::nameOf(hammock));
    }
    for (const crewline::Task& task : project_.tasks) addTask(task);
    for (const Link& link : project_.links) addLink(link);
    for (std::size_t at = 0; at < shares_.size(); ++at)
      addResource(project_.resources[at], std::move(shares_[at]));
    model_.end = static_cast<Value>(project_.horizon.value_or(limits::kTime));
    const crewline::Time serial = serialLength();
    // This keeps every bound in an explanation within 32 bits.
    if (serial > limits::kTime)
      refuseProof(fmt::format("durations and lags that add up to over {} periods", limits::kTime));
    // A refutation grows with its limit, so a distant horizon is passed over.
    const bool isClose = project_.horizon && *project_.horizon <= 100 * serial;
    model_.longest = static_cast<Value>(isClose ? *project_.horizon : serial);
    return std::move(model_);
  }

 private:
  void addTask(const crewline::Task& task) {
    const auto refuseIf = [&](bool present, const char* feature) {
      if (present) refuseProof(feature, wording::nameOf(task));
    };
    refuseIf(task.modes.size() > 1, "a choice of modes");
    const crewline::Mode& mode = task.modes[0];
    refuseIf(!isSteady(mode.duration), "a duration that depends on the start");
    refuseIf(mode.onlyStart.has_value(), "a mode that is tied to one start");
    const crewline::Time duration = mode.duration[0].value;
    refuseIf(duration > 0 && (mode.avoids || !index_.workingTime(task, mode).alwaysOpen()),
             "a calendar");

    const int position = static_cast<int>(model_.tasks.size());
    model_.tasks.push_back({task.id, static_cast<Value>(duration)});
    for (const auto& [id, amounts] : mode.demands) {
      const int at = index_.resources.find(id);
      const crewline::Resource& resource = project_.resources[at];
      if (resource.capacity.empty()) continue;
      const crewline::Time periods = resource.type == ResourceType::Renewable ? duration : 1;
      forEachRun(mode, id, amounts, [&](Span run, crewline::Amount amount) {
        if (run.begin >= periods) return;
        refuseIf(run.begin > 0 || run.end < periods, "a demand that changes while its task runs");
        shares_[at].push_back(
            {position, static_cast<Value>(std::min(amount, ceilingOf(resource)))});
      });
    }
    const Var start = startOf(position);
    addGap(start, kMakespan, duration, "finishes by the makespan");
    if (task.release > 0)
      addGap(kZero, start, task.release, fmt::format("release {}", task.release));
    if (task.deadline)
      addGap(start, kZero, duration - *task.deadline, fmt::format("deadline {}", *task.deadline));
  }

  void addLink(const Link& link) {
    const int from = index_.tasks.find(link.from);
    const int to = index_.tasks.find(link.to);
    if (!index_.calendar(link.lagCalendar).alwaysOpen()) {
      refuseProof("a lag that counts a calendar's periods",
                  wording::nameOf(link, project_.tasks[from], project_.tasks[to]));
    }
    const bool fromFinish =
        link.type == LinkType::FinishStart || link.type == LinkType::FinishFinish;
    const bool toFinish = link.type == LinkType::FinishFinish || link.type == LinkType::StartFinish;
    const crewline::Time shift =
        (fromFinish ? model_.tasks[from].duration : 0) - (toFinish ? model_.tasks[to].duration : 0);
    const std::string name = fmt::format("{}{} link from {:?} to {:?}", fromFinish ? 'F' : 'S',
                                         toFinish ? 'F' : 'S', link.from, link.to);
    addGap(startOf(from), startOf(to), shift + link.lag, fmt::format("{}, lag {}", name, link.lag));
    if (link.maxLag) {
      addGap(startOf(to), startOf(from), -shift - *link.maxLag,
             fmt::format("{}, maximum lag {}", name, *link.maxLag));
    }
  }

  void addGap(Var from, Var to, crewline::Time lag, std::string note) {
    model_.gaps.push_back({from, to, static_cast<Value>(lag), std::move(note)});
  }

  void addResource(const crewline::Resource& resource, std::vector<Model::Share> shares) {
    if (shares.empty()) return;
    const Steps limit = limitOf(resource);
    if (!isSteady(limit))
      refuseProof("a capacity that changes over time", wording::nameOf(resource));
    (resource.type == ResourceType::Renewable ? model_.capacities : model_.budgets)
        .push_back({resource.id, static_cast<Value>(limit[0].value), std::move(shares)});
  }

  // Each start, and time 0, reaches as far as the largest lag from it. A period that none of them
  // reaches can be cut out of a schedule.
  [[nodiscard]] crewline::Time serialLength() const {
    std::vector<crewline::Time> reach(model_.varCount());
    for (const Model::Gap& gap : model_.gaps) {
      if (gap.to != kZero) reach[gap.from] = std::max<crewline::Time>(reach[gap.from], gap.lag);
    }
    return std::reduce(reach.begin(), reach.end());
  }

  const Project& project_;
  ProjectIndex index_;
  std::vector<std::vector<Model::Share>> shares_;  // By resource.
  Model model_;
};

}  // namespace

Model modelOf(const Project& project) {
  return Modeller(project).run();
}

}  // namespace crewline::engine::clause_learning::proof
