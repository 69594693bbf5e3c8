#include "instance/compile.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <unordered_map>

#include "crewline/project.hpp"
#include "instance/clocks.hpp"
#include "instance/time_scale.hpp"
#include "model/working_time.hpp"

namespace crewline::engine {
namespace {

template <typename Item>
std::unordered_map<std::string_view, int> indexById(const std::vector<Item>& items) {
  std::unordered_map<std::string_view, int> index(items.size());
  for (const Item& item : items) index.emplace(item.id, static_cast<int>(index.size()));
  return index;
}

void appendUses(int resource, const std::vector<crewline::Amount>& profile, Mode& mode) {
  const Time listed = static_cast<Time>(std::min<std::int64_t>(std::ssize(profile), mode.duration));
  for (Time begin = 0, end = 0; begin < listed; begin = end) {
    while (end < listed && profile[end] == profile[begin]) ++end;
    if (profile[begin] == 0) continue;
    mode.uses.push_back({resource, begin, end == listed ? mode.duration : end,
                         static_cast<Amount>(profile[begin])});
  }
}

class Compiler {
 public:
  explicit Compiler(const Project& project)
      : project_(project),
        calendarIndex_(indexById(project.calendars)),
        resourceIndex_(indexById(project.resources)),
        compiledCalendar_(project.calendars.size()) {}

  Instance run() && {
    constexpr std::array kGoals{Goal::Makespan, Goal::ResourceCost, Goal::Deviation};
    instance_.goal = kGoals[static_cast<std::size_t>(project_.objective)];
    if (instance_.goal == Goal::Deviation) instance_.targets = dueDatesOf(project_);
    for (const crewline::Resource& resource : project_.resources) addResource(resource);
    instance_.tasks.reserve(project_.tasks.size());
    for (const crewline::Task& task : project_.tasks) addTask(task);
    const auto taskIndex = indexById(project_.tasks);
    for (const Link& link : project_.links) {
      addLink(link, taskIndex.at(link.from), taskIndex.at(link.to));
    }
    instance_.indexArcs();
    capCapacities();
    return std::move(instance_);
  }

 private:
  int intern(WorkingTime open) {
    if (open.alwaysOpen()) return kNoCalendar;
    auto& known = instance_.calendars;
    std::vector<int>& alike = calendarsByOutline_[{
        open.repeatsFrom(), open.period(), open.shiftFrom(0).begin, open.openBefore(kNever)}];
    for (const int index : alike) {
      if (*known[index] == open) return index;
    }
    alike.push_back(static_cast<int>(known.size()));
    known.push_back(std::make_shared<const WorkingTime>(std::move(open)));
    return alike.back();
  }

  int calendarOf(const std::optional<std::string>& id) {
    if (!id) return kNoCalendar;
    const int index = calendarIndex_.at(*id);
    std::optional<int>& compiled = compiledCalendar_[index];
    if (!compiled) compiled = intern(WorkingTime(project_.calendars[index]));
    return *compiled;
  }

  int overlapOf(int first, int second) {
    if (first == kNoCalendar || first == second) return second;
    if (second == kNoCalendar) return first;
    const auto [entry, fresh] = overlaps_.try_emplace(std::minmax(first, second));
    if (fresh) {
      entry->second = intern(instance_.calendars[first]->overlap(*instance_.calendars[second]));
    }
    return entry->second;
  }

  void addResource(const crewline::Resource& source) {
    if (source.type == ResourceType::Nonrenewable) {
      slot_.push_back(source.capacity.empty() ? -1 : instance_.budgetCount());
      if (!source.capacity.empty()) {
        instance_.budgets.push_back(static_cast<Amount>(source.capacity[0].value));
      }
      return;
    }
    Resource resource{.cost = source.cost,
                      .calendar = calendarOf(source.calendar),
                      .source = static_cast<int>(slot_.size())};
    for (const Step step : source.capacity.empty() ? constant(kNever) : source.capacity) {
      resource.capacity.push_back({static_cast<Time>(step.from), static_cast<Amount>(step.value)});
    }
    slot_.push_back(instance_.resourceCount());
    instance_.resources.push_back(std::move(resource));
  }

  void addTask(const crewline::Task& source) {
    Task& task = instance_.tasks.emplace_back();
    task.release = static_cast<Time>(std::max<crewline::Time>(0, source.release));
    task.deadline = static_cast<Time>(source.deadline.value_or(kNever));
    for (int index = 0; index < std::ssize(source.modes); ++index) {
      const Steps& steps = source.modes[index].duration;
      for (auto step = steps.begin(), next = step; step != steps.end(); step = next) {
        while (next != steps.end() && next->value == step->value) ++next;
        Mode& mode = task.modes.emplace_back();
        mode.duration = static_cast<Time>(step->value);
        mode.firstStart = static_cast<Time>(step->from);
        mode.lastStart = next == steps.end() ? kNever : static_cast<Time>(next->from - 1);
        mode.source = index;
        addDemands(source, source.modes[index], mode);
      }
    }
  }

