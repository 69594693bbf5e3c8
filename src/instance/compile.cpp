#include "instance/compile.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <unordered_map>

#include "crewline/project.hpp"
#include "instance/amounts.hpp"
#include "instance/clocks.hpp"
#include "instance/hammocks.hpp"
#include "instance/time_scale.hpp"
#include "model/demands.hpp"
#include "model/goals.hpp"
#include "model/working_time.hpp"

namespace crewline::engine {
namespace {

template <typename Item>
std::unordered_map<std::string_view, int> indexById(const std::vector<Item>& items) {
  std::unordered_map<std::string_view, int> index(items.size());
  for (const Item& item : items) index.emplace(item.id, static_cast<int>(index.size()));
  return index;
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
    addCostBearers();
    instance_.tasks.reserve(project_.tasks.size());
    for (const crewline::Task& task : project_.tasks) addTask(task);
    const auto taskIndex = indexById(project_.tasks);
    for (const Link& link : project_.links) {
      addLink(link, taskIndex.at(link.from), taskIndex.at(link.to));
    }
    for (const crewline::Hammock& hammock : project_.hammocks) addHammock(hammock, taskIndex);
    instance_.indexArcs();
    if (!paysForPeaks_) absorbHammocks(instance_);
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
    for (const Step step : source.capacity.empty() ? constant(kNever) : limitOf(source)) {
      resource.capacity.push_back({static_cast<Time>(step.from), static_cast<Amount>(step.value)});
    }
    slot_.push_back(instance_.resourceCount());
    instance_.resources.push_back(std::move(resource));
  }

  /// Where the limit overlooks some demand, a second resource bears the cost of them all.
  void addCostBearers() {
    std::vector<char> overlooks(project_.resources.size());
    for (const crewline::Hammock& hammock : project_.hammocks) {
      for (const auto& demand : hammock.demands) {
        if (!hammock.levelled) overlooks[resourceIndex_.at(demand.first)] = 1;
      }
    }
    bearers_.resize(project_.resources.size(), -1);
    for (std::size_t index = 0; index < bearers_.size(); ++index) {
      const crewline::Resource& source = project_.resources[index];
      ceilings_.push_back(ceilingOf(source));
      if (!paysForPeaks_ || (overlooks[index] == 0 && !source.admitsOversized)) continue;
      Resource bearer = instance_.resources[slot_[index]];
      bearer.capacity = {{0, kNever}};
      instance_.resources[slot_[index]].cost = 0;
      bearers_[index] = instance_.resourceCount();
      instance_.resources.push_back(std::move(bearer));
    }
  }

  /// For a resource by its index in the project.
  void addUse(int index, Use use, bool levelled, std::vector<Use>& uses) const {
    if (bearers_[index] >= 0) uses.push_back({bearers_[index], use.begin, use.end, use.amount});
    use.resource = slot_[index];
    use.amount = static_cast<Amount>(std::min<Cost>(use.amount, ceilings_[index]));
    if (levelled) uses.push_back(use);
  }

  /// A resource that is there at all times but those of the calendar.
  int keeperOutOf(const std::string& calendar) {
    const auto [entry, fresh] = keepers_.try_emplace(calendar, instance_.resourceCount());
    if (!fresh) return entry->second;
    std::vector<CapacityStep> steps{{0, kNever}};
    for (const Span shift :
         WorkingTime(project_.calendars[calendarIndex_.at(calendar)]).shiftsIn(0, kNever - 1)) {
      steps.insert(steps.end(),
                   {{static_cast<Time>(shift.begin), 0}, {static_cast<Time>(shift.end), kNever}});
    }
    instance_.resources.push_back({.capacity = onClock(nullptr, steps), .cost = 0, .source = -1});
    return entry->second;
  }

  void addHammock(const crewline::Hammock& source,
                  const std::unordered_map<std::string_view, int>& tasks) {
    Hammock hammock{.calendar = calendarOf(source.calendar)};
    for (const auto& [id, amount] : source.demands) {
      if (amount == 0) continue;
      const int index = resourceIndex_.at(id);
      hammock.calendar = overlapOf(hammock.calendar, instance_.resources[slot_[index]].calendar);
      addUse(index, {.amount = static_cast<Amount>(amount)}, source.levelled, hammock.uses);
    }
    for (const bool starting : {true, false}) {
      forEachAnchor(source, starting, [&](const std::string& id, bool atStart) {
        (starting ? hammock.from : hammock.to)
            .push_back({tasks.at(id), atStart ? End::Start : End::Finish});
      });
    }
    if (!hammock.uses.empty()) instance_.hammocks.push_back(std::move(hammock));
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
        if (const std::optional<crewline::Time> start = source.modes[index].onlyStart) {
          mode.firstStart = mode.lastStart = static_cast<Time>(*start);
        }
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
        forEachRun(source, id, profile, [&](Span run, crewline::Amount amount) {
          const Use use{0, static_cast<Time>(run.begin),
                        std::min(mode.duration, static_cast<Time>(run.end)),
                        static_cast<Amount>(amount)};
          if (use.begin < use.end) addUse(index, use, true, mode.uses);
        });
      }
    }
    if (source.avoids && mode.duration > 0)
      mode.uses.push_back({keeperOutOf(*source.avoids), 0, mode.duration, 1});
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
    const std::vector<Cost> together = demandsTogether(instance_);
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
  bool paysForPeaks_ = hasGoal(project_, crewline::Goal::ResourceCost);
  Instance instance_;
  std::unordered_map<std::string_view, int> calendarIndex_;
  std::unordered_map<std::string_view, int> resourceIndex_;
  std::vector<std::optional<int>> compiledCalendar_;
  std::map<std::array<crewline::Time, 4>, std::vector<int>> calendarsByOutline_;
  std::map<std::pair<int, int>, int> overlaps_;
  std::map<std::string, int> keepers_;  // By calendar to avoid.
  std::vector<int> bearers_;  // By project resource: the second one that bears its cost, or -1.
  std::vector<Cost> ceilings_;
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
