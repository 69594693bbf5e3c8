#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/unique_ids.hpp"
#include "formats/plan/work_calendar.hpp"
#include "model/limits.hpp"

namespace crewline::formats::planner {
namespace {

/// A demand that changes is listed period by period up to here, and as steps beyond.
constexpr Time kLongestList = 200;

/// Writes a resolved plan as a project.
class ProjectBuilder {
 public:
  /// Activities from `visible` on were added while resolving.
  ProjectBuilder(const Plan& plan, std::vector<Span> earliest, std::size_t visible, Notes& notes)
      : plan_(plan),
        earliest_(std::move(earliest)),
        visible_(visible),
        notes_(notes),
        timing_(plan),
        taskIds_(plan.activities.size()) {}

  Project run() && {
    period_ = longestPeriod();
    project_.name = plan_.name;
    project_.goals = plannerGoals(Objective::Makespan);
    project_.timeline = Timeline{plan_.start, period_};
    addResources();
    for (std::size_t index = 0; index < plan_.activities.size(); ++index) addActivity(index);
    for (const Dependency& link : plan_.dependencies) addLink(link, taskIds_[link.to], link.type);
    const LinkOrder order(plan_);
    for (std::size_t index = 0; index < plan_.activities.size(); ++index) {
      if (!plan_.activities[index].scheduled()) continue;
      if (!datesFitTask(plan_.activities[index])) addAnchors(index);
      addGate(index, order.linksInto[index]);
    }
    for (const DueFinish& due : dueFinishes_) addDueFinish(due, order);
    for (const Spanner& spanner : plan_.spanners) addHammocks(spanner);
    return std::move(project_);
  }

 private:
  Seconds longestPeriod() {
    Seconds period = std::gcd(kHour, plan_.start);
    const auto fit = [&period](std::int64_t time) { period = std::gcd(period, time); };
    std::set<std::optional<int>> calendars;
    for (const PlanResource& resource : plan_.resources) {
      calendars.insert(resource.calendar);
      for (const Availability& step : resource.availability) fit(step.from);
      for (const auto& [from, load] : resource.forcedLoad) fit(from);
    }
    for (const Spanner& spanner : plan_.spanners) {
      const Activity& activity = plan_.activities[spanner.activity];
      if (!activity.methods.empty()) calendars.insert(activity.calendar);
    }
    for (const Dependency& link : plan_.dependencies) {
      if (link.lag != 0 || link.maxLag) calendars.insert(link.calendar);
      fit(std::gcd(link.lag, link.maxLag.value_or(0)));
    }
    for (const Activity& activity : plan_.activities) {
      if (!activity.scheduled()) continue;
      calendars.insert(activity.calendar);
      fit(timing_.earliest(activity).begin);
      if (activity.stored) fit(std::gcd(activity.stored->begin, activity.stored->end));
      const auto fitMethod = [&fit](const Method& method) {
        fit(method.duration);
        for (const auto& [resource, demand] : demandsOf(method)) {
          for (const Step step : demand) fit(step.from);
        }
      };
      std::ranges::for_each(activity.methods, fitMethod);
      for (const auto& [start, method] : activity.exactFrom) {
        fit(start);
        fitMethod(method);
      }
      for (const Span span : activity.avoided) fit(std::gcd(span.begin, span.end));
    }
    const auto fitDay = [&fit](const WorkDay& day) {
      for (const Span shift : day) fit(std::gcd(shift.begin, shift.end));
    };
    for (const std::optional<int> calendar : calendars) {
      if (!calendar) continue;
      for (const WorkDay& day : plan_.calendars[*calendar].week) fitDay(day);
      for (const auto& [midnight, day] : plan_.calendars[*calendar].exceptions) {
        if (midnight + kDay > plan_.start) fitDay(day);
      }
    }
    return period;
  }

  [[nodiscard]] Time timeOf(Moment moment) const {
    const Time time = floorTo(moment - plan_.start, period_) / period_;
    return std::clamp(time, -limits::kTime, limits::kTime);
  }

  /// Adds the calendar on first use. An `early` one opens and closes a period sooner.
  std::optional<std::string> calendarId(std::optional<int> index, bool early = false) {
    if (!index) return std::nullopt;
    const auto [entry, fresh] = calendarIds_.try_emplace({*index, early});
    if (fresh) {
      const Moment start = plan_.start + (early ? period_ : 0);
      Calendar calendar = inPeriods(plan_.calendars[*index], {start, period_});
      const std::string name = calendar.name.empty() ? "calendar" : calendar.name;
      entry->second = calendarNames_.take(early ? name + std::string(kEarlySuffix) : name);
      calendar.id = entry->second;
      calendar.name.clear();
      project_.calendars.push_back(std::move(calendar));
    }
    return entry->second;
  }

