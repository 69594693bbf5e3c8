#include "engines/clause_learning/encoding/encoding.hpp"

#include <algorithm>

#include "instance/clocks.hpp"

namespace crewline::engine::clause_learning {
namespace {

bool isFollowed(const Instance& instance, const Task& task) {
  return std::any_of(task.arcsOut.begin(), task.arcsOut.end(), [&](int index) {
    const Arc& arc = instance.arcs[index];
    return arc.fromEnd == End::Finish && arc.toEnd == End::Start && arc.lag >= 0 &&
           arc.calendar == kNoCalendar && instance.tasks[arc.to].shortestDuration() > 0;
  });
}

}  // namespace

Encoding::Encoding(const Instance& encoded, const Deductions& deductions, Cost limit,
                   int slotsPerVariable)
    : instance(encoded), horizon(encoded.horizon) {
  if (instance.goal == Goal::Makespan) horizon = static_cast<Time>(std::min<Cost>(horizon, limit));
  std::vector<CalendarLink> links;
  if (limit < 0 || !encodeTiming(*this, links)) {
    solver.refute();
    return;
  }
  if (instance.goal != Goal::ResourceCost) addMakespan(links);
  auto sums = std::make_unique<CostSums>();
  sums->sums = encodeCosts(*this, deductions, limit, links);
  if (!sums->sums.empty()) {
    costs = sums.get();
    solver.addPropagator(std::move(sums));
  }
  encodeOrderings(*this);
  auto resources = encodeResources(*this, links);
  if (!links.empty()) {
    solver.addPropagator(std::make_unique<CalendarLinks>(instance, std::move(links)));
  }
  encodeSums(*this, deductions);
  for (auto& propagator : resources) solver.addPropagator(std::move(propagator));
  if (instance.goal == Goal::ResourceCost) encodeEnergy(*this);
  encodeIdleLimits(*this, deductions.bottlenecks);
  solver.start(slotsPerVariable);
  solver.trail.work += 150 * std::ssize(tasks) + 10 * std::ssize(instance.arcs);
}

void Encoding::addMakespan(std::vector<CalendarLink>& links) {
  makespan = solver.addVariable(0, horizon);
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (!isFollowed(instance, instance.tasks[task]))
      keepAfter(solver, tasks[task], End::Finish, makespan, links);
  }
}

void Encoding::lowerLimit(Cost limit) {
  if (solver.refuted()) return;
  if (instance.goal == Goal::Makespan) {
    solver.addClause({makespan <= static_cast<Value>(std::min<Cost>(limit, horizon))});
  } else {
    costs->sums[0].limit = limit;
    solver.revisit(*costs, 0);
  }
}

Cost Encoding::rootBound() const {
  return instance.goal == Goal::Makespan ? solver.trail.lower(makespan)
                                         : costs->sums[0].leastCost(solver.trail);
}

Schedule Encoding::schedule() const {
  Schedule placements;
  placements.reserve(tasks.size());
  for (const TaskVariables& task : tasks) {
    auto option = task.modes.options().begin();
    while (!solver.trail.isTrue(option->chosen)) ++option;
    placements.push_back({option->index, startAt(task.clock, solver.trail.lower(task.start))});
  }
  return placements;
}

std::vector<Lit> Encoding::describe(const Schedule& schedule) const {
  std::vector<Lit> lits;
  const auto fix = [&](Term term, Value value) {
    lits.insert(lits.end(), {term >= value, term <= value});
  };
  for (int task = 0; task < std::ssize(tasks); ++task) {
    fix(tasks[task].finish, readingAt(tasks[task].clock, finishOf(instance, task, schedule[task])));
    fix(tasks[task].start, readingAt(tasks[task].clock, schedule[task].start));
    for (const ModeChoice::Option& option : tasks[task].modes.options()) {
      lits.push_back(option.index == schedule[task].mode ? option.chosen : ~option.chosen);
    }
  }
  for (const auto& [first, second, inOrder] : orderings) {
    lits.push_back(schedule[first].start < schedule[second].start ? inOrder : ~inOrder);
  }
  if (makespan.var != kZero) fix(makespan, makespanOf(instance, schedule));
  if (!peaks.empty()) {
    const std::vector<Amount> reached = peaksOf(instance, schedule);
    for (int resource = 0; resource < std::ssize(peaks); ++resource) {
      if (peaks[resource].var != kZero) fix(peaks[resource], reached[resource]);
    }
  }
  return lits;
}

}  // namespace crewline::engine::clause_learning
