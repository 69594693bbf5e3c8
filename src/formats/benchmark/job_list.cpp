#include "formats/benchmark/job_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::benchmark {
namespace {

std::string resourceId(const JobList& list, std::size_t index) {
  return index < list.renewables ? fmt::format("R{}", index + 1)
                                 : fmt::format("N{}", index - list.renewables + 1);
}

bool isDummy(const Task& task) {
  return task.modes.size() == 1 && task.modes[0].duration == constant(0) &&
         task.modes[0].demands.empty();
}

/// Validation would refuse these too, but a project takes ten times the memory of its network.
void requireWithinLimits(const JobList& list, const std::string& path) {
  std::int64_t links = 0;
  std::int64_t demands = 0;
  for (const Job& job : list.jobs) {
    links += std::ssize(job.successors);
    for (const JobMode& mode : job.modes) {
      demands += std::ssize(mode.demands) - std::ranges::count(mode.demands, 0);
    }
  }
  const auto require = [&path](const char* things, std::int64_t count, std::int64_t most) {
    if (count <= most) return;
    throw InputError(fmt::format("{}: too many {}: the limit is {}", path, things, most));
  };
  require("links", links, limits::kLinks);
  require("demand values in the project", demands, limits::kDemands);
}

class NetworkBuilder {
 public:
  NetworkBuilder(const Project& project, const Dialect& dialect)
      : project_(project), dialect_(dialect) {}

  JobList build(const WarningHandler& warn) {
    requireExpressible();
    const bool numbered = isNumbered();
    const bool renamedResources = addResources();
    if (!numbered) addDummy();
    for (const std::size_t task : numbered ? fileOrder() : jobOrder()) addJob(project_.tasks[task]);
    if (!numbered) addDummy();
    for (const Link& link : project_.links) addArcs(link);
    if (!numbered) tieToDummies();
    if (!numbered || renamedResources || isDescribed()) {
      warn(fmt::format("{} files hold no names, dates or costs: tasks and resources are numbered{}",
                       dialect_.extension, numbered ? "" : ", and two dummy jobs are added"));
    }
    if (std::ranges::any_of(project_.tasks, [](const Task& task) {
          return task.due || task.priority != 0 || task.asLateAsPossible;
        })) {
      warn(fmt::format(
          "{} files hold no due dates, priorities or tasks that go late; they are left out",
          dialect_.extension));
    }
    return std::move(list_);
  }

 private:
  void refuseIf(bool present, std::string_view feature, std::string_view owner = {}) const {
    if (!present) return;
    throw UnsupportedError(fmt::format("{} files cannot hold {}{}; .json can", dialect_.extension,
                                       feature, owner.empty() ? "" : " (" + inQuotes(owner) + ")"));
  }

  void requireExpressible() const {
    refuseIf(project_.objective != Objective::Makespan,
             fmt::format("the {} objective", nameOf(project_.objective)));
    refuseIf(project_.horizon && !dialect_.lags, "a horizon");
    refuseIf(std::ssize(project_.resources) > kMostResources, "over 10,000 resources");
    std::int64_t modes = 0;
    for (const Task& task : project_.tasks) modes += std::ssize(task.modes);
    refuseIf(modes * std::ssize(project_.resources) > limits::kDemands,
             "over 50,000,000 pairs of a mode and a resource");
    for (const Resource& resource : project_.resources) {
      refuseIf(resource.calendar.has_value(), "calendars", resource.id);
      refuseIf(resource.capacity.size() > 1, "a capacity that changes", resource.id);
      refuseIf(resource.type == ResourceType::Nonrenewable && !dialect_.nonrenewables,
               "nonrenewable resources", resource.id);
    }
    for (const Task& task : project_.tasks) {
      refuseIf(task.calendar.has_value(), "calendars", task.id);
      refuseIf(task.modes.size() > 1 && !dialect_.modes, "several modes", task.id);
      refuseIf(task.release > 0 && !dialect_.lags, "release times", task.id);
      refuseIf(task.deadline && !dialect_.lags, "deadlines", task.id);
      for (const Mode& mode : task.modes) {
        refuseIf(mode.duration.size() > 1, "a duration that depends on the start", task.id);
        for (const auto& demand : mode.demands) {
          refuseIf(demand.second.size() > 1, "demand profiles", task.id);
        }
      }
    }
    for (const Link& link : project_.links) {
      const bool plain = link.type == LinkType::FinishStart && link.lag == 0 && !link.maxLag;
      refuseIf(!plain && !dialect_.lags, "lags, or links other than finish to start", link.from);
      refuseIf(link.lagCalendar.has_value(), "lags in working time", link.from);
    }
  }