  /// Renewable resources share one scale, so that their costs stay comparable.
  [[nodiscard]] std::vector<Amount> scales() const {
    std::vector<Amount> scales(plan_.resources.size(), 1);
    Amount shared = 1;
    const auto fit = [&](std::size_t resource, double units) {
      if (units == std::floor(units)) return;
      (plan_.resources[resource].type == ResourceType::Renewable ? shared : scales[resource]) = 100;
    };
    for (const Activity& activity : plan_.activities) {
      for (const Method& method : activity.methods) {
        for (const Assignment& use : method.assignments) fit(use.resource, use.units);
      }
    }
    for (std::size_t index = 0; index < scales.size(); ++index) {
      for (const Availability& step : plan_.resources[index].availability) fit(index, step.units);
    }
    for (std::size_t index = 0; index < scales.size(); ++index) {
      if (plan_.resources[index].type == ResourceType::Renewable) scales[index] = shared;
    }
    return scales;
  }

  static Amount amountOf(double units, const Resource& resource) {
    return std::llround(units * static_cast<double>(resource.scale));
  }

  void addResources() {
    const std::vector<Amount> scale = scales();
    for (const PlanResource& source : plan_.resources) {
      Resource resource{.id = source.id,
                        .calendar = calendarId(source.calendar),
                        .type = source.type,
                        .name = source.name == source.id ? "" : source.name,
                        .scale = scale[project_.resources.size()]};
      if (source.cost) {
        resource.cost = std::max<Amount>(*source.cost > 0 ? 1 : 0, std::llround(*source.cost));
        if (static_cast<double>(resource.cost) != *source.cost) {
          notes_.add("costs that were rounded to whole numbers", source.id);
        }
      }
      Steps& steps = resource.capacity;
      for (const Availability& available : source.availability) {
        const Step step{timeOf(available.from),
                        std::min(limits::kAmount, amountOf(available.units, resource))};
        if (!steps.empty() && steps.back().from == step.from) steps.pop_back();
        if (steps.empty() || steps.back().value != step.value) steps.push_back(step);
      }
      resource.admitsOversized = source.admitsOversized;
      if (!source.forcedLoad.empty()) resource.forcedLoad = constant(0);
      for (const auto& [from, percent] : source.forcedLoad) {
        if (resource.forcedLoad.back().from == timeOf(from)) resource.forcedLoad.pop_back();
        resource.forcedLoad.push_back(
            {timeOf(from), std::min(limits::kAmount, amountOf(inUnits(percent), resource))});
      }
      project_.resources.push_back(std::move(resource));
    }
  }

  [[nodiscard]] Mode modeOf(const Method& method) const {
    Mode mode{.duration = constant(method.duration / period_)};
    for (const auto& [index, demand] : demandsOf(method)) {
      const Resource& resource = project_.resources[index];
      if (resource.type != ResourceType::Renewable) continue;
      addDemand(demand, method.duration, resource, mode);
    }
    for (const Assignment& assignment : method.assignments) {
      const Resource& resource = project_.resources[assignment.resource];
      if (resource.type == ResourceType::Renewable) continue;
      mode.demands.try_emplace(resource.id, 1, 0).first->second.front() +=
          amountOf(assignment.units, resource);
    }
    return mode;
  }

  void addDemand(Steps demand, Seconds duration, const Resource& resource, Mode& mode) const {
    if (demand.back().from == duration) demand.pop_back();
    const bool stepped = demand.back().from / period_ > kLongestList;
    std::vector<Amount>& amounts = mode.demands[resource.id];
    for (const Step step : demand) {
      if (stepped) {
        mode.demandFrom[resource.id].push_back(step.from / period_);
      } else {
        amounts.resize(step.from / period_, amounts.empty() ? 0 : amounts.back());
      }
      amounts.push_back(amountOf(inUnits(step.value), resource));
    }
  }

  std::string leaveId(const std::vector<Span>& avoided) {
    std::vector<Moment> key;
    for (const Span span : avoided) key.insert(key.end(), {span.begin, span.end});
    const auto [entry, fresh] = leaveIds_.try_emplace(std::move(key));
    if (fresh) {
      Calendar& calendar =
          project_.calendars.emplace_back(Calendar{entry->second = calendarNames_.take("leave")});
      for (const Span span : avoided)
        calendar.shifts.push_back({std::max<Time>(0, timeOf(span.begin)), timeOf(span.end)});
    }
    return entry->second;
  }

