#include "model/loads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include <map>
#include "crewline/errors.hpp"
#include "model/limits.hpp"
#include "model/wording.hpp"

namespace crewline {
namespace {

void appendHoldings(const std::vector<Amount>& profile, const std::vector<Span>& stretches,
                    int task, std::vector<Holding>& holdings) {
  const Time last = std::ssize(profile) - 1;
  Time worked = 0;
  for (const Span stretch : stretches) {
    for (Time time = stretch.begin; time < stretch.end;) {
      const Time end = worked < last ? time + 1 : stretch.end;
      const Amount amount = profile[std::min(worked, last)];
      if (amount > 0) holdings.push_back({{time, end}, amount, task});
      worked += end - time;
      time = end;
    }
  }
}

/// Stored dates name no mode, so this takes the first whose duration fills them.
int modeFilling(ProjectIndex& index, const Task& task, Span span) {
  for (int mode = 0; mode < std::ssize(task.modes); ++mode) {
    const Time open = index.workingTime(task, task.modes[mode]).openIn(span.begin, span.end);
    if (open == valueAt(task.modes[mode].duration, span.begin)) return mode;
  }
  return 0;
}

}  // namespace

std::int64_t valueAt(const Steps& steps, Time time) {
  const auto begun = [time](Step step) { return step.from <= time; };
  return std::prev(std::partition_point(steps.begin() + 1, steps.end(), begun))->value;
}

std::vector<ScheduledTask> omittedMilestones(const ProjectIndex& index,
                                             const std::vector<ScheduledTask>& schedule) {
  const Project& project = index.project;
  if (schedule.empty() || schedule.size() >= project.tasks.size()) return {};
  const IdIndex listed(schedule);
  std::map<std::string_view, Time> times;
  for (const Task& task : project.tasks) {
    if (task.hidden && task.due && listed.find(task.id) == IdIndex::kAbsent) times[task.id] = 0;
  }
  for (const Link& link : project.links) {
    const auto time = times.find(link.to);
    const int before = time == times.end() ? IdIndex::kAbsent : listed.find(link.from);
    if (before != IdIndex::kAbsent) time->second = std::max(time->second, schedule[before].finish);
  }
  std::vector<ScheduledTask> omitted;
  omitted.reserve(times.size());
  for (const auto& [id, time] : times) omitted.push_back({std::string(id), 1, time, time});
  return omitted;
}

std::vector<PlacedTask> placedTasks(const ProjectIndex& index,
                                    const std::vector<ScheduledTask>& schedule) {
  std::vector<PlacedTask> placed;
  placed.reserve(schedule.size());
  for (const ScheduledTask& entry : schedule) {
    const int position = index.tasks.find(entry.id);
    if (position == IdIndex::kAbsent) {
      throw InputError(fmt::format(R"(the schedule has a task "{}" that the project lacks{})",
                                   entry.id, index.tasks.suggestionFor(entry.id)));
    }
    const Task& task = index.project.tasks[position];
    if (entry.mode < 1 || entry.mode > std::ssize(task.modes)) {
      throw InputError(fmt::format("{} has no mode {}", wording::nameOf(task), entry.mode));
    }
    if (entry.start < 0 || entry.finish < entry.start || entry.finish > limits::kTime) {
      throw InputError(fmt::format("{} cannot run from period {} to period {}",
                                   wording::nameOf(task), entry.start, entry.finish));
    }
    placed.push_back({position, entry.mode - 1, {entry.start, entry.finish}});
  }
  for (const ScheduledTask& entry : omittedMilestones(index, schedule)) {
    placed.push_back({index.tasks.find(entry.id), 0, {entry.start, entry.finish}});
  }
  return placed;
}

std::vector<PlacedTask> storedTasks(ProjectIndex& index) {
  std::vector<PlacedTask> placed;
  for (int position = 0; position < std::ssize(index.project.tasks); ++position) {
    const Task& task = index.project.tasks[position];
    if (!task.stored || task.actualFinish) continue;
    // What is left of a started task resumes at its release.
    const Time begin = std::max({Time{0}, task.stored->begin, task.actualStart ? task.release : 0});
    const Span span{begin, std::max(begin, task.stored->end)};
    placed.push_back({position, modeFilling(index, task, span), span});
  }
  return placed;
}

std::optional<Time> finishFrom(ProjectIndex& index, const Task& task, const Mode& mode,
                               Time start) {
  const Time duration = valueAt(mode.duration, start);
  if (duration == 0) return start;
  const WorkingTime& open = index.workingTime(task, mode);
  if (open.alwaysOpen()) return start + duration;
  const Time finish = open.timeAfter(open.openBefore(start) + duration);
  if (!open.isOpen(start) || finish == WorkingTime::kNever) return std::nullopt;
  if (!task.pausable && finish != start + duration) return std::nullopt;
  return finish;
}

std::vector<Span> workingStretches(ProjectIndex& index, const PlacedTask& placed) {
  const Task& task = index.project.tasks[placed.task];
  const Mode& mode = task.modes[placed.mode];
  const WorkingTime& open = index.workingTime(task, mode);
  const Time duration = valueAt(mode.duration, placed.span.begin);
  const Time done = open.timeAfter(open.openBefore(placed.span.begin) + duration);
  return open.shiftsIn(placed.span.begin, std::min(done, placed.span.end));
}

std::vector<std::vector<Holding>> holdingsOf(ProjectIndex& index,
                                             const std::vector<PlacedTask>& placed) {
  const Project& project = index.project;
  std::vector<std::vector<Holding>> holdings(project.resources.size());
  for (const PlacedTask& entry : placed) {
    const Mode& mode = project.tasks[entry.task].modes[entry.mode];
    if (mode.demands.empty()) continue;
    const std::vector<Span> stretches = workingStretches(index, entry);
    for (const auto& [id, profile] : mode.demands) {
      const int resource = index.resources.find(id);
      if (project.resources[resource].type == ResourceType::Renewable) {
        appendHoldings(profile, stretches, entry.task, holdings[resource]);
      }
    }
  }
  return holdings;
}

Steps loadOf(const std::vector<Holding>& holdings) {
  Steps changes;
  // Tasks that pause together change the load at the same times. Most of those meet here, unsorted.
  std::vector<std::size_t> recent(std::bit_ceil(std::min<std::size_t>(holdings.size(), 1 << 14)));
  const auto add = [&](Time time, Amount amount) {
    std::size_t& place = recent[(static_cast<std::uint64_t>(time) * 0x9e3779b97f4a7c15U >> 40) &
                                (recent.size() - 1)];
    if (place >= changes.size() || changes[place].from != time) {
      place = changes.size();
      changes.push_back({time, 0});
    }
    changes[place].value += amount;
  };
  for (const Holding& holding : holdings) {
    add(holding.span.begin, holding.amount);
    add(holding.span.end, -holding.amount);
  }
  std::sort(changes.begin(), changes.end(), [](Step a, Step b) { return a.from < b.from; });
  Steps load = constant(0);
  Amount level = 0;
  for (auto change = changes.begin(); change != changes.end();) {
    const Time time = change->from;
    for (; change != changes.end() && change->from == time; ++change) level += change->value;
    if (time == 0) {
      load[0].value = level;
    } else if (level != load.back().value) {
      load.push_back({time, level});
    }
  }
  return load;
}

std::vector<Steps> loadsOf(ProjectIndex& index, const std::vector<PlacedTask>& placed) {
  const Project& project = index.project;
  std::vector<Steps> loads;
  loads.reserve(project.resources.size());
  for (const std::vector<Holding>& holdings : holdingsOf(index, placed)) {
    loads.push_back(loadOf(holdings));
  }
  const auto spent = [](const Resource& one) { return one.type == ResourceType::Nonrenewable; };
  if (std::none_of(project.resources.begin(), project.resources.end(), spent)) return loads;
  for (const PlacedTask& entry : placed) {
    for (const auto& [id, profile] : project.tasks[entry.task].modes[entry.mode].demands) {
      const int resource = index.resources.find(id);
      if (spent(project.resources[resource])) loads[resource][0].value += profile[0];
    }
  }
  return loads;
}

Amount peakOf(const Steps& load) {
  Amount peak = 0;
  for (const Step step : load) peak = std::max(peak, step.value);
  return peak;
}

std::vector<Overload> overloadsOf(const Steps& load, const Steps& capacity) {
  std::vector<Overload> overloads;
  if (capacity.empty()) return overloads;
  const auto endOf = [](Steps::const_iterator step, const Steps& steps) {
    return step + 1 == steps.end() ? WorkingTime::kNever : step[1].from;
  };
  auto used = load.begin();
  auto limit = capacity.begin();
  for (Time begin = 0; begin != WorkingTime::kNever;) {
    const Time end = std::min(endOf(used, load), endOf(limit, capacity));
    if (used->value > limit->value) {
      if (overloads.empty() || overloads.back().span.end != begin) {
        overloads.push_back({.span = {begin, end}});
      }
      Overload& run = overloads.back();
      run.span.end = end;
      if (used->value - limit->value > run.load - run.capacity) {
        run = {run.span, begin, used->value, limit->value};
      }
    }
    if (endOf(used, load) == end) ++used;
    if (endOf(limit, capacity) == end) ++limit;
    begin = end;
  }
  return overloads;
}

}  // namespace crewline
