#include "solve/conflict/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <map>
#include <set>
#include "model/loads.hpp"
#include "model/wording.hpp"

namespace crewline::engine::conflict {
namespace {

using wording::instant;
using wording::nameOf;

template <typename... Parts>
Rule worded(const char* kind, std::vector<std::string> ids, fmt::format_string<Parts...> text,
            Parts&&... parts) {
  return {kind, std::move(ids),
          wording::sentence(fmt::format(text, std::forward<Parts>(parts)...))};
}

template <typename Item>
const Item& withId(const std::vector<Item>& items, const std::string& id) {
  return *std::find_if(items.begin(), items.end(), [&](const Item& item) { return item.id == id; });
}

Rule capacityRule(const Project& project, const crewline::Resource& resource) {
  constexpr std::size_t kMostSteps = 4;
  Steps steps = resource.capacity;
  const auto level = [](Step a, Step b) { return a.value == b.value; };
  steps.erase(std::unique(steps.begin(), steps.end(), level), steps.end());
  if (resource.type == ResourceType::Nonrenewable) {
    return worded("budget", {resource.id}, "the tasks may spend at most {} of {}",
                  wording::amount(resource, steps[0].value), nameOf(resource));
  }
  std::string text = wording::amount(resource, steps[0].value);
  for (std::size_t step = 1; step < std::min(steps.size(), kMostSteps); ++step) {
    text += fmt::format(", then {} from {}", wording::amount(resource, steps[step].value),
                        instant(project, steps[step].from));
  }
  if (steps.size() > kMostSteps) text += ", and changes again later";
  return worded("capacity", {resource.id}, "{} has a capacity of {}", nameOf(resource), text);
}

Rule linkRule(const RuleBook& book, Kind kind, int index) {
  const Project& project = book.project;
  const Link& link = project.links[index];
  const std::vector<int> ends = book.tasksOf(kind, index);
  const crewline::Time lag = kind == Kind::Link ? link.lag : *link.maxLag;
  std::string relation = kind == Kind::Link ? "before" : "later than";
  if (lag != 0) {
    relation =
        fmt::format("{} than {} {}", kind == Kind::Link ? "earlier" : "later",
                    wording::lag(project, link, std::abs(lag)), lag > 0 ? "after" : "before");
  }
  return worded(kind == Kind::Link ? "link" : "max_lag", {link.from, link.to},
                "{} cannot {} {} {} {}", nameOf(project.tasks[ends[1]]),
                arrivesAtStart(link.type) ? "start" : "finish", relation,
                nameOf(project.tasks[ends[0]]), leavesFromStart(link.type) ? "starts" : "finishes");
}

template <typename Owner>
Rule calendarRule(const Project& project, const Owner& owner) {
  return worded("calendar", {owner.id}, "{} works only in the shifts of {}", nameOf(owner),
                nameOf(withId(project.calendars, *owner.calendar)));
}

Rule taskRule(const Project& project, const crewline::Task& task) {
  if (task.modes.size() > 1) {
    return worded("task", {task.id}, "{} must be done in one of its {} modes", nameOf(task),
                  task.modes.size());
  }
  const crewline::Mode& mode = task.modes[0];
  std::string text = mode.duration.size() > 1 ? "a time that depends on its start"
                                              : wording::length(project, mode.duration[0].value);
  const char* joint = " and needs ";
  for (const auto& [id, profile] : mode.demands) {
    const crewline::Resource& resource = withId(project.resources, id);
    const crewline::Amount most = *std::max_element(profile.begin(), profile.end());
    if (most == 0) continue;
    text +=
        fmt::format("{}{}{} of {}", std::exchange(joint, ", "), profile.size() > 1 ? "up to " : "",
                    wording::amount(resource, most), nameOf(resource));
  }
  return worded("task", {task.id}, "{} takes {}", nameOf(task), text);
}

Rule pinRule(const Project& project, const Pin& pin) {
  const crewline::Task& task = project.tasks[pin.task];
  return worded("pin", {task.id}, "{} is pinned to start at {}{}", nameOf(task),
                instant(project, pin.start),
                task.modes.size() > 1 ? fmt::format(" in mode {}", pin.mode + 1) : "");
}

/// "a", "a and b", "a, b and c"; a long list loses its middle.
std::string series(std::vector<std::string> items, const char* joint, const char* lastJoint) {
  constexpr std::ptrdiff_t kMostItems = 12;
  if (const std::ptrdiff_t excess = std::ssize(items) - kMostItems; excess > 1) {
    items.erase(items.begin() + kMostItems, items.end() - 1);
    items[kMostItems - 1] = fmt::format("{} more", excess);
  }
  const std::string last = std::move(items.back());
  items.pop_back();
  return items.empty() ? last : fmt::format("{}{}{}", fmt::join(items, joint), lastJoint, last);
}

/// The links as chains, with their types and lags where those are not the usual.
std::string chainsOf(const RuleBook& book, const std::vector<int>& indices) {
  const Project& project = book.project;
  std::multimap<std::string_view, int> leaving;
  std::set<std::string_view> reached;
  for (const int index : indices) {
    leaving.emplace(project.links[index].from, index);
    reached.insert(project.links[index].to);
  }
  std::vector<std::string> chains;
  while (!leaving.empty()) {
    auto next = std::ranges::find_if(
        leaving, [&](const auto& entry) { return !reached.contains(entry.first); });
    if (next == leaving.end()) next = leaving.begin();
    std::vector<std::string> steps{
        nameOf(project.tasks[book.tasksOf(Kind::Link, next->second)[0]])};
    while (next != leaving.end()) {
      const Link& link = project.links[next->second];
      std::string& step =
          steps.emplace_back(nameOf(project.tasks[book.tasksOf(Kind::Link, next->second)[1]]));
      if (link.type != LinkType::FinishStart || link.lag != 0) {
        step += fmt::format(" [{}{}{}]", leavesFromStart(link.type) ? 'S' : 'F',
                            arrivesAtStart(link.type) ? 'S' : 'F',
                            link.lag == 0 ? "" : ", lag " + wording::lag(project, link, link.lag));
      }
      leaving.erase(next);
      next = leaving.find(link.to);
    }
    chains.push_back(series(std::move(steps), ", then ", ", then "));
  }
  return fmt::format("{} links set this order: {}.", indices.size(),
                     series(std::move(chains), "; ", "; and "));
}

}  // namespace

std::string digestOf(const RuleBook& book, Kind kind, const std::vector<int>& indices) {
  if (kind == Kind::Link && indices.size() > 1) return chainsOf(book, indices);
  // Each rule reads as its subject and what is said of it.
  std::vector<std::pair<std::string, std::vector<std::string>>> subjects;
  for (const int index : indices) {
    const std::vector<int> tasks = book.tasksOf(kind, index);
    const bool ofResource = kind == Kind::ResourceCalendar;
    std::string text = describe(book, kind, index).text;
    text[0] = static_cast<char>(std::tolower(text[0]));
    text.pop_back();
    const std::string subject = ofResource          ? nameOf(book.project.resources[index])
                                : tasks.size() == 1 ? nameOf(book.project.tasks[tasks[0]])
                                                    : "";
    text.erase(0, subject.size());
    auto alike = std::ranges::find(subjects, text, [](const auto& entry) { return entry.first; });
    if (alike == subjects.end() || subject.empty())
      alike = subjects.insert(subjects.end(), {text, {}});
    alike->second.push_back(subject);
  }
  std::vector<std::string> clauses;
  clauses.reserve(subjects.size());
  for (auto& [said, names] : subjects) {
    const char* each = names.size() > 1 ? "each of " : "";
    clauses.push_back(each + series(std::move(names), ", ", " and ") + said);
  }
  return wording::sentence(series(std::move(clauses), "; ", "; "));
}

Rule describe(const RuleBook& book, Kind kind, int index) {
  const Project& project = book.project;
  switch (kind) {
    case Kind::Capacity:
      return capacityRule(project, project.resources[index]);
    case Kind::Horizon:
      return worded("horizon", {}, "every task must finish by {}",
                    instant(project, *project.horizon));
    case Kind::Deadline:
      return worded("deadline", {project.tasks[index].id}, "{} must finish by {}",
                    nameOf(project.tasks[index]), instant(project, *project.tasks[index].deadline));
    case Kind::Pin:
      return pinRule(project, book.pins.pins[index]);
    case Kind::Now:
      return worded("pin", {}, "only pinned tasks may start before {}",
                    instant(project, book.pins.now));
    case Kind::Release:
      return worded("release", {project.tasks[index].id}, "{} cannot start before {}",
                    nameOf(project.tasks[index]), instant(project, project.tasks[index].release));
    case Kind::MaxLag:
    case Kind::Link:
      return linkRule(book, kind, index);
    case Kind::ResourceCalendar:
      return calendarRule(project, project.resources[index]);
    case Kind::TaskCalendar:
      return calendarRule(project, project.tasks[index]);
    case Kind::Task:
      break;
  }
  return taskRule(project, project.tasks[index]);
}

Rule describeMany(const RuleBook& book, Kind kind, const std::vector<int>& indices) {
  const Rule first = describe(book, kind, indices[0]);
  return {first.kind,
          {},
          fmt::format("Some of {} rules that there was no time to narrow down, such as: {}",
                      indices.size(), first.text)};
}

}  // namespace crewline::engine::conflict