  /// One for the resources that are levelled, and one for the others.
  void addHammocks(const Spanner& spanner) {
    const Activity& activity = plan_.activities[spanner.activity];
    if (activity.methods.empty()) return;
    for (const bool levelled : {true, false}) {
      Hammock hammock{.name = activity.name, .levelled = levelled};
      for (const auto& [index, demand] : demandsOf(activity.methods.front())) {
        const Resource& resource = project_.resources[index];
        if (spanner.unlevelled.contains(index) != levelled)
          hammock.demands[resource.id] = amountOf(inUnits(peakOf(demand)), resource);
      }
      if (hammock.demands.empty()) continue;
      hammock.id = hammockNames_.take(activity.id);
      hammock.calendar = calendarId(activity.calendar);
      for (const Terminal end : spanner.from)
        (end.atStart ? hammock.startsWith : hammock.startsAfter).push_back(taskIds_[end.activity]);
      for (const Terminal end : spanner.to)
        (end.atStart ? hammock.finishesBefore : hammock.finishesWith)
            .push_back(taskIds_[end.activity]);
      project_.hammocks.push_back(std::move(hammock));
    }
  }

  /// Whether a release and a deadline can say all that its constraints do.
  [[nodiscard]] static bool datesFitTask(const Activity& activity) {
    return activity.methods.size() == 1;
  }

  void addActivity(std::size_t index) {
    const Activity& activity = plan_.activities[index];
    std::optional<std::string> group;
    if (activity.parent) group = plan_.activities[*activity.parent].id;
    if (activity.kind == Activity::Summary) {
      project_.groups.push_back({activity.id, activity.name, group});
    }
    if (!activity.scheduled()) return;
    taskIds_[index] = taskNames_.take(activity.id);
    Task task{
        .id = taskIds_[index],
        .name = activity.name,
        .pausable = activity.pausable,
        .release = timeOf(timing_.earliest(activity).begin),
        .calendar = calendarId(activity.calendar),
        .group = group,
        .hidden = index >= visible_,
        .earlyCost = activity.earlyCost,
        .priority = activity.priority,
        .asLateAsPossible = activity.asLateAsPossible && !activity.started() && !activity.fixed};
    // A release that only names the first working period says nothing.
    if (activity.kind == Activity::Work &&
        timing_.placed(activity, plan_.start) == timing_.earliest(activity)) {
      task.release = 0;
    }
    for (const Method& method : activity.methods) task.modes.push_back(modeOf(method));
    for (const auto& [start, method] : activity.exactFrom)
      task.modes.emplace_back(modeOf(method)).onlyStart = timeOf(start);
    if (!activity.avoided.empty()) task.modes.front().avoids = leaveId(activity.avoided);
    std::map<Moment, Amount> dueDates;
    for (const Constraint& constraint : activity.constraints) {
      Moment finish = constraint.date;
      if (constraint.kind == Constraint::StartNotAfter && datesFitTask(activity)) {
        finish = timing_.placed(activity, constraint.date).end;
      } else if (constraint.kind != Constraint::FinishNotAfter) {
        continue;
      }
      if (constraint.lateCost) {
        dueDates[finish] = std::max(dueDates[finish], *constraint.lateCost);
      } else {
        limitFinish(task, finish, std::nullopt);
      }
    }
    // A later due date matters only if it is dearer.
    for (const auto& [date, cost] : dueDates) {
      if (!task.due) limitFinish(task, date, cost);
      if (cost > task.lateCost)
        dueFinishes_.push_back({activity.id, activity.name, date, cost, {static_cast<int>(index)}});
    }
    if (activity.stored) {
      task.stored = Span{timeOf(activity.stored->begin), timeOf(activity.stored->end)};
    }
    if (activity.actualStart) task.actualStart = timeOf(*activity.actualStart);
    if (activity.actualFinish) task.actualFinish = timeOf(*activity.actualFinish);
    project_.tasks.push_back(std::move(task));
  }

  void limitFinish(Task& task, Moment finish, std::optional<Amount> lateCost) const {
    if (lateCost) {
      task.lateCost = *lateCost;
      task.due = timeOf(finish);
    } else {
      task.deadline = std::clamp<Time>(timeOf(finish), 0, task.deadline.value_or(limits::kTime));
    }
  }