  void addDemands(const crewline::Task& task, const crewline::Mode& source, Mode& mode) {
    int calendar = calendarOf(task.calendar);
    mode.spending.resize(instance_.budgets.size());
    for (const auto& [id, profile] : source.demands) {
      const int index = resourceIndex_.at(id);
      const int slot = slot_[index];
      if (project_.resources[index].type == ResourceType::Nonrenewable) {
        if (slot >= 0) mode.spending[slot] = static_cast<Amount>(profile[0]);
      } else if (std::any_of(profile.begin(), profile.end(), [](auto use) { return use > 0; })) {
        calendar = overlapOf(calendar, instance_.resources[slot].calendar);
        appendUses(slot, profile, mode);
      }
    }
    std::sort(mode.uses.begin(), mode.uses.end(), [](const Use& a, const Use& b) {
      return std::pair(a.resource, a.begin) < std::pair(b.resource, b.begin);
    });
    mode.calendar = mode.duration == 0 ? kNoCalendar : calendar;
    mode.pausable = task.pausable && mode.calendar != kNoCalendar && mode.duration > 1;
  }

  void addLink(const Link& link, int from, int to) {
    const bool fromStart = link.type == LinkType::StartStart || link.type == LinkType::StartFinish;
    const bool toStart = link.type == LinkType::StartStart || link.type == LinkType::FinishStart;
    const End fromEnd = fromStart ? End::Start : End::Finish;
    const End toEnd = toStart ? End::Start : End::Finish;
    const int calendar = calendarOf(link.lagCalendar);
    instance_.arcs.push_back({from, to, fromEnd, toEnd, static_cast<Time>(link.lag),
                              link.lag == 0 ? kNoCalendar : calendar});
    if (link.maxLag) {
      instance_.arcs.push_back(
          {to, from, toEnd, fromEnd, static_cast<Time>(-*link.maxLag), calendar});
    }
  }

  void capCapacities() {
    std::vector<Cost> together(instance_.resources.size());
    std::vector<Amount> largest(instance_.resources.size());
    for (const Task& task : instance_.tasks) {
      for (const Mode& mode : task.modes) {
        for (const Use& use : mode.uses) {
          together[use.resource] += std::max(0, use.amount - largest[use.resource]);
          largest[use.resource] = std::max(largest[use.resource], use.amount);
        }
      }
      for (const Mode& mode : task.modes) {
        for (const Use& use : mode.uses) largest[use.resource] = 0;
      }
    }
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      std::vector<CapacityStep>& steps = instance_.resources[resource].capacity;
      for (CapacityStep& step : steps) {
        step.amount = static_cast<Amount>(std::min<Cost>(step.amount, together[resource]));
      }
      const auto level = [](CapacityStep a, CapacityStep b) { return a.amount == b.amount; };
      steps.erase(std::unique(steps.begin(), steps.end(), level), steps.end());
    }
  }

  const Project& project_;
  Instance instance_;
  std::unordered_map<std::string_view, int> calendarIndex_;
  std::unordered_map<std::string_view, int> resourceIndex_;
  std::vector<std::optional<int>> compiledCalendar_;
  std::map<std::array<crewline::Time, 4>, std::vector<int>> calendarsByOutline_;
  std::map<std::pair<int, int>, int> overlaps_;
  std::vector<int> slot_;  // By project resource: its renewable or budget index, or -1.
};

}  // namespace

std::vector<Target> dueDatesOf(const Project& project) {
  std::vector<Target> targets;
  for (int index = 0; index < std::ssize(project.tasks); ++index) {
    const crewline::Task& task = project.tasks[index];
    if (!task.due || (task.lateCost == 0 && task.earlyCost == 0)) continue;
    targets.push_back(
        {index, End::Finish, static_cast<Time>(*task.due), task.lateCost, task.earlyCost});
  }
  return targets;
}

Instance compile(const Project& project, TimeScale scale) {
  Instance instance = Compiler(project).run();
  instance.horizon = static_cast<Time>(project.horizon.value_or(kNever - 1));
  if (scale == TimeScale::Coarsen) coarsenTime(instance);
  instance.horizon = std::min(instance.horizon, sufficientHorizon(instance));
  assignClocks(instance);
  return instance;
}

}  // namespace crewline::engine