  /// Whether the project looks as if it was read from a file of this dialect.
  [[nodiscard]] bool isNumbered() const {
    const std::vector<Task>& tasks = project_.tasks;
    std::int64_t number = dialect_.firstNumber();
    const auto inPlace = [&](const Task& task) {
      return task.id == std::to_string(number++) && task.release == 0 && !task.deadline;
    };
    return !project_.horizon && tasks.size() >= 2 && isDummy(tasks.front()) &&
           isDummy(tasks.back()) && std::all_of(tasks.begin(), tasks.end(), inPlace);
  }

  [[nodiscard]] bool isDescribed() const {
    const auto hasName = [](const Task& task) { return !task.name.empty(); };
    const auto hasNameOrCost = [](const Resource& one) {
      return !one.name.empty() || one.cost != 1;
    };
    return project_.timeline || std::ranges::any_of(project_.tasks, hasName) ||
           std::ranges::any_of(project_.resources, hasNameOrCost);
  }

  /// Returns whether any of them gets another id.
  bool addResources() {
    bool renamed = false;
    for (const ResourceType type : {ResourceType::Renewable, ResourceType::Nonrenewable}) {
      for (const Resource& resource : project_.resources) {
        if (resource.type != type) continue;
        const std::size_t column = list_.capacities.size();
        columnOf_[resource.id] = column;
        list_.capacities.push_back(resource.capacity.empty() ? mostUseOf(resource)
                                                             : resource.capacity[0].value);
        list_.renewables += type == ResourceType::Renewable ? 1 : 0;
        renamed = renamed || resource.id != resourceId(list_, column);
      }
    }
    return renamed;
  }

  /// A capacity that never binds.
  [[nodiscard]] Amount mostUseOf(const Resource& resource) const {
    Amount total = 0;
    for (const Task& task : project_.tasks) {
      Amount most = 0;
      for (const Mode& mode : task.modes) {
        const auto demand = mode.demands.find(resource.id);
        if (demand != mode.demands.end()) most = std::max(most, demand->second.front());
      }
      total += most;
    }
    return total;
  }

  [[nodiscard]] std::vector<std::size_t> fileOrder() const {
    std::vector<std::size_t> order(project_.tasks.size());
    std::iota(order.begin(), order.end(), 0);
    return order;
  }

  /// Programs that read the formats without lags expect successors to have higher numbers.
  [[nodiscard]] std::vector<std::size_t> jobOrder() const {
    if (dialect_.lags) return fileOrder();
    const std::size_t count = project_.tasks.size();
    std::unordered_map<std::string_view, std::size_t> indexOf;
    for (std::size_t task = 0; task < count; ++task) indexOf[project_.tasks[task].id] = task;
    std::vector<std::vector<std::size_t>> successors(count);
    std::vector<int> waitsFor(count);
    for (const Link& link : project_.links) {
      successors[indexOf.at(link.from)].push_back(indexOf.at(link.to));
      ++waitsFor[indexOf.at(link.to)];
    }
    std::set<std::size_t> ready;
    for (std::size_t task = 0; task < count; ++task) {
      if (waitsFor[task] == 0) ready.insert(task);
    }
    std::vector<std::size_t> order;
    while (!ready.empty()) {
      order.push_back(ready.extract(ready.begin()).value());
      for (const std::size_t next : successors[order.back()]) {
        if (--waitsFor[next] == 0) ready.insert(next);
      }
    }
    refuseIf(order.size() < count, "a cycle of links");
    return order;
  }

  void addDummy() {
    list_.jobs.push_back({.modes = {{0, std::vector<Amount>(list_.capacities.size())}}});
  }