  /// A milestone after the last of the work carries the date, so that one miss counts once.
  void addDueFinish(const DueFinish& due, const LinkOrder& order) {
    std::vector<int> members = due.activities;
    std::erase_if(members, [this](int member) { return !plan_.activities[member].scheduled(); });
    if (std::ranges::all_of(members, [this](int member) {
          return plan_.activities[member].actualFinish.has_value();
        }))
      return;
    Task& finish = project_.tasks.emplace_back(
        Task{.id = taskNames_.take(due.id + " finish"),
             .modes = {Mode{constant(0)}},
             .name = "Finish of " + (due.name.empty() ? due.id : due.name),
             .hidden = true});
    limitFinish(finish, due.date, due.lateCost);
    std::set<int> followed;
    for (const int member : members) {
      // It must not hold back a task that goes late.
      finish.asLateAsPossible |= plan_.activities[member].asLateAsPossible;
      for (const int into : order.linksInto[member]) {
        const Dependency& link = plan_.dependencies[into];
        if (!leavesFromStart(link.type) && link.lag >= 0 &&
            order.places[link.from] < order.places[member])
          followed.insert(link.from);
      }
    }
    for (const int member : members) {
      if (!followed.contains(member)) project_.links.push_back({taskIds_[member], finish.id});
    }
  }

  void addLink(const Dependency& source, const std::string& to, LinkType type) {
    Link link{taskIds_[source.from], to, type, source.lag / period_};
    if (source.maxLag) link.maxLag = *source.maxLag / period_;
    if (link.lag != 0 || link.maxLag) link.lagCalendar = calendarId(source.calendar);
    project_.links.push_back(std::move(link));
  }

  Task& addHidden(std::size_t index, const std::string& purpose, Time duration) {
    return project_.tasks.emplace_back(Task{.id = taskNames_.take(taskIds_[index] + " " + purpose),
                                            .modes = {Mode{constant(duration)}},
                                            .hidden = true});
  }

  /// Milestones carry the dates whose effect depends on the method that is chosen.
  void addAnchors(std::size_t index) {
    for (const Constraint& constraint : plan_.activities[index].constraints) {
      const Time date = std::max<Time>(0, timeOf(constraint.date));
      if (constraint.kind == Constraint::FinishNotBefore && date > 0) {
        Task& anchor = addHidden(index, "earliest finish", 0);
        anchor.release = date;
        project_.links.push_back({anchor.id, taskIds_[index], LinkType::FinishFinish});
      } else if (constraint.kind == Constraint::StartNotAfter) {
        Task& anchor = addHidden(index, "latest start", 0);
        limitFinish(anchor, constraint.date, constraint.lateCost);
        project_.links.push_back({taskIds_[index], anchor.id, LinkType::StartStart});
      }
    }
  }

  /// A milestone ignores calendars. A task of one period, on a calendar that runs a period early,
  /// finishes exactly when work can begin, and the milestone follows it.
  void addGate(std::size_t index, const std::vector<int>& linksInto) {
    const Activity& activity = plan_.activities[index];
    if (activity.kind != Activity::StartMilestone || !activity.calendar || linksInto.empty() ||
        earliest_[index].begin == plan_.start) {
      return;
    }
    Task& gate = addHidden(index, "waits for working time", 1);
    gate.asLateAsPossible = activity.asLateAsPossible;
    gate.calendar = calendarId(activity.calendar, true);
    for (const int into : linksInto) {
      const Dependency& link = plan_.dependencies[into];
      addLink(link, gate.id, linkBetween(leavesFromStart(link.type), false));
    }
    project_.links.push_back({gate.id, taskIds_[index]});
  }

  const Plan& plan_;
  std::vector<Span> earliest_;
  std::size_t visible_;
  Notes& notes_;
  Timing timing_;
  Project project_;
  Seconds period_ = kHour;
  std::vector<DueFinish> dueFinishes_ = plan_.dueFinishes;
  std::vector<std::string> taskIds_;  // By activity.
  std::map<std::pair<int, bool>, std::string> calendarIds_;
  std::map<std::vector<Moment>, std::string> leaveIds_;
  UniqueIds hammockNames_;
  UniqueIds taskNames_;
  UniqueIds calendarNames_;
};

}  // namespace

Project toProject(const Plan& plan, const Input& input) {
  Plan resolved = plan;
  Notes notes;
  Project project = naming(input.path, [&] {
    std::vector<Span> earliest = resolve(resolved, notes);
    resolveLimits(resolved, earliest, input.options, notes);
    resolveSpanners(resolved, earliest, notes);
    resolveLeave(resolved, earliest, notes);
    checkWork(resolved, earliest, notes);
    return ProjectBuilder(resolved, std::move(earliest), plan.activities.size(), notes).run();
  });
  for (const std::string& message : notes.messages()) input.warn(message);
  return project;
}

}  // namespace crewline::formats::planner
