#include <algorithm>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "instance/clocks.hpp"
#include "instance/targets.hpp"

namespace crewline::engine::clause_learning {
namespace {

std::vector<Charge> chargePeaks(Encoding& encoding, const Deductions& deductions, Cost limit) {
  std::vector<Charge> charges;
  for (const Resource& resource : encoding.instance.resources) {
    const Amount most = resource.mostCapacity();
    const Amount least = deductions.leastCapacities[encoding.peaks.size()];
    if (least > most) encoding.solver.refute();
    if (resource.cost == 0 || least >= most) {
      encoding.peaks.push_back({kZero, most});
    } else {
      const Cost affordable = std::clamp<Cost>(limit / resource.cost, least, most);
      encoding.peaks.push_back(encoding.solver.addVariable(least, static_cast<Value>(affordable)));
    }
    if (resource.cost > 0) charges.push_back({encoding.peaks.back(), resource.cost});
  }
  return charges;
}

/// The time that a dial shows, as far as a charge needs it: no sooner or, if `both`, exactly.
Term timeShown(Solver& solver, Term reading, Dial dial, bool both,
               std::vector<CalendarLink>& links) {
  if (dial.clock == nullptr && dial.unit == 1) return reading;
  const Term time = solver.addVariable(timeOn(dial, solver.trail.lower(reading)),
                                       timeOn(dial, solver.trail.upper(reading)));
  links.push_back({reading, time, kNoCalendar, 0, kTrue, dial});
  if (both) links.push_back({time, reading, kNoCalendar, 0, kTrue, {}, dial});
  return time;
}

std::vector<Charge> chargeTargets(Encoding& encoding, const std::vector<Target>& targets,
                                  std::vector<CalendarLink>& links) {
  const Instance& instance = encoding.instance;
  std::vector<Charge> charges;
  for (const Target& target : targets) {
    const TaskVariables& task = encoding.tasks[target.task];
    Term time = timeShown(encoding.solver, task.at(target.end), {task.clock, target.end},
                          target.earlyCost > 0, links);
    time = timeShown(encoding.solver, time, {instance.clock.get(), target.end, instance.timeUnit},
                     false, links);
    if (target.lateCost > 0) charges.push_back({time + -target.time, target.lateCost});
    if (target.earlyCost > 0) charges.push_back({-time + target.time, target.earlyCost});
  }
  return charges;
}

}  // namespace

std::vector<CostSum> encodeCosts(Encoding& encoding, const Deductions& deductions, Cost limit,
                                 std::vector<CalendarLink>& links) {
  const Instance& instance = encoding.instance;
  std::vector<CostSum> sums;
  const auto add = [&](Goal goal, const std::vector<Target>& targets, Cost most) {
    sums.push_back({goal == Goal::ResourceCost ? chargePeaks(encoding, deductions, most)
                                               : chargeTargets(encoding, targets, links),
                    most});
  };
  if (instance.goal != Goal::Makespan) add(instance.goal, instance.targets, limit);
  for (const Limit& earlier : instance.limits) add(earlier.goal, earlier.targets, earlier.most);
  return sums;
}

}  // namespace crewline::engine::clause_learning