  void addJob(const Task& task) {
    jobOf_[task.id] = list_.jobs.size();
    Job& job = list_.jobs.emplace_back();
    for (const Mode& mode : task.modes) {
      std::vector<Amount> demands(list_.capacities.size());
      for (const auto& [id, profile] : mode.demands) demands[columnOf_.at(id)] = profile.front();
      job.modes.push_back({mode.duration[0].value, std::move(demands)});
    }
  }

  [[nodiscard]] Time durationOf(std::size_t job) const { return list_.jobs[job].modes[0].duration; }

  void addArc(std::size_t from, std::size_t to, Time lag) {
    refuseIf(lag < -limits::kTime || lag > limits::kTime,
             "over 1,000,000,000 periods between two starts");
    list_.jobs[from].successors.push_back(
        {static_cast<std::int64_t>(to) + dialect_.firstNumber(), lag});
  }

  void addArcs(const Link& link) {
    const std::size_t from = jobOf_.at(link.from);
    const std::size_t to = jobOf_.at(link.to);
    if (!dialect_.lags) return addArc(from, to, 0);
    const bool fromFinish =
        link.type == LinkType::FinishStart || link.type == LinkType::FinishFinish;
    const bool toFinish = link.type == LinkType::StartFinish || link.type == LinkType::FinishFinish;
    const Time offset = (fromFinish ? durationOf(from) : 0) - (toFinish ? durationOf(to) : 0);
    addArc(from, to, link.lag + offset);
    if (link.maxLag) addArc(to, from, -(*link.maxLag + offset));
  }

  void tieToDummies() {
    const std::size_t sink = list_.jobs.size() - 1;
    if (project_.tasks.empty()) addArc(0, sink, 0);
    if (dialect_.lags) {
      for (const Task& task : project_.tasks) {
        const std::size_t job = jobOf_.at(task.id);
        addArc(0, job, task.release);
        addArc(job, sink, durationOf(job));
        if (task.deadline) addArc(job, 0, durationOf(job) - *task.deadline);
      }
      if (project_.horizon) addArc(sink, 0, -*project_.horizon);
      return;
    }
    std::vector<bool> follows(sink);
    for (const Link& link : project_.links) follows[jobOf_.at(link.to)] = true;
    for (std::size_t job = 1; job < sink; ++job) {
      if (!follows[job]) addArc(0, job, 0);
      if (list_.jobs[job].successors.empty()) addArc(job, sink, 0);
    }
  }

  const Project& project_;
  const Dialect& dialect_;
  JobList list_;
  std::unordered_map<std::string_view, std::size_t> jobOf_;
  std::unordered_map<std::string_view, std::size_t> columnOf_;
};

}  // namespace

Project projectOf(const JobList& list, const Dialect& dialect, const std::string& path) {
  requireWithinLimits(list, path);
  Project project;
  for (std::size_t k = 0; k < list.capacities.size(); ++k) {
    project.resources.push_back(
        {.id = resourceId(list, k),
         .capacity = constant(list.capacities[k]),
         .type = k < list.renewables ? ResourceType::Renewable : ResourceType::Nonrenewable});
  }
  std::size_t arcs = 0;
  for (const Job& job : list.jobs) arcs += job.successors.size();
  project.links.reserve(arcs);
  project.tasks.reserve(list.jobs.size());
  std::int64_t number = dialect.firstNumber();
  for (const Job& job : list.jobs) {
    Task& task = project.tasks.emplace_back(Task{.id = std::to_string(number++)});
    for (const JobMode& row : job.modes) {
      Mode& mode = task.modes.emplace_back(Mode{.duration = constant(row.duration)});
      for (std::size_t k = 0; k < row.demands.size(); ++k) {
        if (row.demands[k] != 0) mode.demands[project.resources[k].id] = {row.demands[k]};
      }
    }
    for (const Arc& arc : job.successors) {
      project.links.push_back({.from = task.id,
                               .to = std::to_string(arc.to),
                               .type = dialect.lags ? LinkType::StartStart : LinkType::FinishStart,
                               .lag = arc.lag});
    }
  }
  return project;
}

JobList jobListOf(const Project& project, const Dialect& dialect, const WarningHandler& warn) {
  return NetworkBuilder(project, dialect).build(warn);
}

}  // namespace crewline::formats::benchmark
