#include "analysis/misses.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/restraints.hpp"
#include "model/wording.hpp"

namespace crewline {
namespace {

/// Follows the links that drive a task back to the first task that something else holds.
class MissTracer {
 public:
  MissTracer(const Project& project, const std::vector<ScheduledTask>& schedule)
      : project_(project),
        index_(project),
        timetable_(index_, schedule),
        restraints_(timetable_),
        roots_(schedule.size()) {}

  Rule causeOf(int task) {
    const Cause root = rootOf(task);
    const int first = root.step.task;
    const Task& held = project_.tasks[first];
    const bool own = first == task;
    const std::string subject =
        own ? "it" : fmt::format("it follows {}, which", wording::nameOf(held));
    const std::string start = wording::instant(project_, timetable_.bookings[first].span.begin);
    Rule rule{own ? "dates" : "chain", {held.id}};
    if (root.step.restraint == Restraint::Handover || root.step.restraint == Restraint::Shortage) {
      const Resource& resource = project_.resources[root.step.subject];
      rule = {"resource",
              {resource.id, held.id},
              fmt::format("{} waits until {} for {}", subject, start, wording::nameOf(resource))};
      if (root.holder != kNobody) {
        rule.ids.push_back(project_.tasks[root.holder].id);
        rule.text += ", busy with " + wording::nameOf(project_.tasks[root.holder]);
      }
    } else if (root.step.restraint == Restraint::Nothing) {
      rule.text = fmt::format("{} starts at {} to suit the other goals", subject, start);
    } else {
      rule.text = fmt::format("{} cannot start before {}", subject, start);
    }
    rule.text = wording::sentence(rule.text);
    return rule;
  }

 private:
  Cause rootOf(int task) {
    std::vector<int> path;
    while (!roots_[task]) {
      const std::vector<Cause> causes = restraints_.causesOf(task);
      roots_[task] = causes.empty() ? Cause{{task}} : causes.front();
      path.push_back(task);
      if (roots_[task]->step.restraint == Restraint::Link) task = roots_[task]->holder;
    }
    const Cause root = roots_[task].value_or(Cause{});
    for (const int passed : path) roots_[passed] = root;
    return root;
  }

  const Project& project_;
  ProjectIndex index_;
  Timetable timetable_;
  Restraints restraints_;
  std::vector<std::optional<Cause>> roots_;  // By task.
};

Time missOf(const Task& task, Time finish) {
  return std::max<Time>(0, finish - task.due.value_or(finish));
}

}  // namespace

bool hasMisses(const Project& project, const std::vector<ScheduledTask>& schedule) {
  for (std::size_t task = 0; task < schedule.size(); ++task) {
    if (missOf(project.tasks[task], schedule[task].finish) > 0) return true;
  }
  return false;
}

std::vector<Miss> missesOf(const Project& project, const std::vector<ScheduledTask>& schedule,
                           const std::vector<Time>& earliestFinishes) {
  MissTracer tracer(project, schedule);
  std::vector<Miss> misses;
  for (int index = 0; index < std::ssize(schedule); ++index) {
    const Task& task = project.tasks[index];
    if (const Time by = missOf(task, schedule[index].finish); by > 0) {
      misses.push_back({task.id, by, missOf(task, earliestFinishes[index]), tracer.causeOf(index)});
    }
  }
  std::ranges::stable_sort(misses, std::greater(), &Miss::by);
  return misses;
}

}  // namespace crewline
