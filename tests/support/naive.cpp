#include "support/naive.hpp"

#include <algorithm>
#include <map>

namespace crewline::test::naive {
namespace {

template <typename Item>
int positionOf(const std::vector<Item>& items, const std::string& id) {
  const auto matches = [&](const Item& item) { return item.id == id; };
  return static_cast<int>(std::find_if(items.begin(), items.end(), matches) - items.begin());
}

bool covers(const std::vector<Span>& spans, Time period) {
  return std::any_of(spans.begin(), spans.end(),
                     [=](Span span) { return span.begin <= period && period < span.end; });
}

std::vector<const Calendar*> calendarsOf(const Project& project, const Task& task,
                                         const Mode& mode) {
  std::vector<const Calendar*> calendars;
  const auto add = [&](const std::optional<std::string>& id) {
    if (id) calendars.push_back(&project.calendars.at(positionOf(project.calendars, *id)));
  };
  add(task.calendar);
  for (const auto& [id, profile] : mode.demands) {
    const Resource& resource = project.resources.at(positionOf(project.resources, id));
    const bool demanded = *std::max_element(profile.begin(), profile.end()) > 0;
    if (resource.type == ResourceType::Renewable && demanded) add(resource.calendar);
  }
  return calendars;
}

Usage usageOf(const Project& project, int resource, Time period, Amount amount) {
  Amount highest = 0;
  for (const Step step : project.resources[resource].capacity)
    highest = std::max(highest, step.value);
  const bool capped = project.resources[resource].admitsOversized && highest > 0;
  return {resource, period, capped ? std::min(amount, highest) : amount, amount};
}

std::vector<Usage> usageOf(const Project& project, const Hammock& hammock,
                           const std::vector<Run>& runs) {
  const auto timesOf = [&](const std::vector<std::string>& starts,
                           const std::vector<std::string>& finishes) {
    std::vector<Time> times;
    times.reserve(starts.size() + finishes.size());
    for (const std::string& id : starts) times.push_back(runs[taskIndex(project, id)].start);
    for (const std::string& id : finishes) times.push_back(runs[taskIndex(project, id)].finish);
    return times.empty() ? std::vector<Time>{0} : times;
  };
  Mode mode;
  for (const auto& [id, amount] : hammock.demands) mode.demands[id] = {amount};
  const std::vector<const Calendar*> calendars =
      calendarsOf(project, {.calendar = hammock.calendar}, mode);
  std::vector<Usage> usage;
  const Time end = std::ranges::max(timesOf(hammock.finishesBefore, hammock.finishesWith));
  for (Time period = std::ranges::min(timesOf(hammock.startsWith, hammock.startsAfter));
       period < end; ++period) {
    if (!std::ranges::all_of(calendars, [&](const Calendar* one) { return isOpen(*one, period); }))
      continue;
    for (const auto& [id, amount] : hammock.demands) {
      usage.push_back(usageOf(project, positionOf(project.resources, id), period, amount));
      if (!hammock.levelled) usage.back().amount = 0;
    }
  }
  return usage;
}

}  // namespace

bool isOpen(const Calendar& calendar, Time period) {
  if (covers(calendar.opened, period)) return true;
  if (covers(calendar.closed, period)) return false;
  return covers(calendar.shifts, calendar.period ? period % *calendar.period : period);
}

std::int64_t valueAt(const Steps& steps, Time time) {
  std::int64_t value = 0;
  for (const Step step : steps) {
    if (step.from <= time) value = step.value;
  }
  return value;
}

std::optional<Run> runOf(const Project& project, const Task& task, int mode, Time start, Time end) {
  const Mode& chosen = task.modes.at(mode);
  const std::vector<const Calendar*> calendars = calendarsOf(project, task, chosen);
  const Time duration = valueAt(chosen.duration, start);
  if (chosen.onlyStart && start != *chosen.onlyStart) return std::nullopt;
  std::vector<Time> periods;
  Run run{.mode = mode, .start = start, .finish = start};
  for (; std::ssize(periods) < duration && run.finish <= end; ++run.finish) {
    const auto open = [&](const Calendar* calendar) { return isOpen(*calendar, run.finish); };
    if (std::all_of(calendars.begin(), calendars.end(), open)) {
      if (chosen.avoids &&
          isOpen(project.calendars.at(positionOf(project.calendars, *chosen.avoids)), run.finish))
        return std::nullopt;
      periods.push_back(run.finish);
    } else if (periods.empty() || !task.pausable) {
      return std::nullopt;
    }
  }
  if (run.finish > end) return std::nullopt;
  run.usage.reserve(chosen.demands.size() * (periods.size() + 1));
  for (const auto& [id, profile] : chosen.demands) {
    const int resource = positionOf(project.resources, id);
    if (project.resources[resource].type == ResourceType::Nonrenewable) {
      run.usage.push_back({resource, 0, profile[0], profile[0]});
      continue;
    }
    for (std::size_t worked = 0; worked < periods.size(); ++worked) {
      std::size_t at = std::min(worked, profile.size() - 1);
      if (const auto from = chosen.demandFrom.find(id); from != chosen.demandFrom.end()) {
        at = std::ranges::count_if(from->second, [&](Time one) { return one <= Time(worked); }) - 1;
      }
      if (profile[at] > 0)
        run.usage.push_back(usageOf(project, resource, periods[worked], profile[at]));
    }
  }
  return run;
}

Time first(const Link& link, const Run& run) {
  const bool finish = link.type == LinkType::FinishStart || link.type == LinkType::FinishFinish;
  return finish ? run.finish : run.start;
}

Time second(const Link& link, const Run& run) {
  const bool finish = link.type == LinkType::StartFinish || link.type == LinkType::FinishFinish;
  return finish ? run.finish : run.start;
}

Time lagClock(const Project& project, const Link& link, Time time) {
  if (!link.lagCalendar) return time;
  const Calendar& calendar = project.calendars.at(positionOf(project.calendars, *link.lagCalendar));
  Time count = 0;
  for (Time period = 0; period < time; ++period) count += isOpen(calendar, period) ? 1 : 0;
  return count;
}

bool keepsLink(const Project& project, const Link& link, Time first, Time second) {
  const Time distance = lagClock(project, link, second) - lagClock(project, link, first);
  if (link.lag == 0 && second < first) return false;
  return link.lag <= distance && distance <= link.maxLag.value_or(distance);
}

int taskIndex(const Project& project, const std::string& id) {
  return positionOf(project.tasks, id);
}

bool exceedsCapacity(const Resource& resource, Time period, Amount load) {
  return !resource.capacity.empty() &&
         load > std::max(valueAt(resource.capacity, period), valueAt(resource.forcedLoad, period));
}

Amount latenessOf(const Task& task, Time finish) {
  if (!task.due) return 0;
  return finish > *task.due ? task.lateCost * (finish - *task.due)
                            : task.earlyCost * (*task.due - finish);
}

std::optional<Amount> objectiveOf(const Project& project, const std::vector<ScheduledTask>& tasks) {
  if (tasks.size() != project.tasks.size()) return std::nullopt;
  std::vector<Run> runs;
  std::map<std::pair<int, Time>, Usage> loads;
  const auto add = [&loads](const std::vector<Usage>& usage) {
    for (const Usage use : usage) {
      Usage& load = loads[{use.resource, use.period}];
      load.amount += use.amount;
      load.whole += use.whole;
    }
  };
  Time makespan = 0;
  Amount lateness = 0;
  for (const ScheduledTask& placed : tasks) {
    const Task& task = project.tasks[runs.size()];
    if (placed.id != task.id || placed.start < std::max<Time>(0, task.release) ||
        placed.finish > task.deadline.value_or(placed.finish)) {
      return std::nullopt;
    }
    const std::optional<Run> run =
        runOf(project, task, placed.mode - 1, placed.start, placed.finish);
    if (!run || run->finish != placed.finish) return std::nullopt;
    add(run->usage);
    makespan = std::max(makespan, run->finish);
    lateness += latenessOf(task, run->finish);
    runs.push_back(*run);
  }
  if (makespan > project.horizon.value_or(makespan)) return std::nullopt;
  for (const Link& link : project.links) {
    if (!keepsLink(project, link, first(link, runs[taskIndex(project, link.from)]),
                   second(link, runs[taskIndex(project, link.to)]))) {
      return std::nullopt;
    }
  }
  for (const Hammock& hammock : project.hammocks) add(usageOf(project, hammock, runs));
  std::vector<Amount> peaks(project.resources.size());
  Amount cost = 0;
  for (const auto& [cell, sum] : loads) {
    const Amount load = sum.whole;
    const Resource& resource = project.resources[cell.first];
    if (exceedsCapacity(resource, cell.second, sum.amount)) return std::nullopt;
    if (resource.type == ResourceType::Nonrenewable || load <= peaks[cell.first]) continue;
    cost += resource.cost * (load - peaks[cell.first]);
    peaks[cell.first] = load;
  }
  if (project.objective == Objective::Lateness) return lateness;
  return project.objective == Objective::Makespan ? makespan : cost;
}

}  // namespace crewline::test::naive
