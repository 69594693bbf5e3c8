#include "solve/conflict/rule_set.hpp"

#include <algorithm>
#include <iterator>

#include "model/limits.hpp"
#include "model/project_index.hpp"

namespace crewline::engine::conflict {
namespace {

template <typename Item, typename Test>
std::vector<int> indicesWhere(const std::vector<Item>& items, Test test) {
  std::vector<int> indices;
  for (int index = 0; index < std::ssize(items); ++index) {
    if (test(items[index])) indices.push_back(index);
  }
  return indices;
}

/// Each over the tasks that are left, which is no longer than over them all.
void addHammocks(const Project& project, Project& relaxed) {
  const IdIndex tasks(relaxed.tasks);
  for (crewline::Hammock hammock : project.hammocks) {
    const auto begun = [&] { return hammock.startsWith.empty() && hammock.startsAfter.empty(); };
    const bool hadBegun = begun();
    for (auto* ids : {&hammock.startsWith, &hammock.startsAfter, &hammock.finishesWith,
                      &hammock.finishesBefore}) {
      std::erase_if(*ids,
                    [&](const std::string& id) { return tasks.find(id) == IdIndex::kAbsent; });
    }
    if (begun() == hadBegun && !(hammock.finishesWith.empty() && hammock.finishesBefore.empty())) {
      relaxed.hammocks.push_back(std::move(hammock));
    }
  }
}

bool holds(const std::vector<int>& ascending, int index) {
  return std::binary_search(ascending.begin(), ascending.end(), index);
}

}  // namespace

RuleBook::RuleBook(const Project& source, const Pins& replanning)
    : project(source), pins(replanning) {
  const IdIndex tasks(project.tasks);
  linkEnds_.reserve(project.links.size());
  for (const Link& link : project.links) {
    linkEnds_.push_back({tasks.find(link.from), tasks.find(link.to)});
  }
}

RuleSet RuleBook::everything() const {
  const auto always = [](const auto&) { return true; };
  const auto hasCalendar = [](const auto& owner) { return owner.calendar.has_value(); };
  RuleSet rules;
  rules[Kind::Capacity] =
      indicesWhere(project.resources, [](const auto& one) { return !one.capacity.empty(); });
  if (project.horizon) rules[Kind::Horizon] = {0};
  rules[Kind::Deadline] =
      indicesWhere(project.tasks, [](const auto& task) { return task.deadline.has_value(); });
  rules[Kind::Pin] = indicesWhere(pins.pins, always);
  if (!pins.upcoming.empty()) rules[Kind::Now] = {0};
  rules[Kind::Release] =
      indicesWhere(project.tasks, [](const auto& task) { return task.release > 0; });
  rules[Kind::MaxLag] =
      indicesWhere(project.links, [](const Link& link) { return link.maxLag.has_value(); });
  rules[Kind::Link] = indicesWhere(project.links, always);
  rules[Kind::ResourceCalendar] = indicesWhere(project.resources, hasCalendar);
  rules[Kind::TaskCalendar] = indicesWhere(project.tasks, hasCalendar);
  rules[Kind::Task] = indicesWhere(project.tasks, always);
  return rules;
}

std::vector<int> RuleBook::tasksOf(Kind kind, int index) const {
  switch (kind) {
    case Kind::Deadline:
    case Kind::Release:
    case Kind::TaskCalendar:
    case Kind::Task:
      return {index};
    case Kind::Pin:
      return {pins.pins[index].task};
    case Kind::MaxLag:
    case Kind::Link:
      return {linkEnds_[index][0], linkEnds_[index][1]};
    default:
      return {};
  }
}

RuleSet RuleBook::within(RuleSet rules, std::vector<int> tasks) const {
  std::sort(tasks.begin(), tasks.end());
  const auto outside = [&](int task) { return !holds(tasks, task); };
  for (std::size_t kind = 0; kind < kKinds; ++kind) {
    std::erase_if(rules.indices[kind], [&](int index) {
      const std::vector<int> named = tasksOf(static_cast<Kind>(kind), index);
      return std::any_of(named.begin(), named.end(), outside);
    });
  }
  return rules;
}

Project RuleBook::projectOf(const RuleSet& rules) const {
  Project relaxed{.calendars = project.calendars, .resources = project.resources};
  if (!rules[Kind::Horizon].empty()) relaxed.horizon = project.horizon;
  for (int index = 0; index < std::ssize(relaxed.resources); ++index) {
    if (!holds(rules[Kind::Capacity], index)) relaxed.resources[index].capacity.clear();
    if (!holds(rules[Kind::ResourceCalendar], index)) relaxed.resources[index].calendar.reset();
  }
  addTasks(rules, relaxed);
  addLinks(rules, relaxed);
  addHammocks(project, relaxed);
  return withPins(std::move(relaxed), pinsOf(rules));
}

void RuleBook::addTasks(const RuleSet& rules, Project& relaxed) const {
  relaxed.tasks.reserve(rules[Kind::Task].size());
  for (const int index : rules[Kind::Task]) {
    const crewline::Task& source = project.tasks[index];
    crewline::Task task{.id = source.id, .modes = source.modes, .pausable = source.pausable};
    if (holds(rules[Kind::Release], index)) task.release = source.release;
    if (holds(rules[Kind::Deadline], index)) task.deadline = source.deadline;
    if (holds(rules[Kind::TaskCalendar], index)) task.calendar = source.calendar;
    relaxed.tasks.push_back(std::move(task));
  }
}

void RuleBook::addLinks(const RuleSet& rules, Project& relaxed) const {
  std::vector<int> links;
  std::set_union(rules[Kind::Link].begin(), rules[Kind::Link].end(), rules[Kind::MaxLag].begin(),
                 rules[Kind::MaxLag].end(), std::back_inserter(links));
  relaxed.links.reserve(links.size());
  for (const int index : links) {
    Link& link = relaxed.links.emplace_back(project.links[index]);
    if (!holds(rules[Kind::Link], index)) link.lag = -limits::kTime;
    if (!holds(rules[Kind::MaxLag], index)) link.maxLag.reset();
  }
}

Pins RuleBook::pinsOf(const RuleSet& rules) const {
  const std::vector<int>& tasks = rules[Kind::Task];
  const auto positionOf = [&](int task) {
    return static_cast<int>(std::lower_bound(tasks.begin(), tasks.end(), task) - tasks.begin());
  };
  Pins kept{.now = pins.now};
  for (const int index : rules[Kind::Pin]) {
    const Pin& pin = pins.pins[index];
    kept.pins.push_back({positionOf(pin.task), pin.mode, pin.start});
  }
  if (rules[Kind::Now].empty()) return kept;
  for (const int task : pins.upcoming) {
    if (holds(tasks, task)) kept.upcoming.push_back(positionOf(task));
  }
  return kept;
}

}  // namespace crewline::engine::conflict
