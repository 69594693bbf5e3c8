#include "instance/instance.hpp"

#include <algorithm>

#include "instance/amounts.hpp"

namespace crewline::engine {

bool Mode::flat() const {
  return std::all_of(uses.begin(), uses.end(),
                     [this](const Use& use) { return use.end - use.begin == duration; });
}

bool Mode::plain() const {
  return calendar == kNoCalendar && undated() && flat();
}

Amount Mode::peak(int resource) const {
  Amount most = 0;
  for (const Use& use : usesOf(*this, resource)) most = std::max(most, use.amount);
  return most;
}

Cost Mode::energy(int resource) const {
  Cost sum = 0;
  for (const Use& use : usesOf(*this, resource)) sum += Cost{use.amount} * (use.end - use.begin);
  return sum;
}

Time Task::shortestDuration() const {
  Time least = kNever;
  for (const Mode& mode : modes) least = std::min(least, mode.duration);
  return least;
}

Time Task::longestDuration() const {
  Time most = 0;
  for (const Mode& mode : modes) most = std::max(most, mode.duration);
  return most;
}

int Task::commonCalendar() const {
  const int calendar = modes[0].calendar;
  const auto shares = [&](const Mode& mode) { return mode.calendar == calendar; };
  return std::ranges::all_of(modes, shares) ? calendar : kNoCalendar;
}

Amount Resource::capacityAt(Time period) const {
  return amountAt(capacity, period);
}

Amount Resource::mostCapacity() const {
  Amount most = 0;
  for (const CapacityStep step : capacity) most = std::max(most, step.amount);
  return most;
}

bool Instance::paysForPeaks() const {
  return goal == Goal::ResourceCost ||
         std::ranges::count(limits, Goal::ResourceCost, &Limit::goal) > 0;
}

void Instance::indexArcs() {
  for (Task& task : tasks) {
    task.arcsIn.clear();
    task.arcsOut.clear();
  }
  for (int arc = 0; arc < std::ssize(arcs); ++arc) {
    tasks[arcs[arc].from].arcsOut.push_back(arc);
    tasks[arcs[arc].to].arcsIn.push_back(arc);
  }
}

bool waitsForFinish(const Instance& instance, const Arc& arc) {
  return (arc.fromEnd == End::Finish || instance.tasks[arc.from].longestDuration() == 0) &&
         (arc.lag > 0 || (arc.lag == 0 && arc.calendar == kNoCalendar));
}

TaskOrder topologicalOrder(const Instance& instance) {
  TaskOrder order;
  std::vector<int> waiting(instance.taskCount());
  for (const Arc& arc : instance.arcs) ++waiting[arc.to];
  for (int task = 0; task < instance.taskCount(); ++task) {
    if (waiting[task] == 0) order.tasks.push_back(task);
  }
  int unplaced = 0;
  for (int next = 0; next < instance.taskCount(); ++next) {
    if (next == std::ssize(order.tasks)) {
      order.acyclic = false;
      while (waiting[unplaced] <= 0) ++unplaced;
      waiting[unplaced] = 0;
      order.tasks.push_back(unplaced);
    }
    for (const int arc : instance.tasks[order.tasks[next]].arcsOut) {
      if (--waiting[instance.arcs[arc].to] == 0) order.tasks.push_back(instance.arcs[arc].to);
    }
  }
  return order;
}

}  // namespace crewline::engine
