#include <algorithm>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "engines/clause_learning/propagators/energy.hpp"
#include "engines/clause_learning/propagators/idle_limit.hpp"
#include "instance/amounts.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {
namespace {

void addEnergy(Encoding& encoding, int index) {
  constexpr std::size_t kMostUsers = 200;  // A run grows with the cube of this.
  const Instance& instance = encoding.instance;
  const Resource& resource = instance.resources[index];
  const Term capacity =
      encoding.peaks.empty() ? Term{kZero, resource.mostCapacity()} : encoding.peaks[index];
  const Cost open = openPeriods(instance, resource.calendar, 0, encoding.horizon);

  std::vector<Energy::User> users;
  Cost work = 0;
  Cost together = 0;
  for (const TaskVariables& task : encoding.tasks) {
    Energy::User user{task.start, task.finish};
    Cost mostWork = 0;
    Amount mostAmount = 0;
    for (const auto& [mode, number, chosen] : task.modes.options()) {
      const bool unbroken = !mode->pausable || mode->calendar == resource.calendar;
      const Amount amount = unbroken ? heldThroughout(*mode, index) : 0;
      user.options.push_back({chosen, amount, amount > 0 ? mode->duration : 0});
      mostWork = std::max(mostWork, Cost{amount} * mode->duration);
      mostAmount = std::max(mostAmount, amount);
    }
    work += mostWork;
    together += mostAmount;
    if (mostWork > 0) users.push_back(std::move(user));
  }
  const Trail& trail = encoding.solver.trail;
  if (together <= trail.lower(capacity) || users.size() > kMostUsers) return;
  if (std::max(work, open * trail.upper(capacity)) > Energy::kLargest) return;

  std::vector<int> openBefore(encoding.horizon + 1);
  for (Time time = 0; time <= encoding.horizon; ++time) {
    openBefore[time] = openPeriods(instance, resource.calendar, 0, time);
  }
  encoding.solver.addPropagator(
      std::make_unique<Energy>(capacity, std::move(users), std::move(openBefore)));
}

/// Null unless the workload has plain tasks on its own clock and little room to idle.
std::unique_ptr<IdleLimit> idleLimitOf(const Encoding& encoding, const Workload& workload) {
  constexpr double kMostSpare = 0.1;
  constexpr double kLargest = 1e18;
  const Time horizon = readingAt(workload.clock(), encoding.horizon);
  std::vector<IdleLimit::Job> jobs;
  double rates = static_cast<double>(workload.mostSupply());
  for (const auto& [job, rate, work] : workload.pieces()) {
    const TaskVariables& task = encoding.tasks[job.task];
    const int calendar = task.modes.options()[0].mode->calendar;
    if (job.use == nullptr || task.clock != workload.clock() ||
        task.clock != workingTimeOf(encoding.instance, calendar))
      continue;
    jobs.push_back({task.start + job.use->begin, job.use->end - job.use->begin, rate});
    rates += static_cast<double>(rate);
  }
  if (jobs.empty() || rates * horizon > kLargest) return nullptr;
  auto limit =
      std::make_unique<IdleLimit>(encoding.solver.trail, jobs, workload.mostSupply(), horizon);
  const auto spare = static_cast<double>(limit->spare(encoding.solver.trail));
  return spare <= kMostSpare * static_cast<double>(workload.mostSupply() * horizon)
             ? std::move(limit)
             : nullptr;
}

}  // namespace

void encodeIdleLimits(Encoding& encoding, const std::vector<Workload>& workloads) {
  for (const Workload& workload : workloads) {
    if (auto limit = idleLimitOf(encoding, workload))
      encoding.solver.addPropagator(std::move(limit));
  }
}

void encodeEnergy(Encoding& encoding) {
  if (encoding.horizon > Energy::kLargest) return;
  for (int resource = 0; resource < encoding.instance.resourceCount(); ++resource) {
    addEnergy(encoding, resource);
  }
}

}  // namespace crewline::engine::clause_learning
