#include "model/loads.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include <map>
#include "crewline/errors.hpp"
#include "model/demands.hpp"
#include "model/limits.hpp"
#include "model/wording.hpp"

namespace crewline {
namespace {

/// Lays runs of working periods, given in order, on the stretches in which a task works.
class RunLayer {
 public:
  explicit RunLayer(const std::vector<Span>& stretches) : stretches_(stretches) {}

  void lay(Span run, Holding holding, std::vector<Holding>& holdings) {
    for (; next_ < stretches_.size(); ++next_) {
      const Span stretch = stretches_[next_];
      const Time origin = stretch.begin - worked_;
      holding.span = {std::max(stretch.begin, origin + run.begin),
                      std::min(stretch.end, origin + run.end)};
      if (holding.span.begin < holding.span.end) holdings.push_back(holding);
      if (origin + run.end < stretch.end) return;
      worked_ += stretch.end - stretch.begin;
    }
  }

 private:
  const std::vector<Span>& stretches_;
  std::size_t next_ = 0;
  Time worked_ = 0;  // Before the next stretch.
};

/// Stored dates name no mode, so this takes the first whose duration fills them.
int modeFilling(ProjectIndex& index, const Task& task, Span span) {
  for (int mode = 0; mode < std::ssize(task.modes); ++mode) {
    const Time open = index.workingTime(task, task.modes[mode]).openIn(span.begin, span.end);
    if (task.modes[mode].onlyStart.value_or(span.begin) != span.begin) continue;
    if (open == valueAt(task.modes[mode].duration, span.begin)) return mode;
  }
  return 0;
}

}  // namespace

std::int64_t valueAt(const Steps& steps, Time time) {
  const auto begun = [time](Step step) { return step.from <= time; };
  return std::prev(std::partition_point(steps.begin() + 1, steps.end(), begun))->value;
}

std::vector<ScheduledTask> omittedMilestones(ProjectIndex& index,
                                             const std::vector<ScheduledTask>& schedule) {
  const Project& project = index.project;
  if (schedule.empty() || schedule.size() >= project.tasks.size()) return {};
  const IdIndex listed(schedule);
  std::map<std::string_view, Time> times;
  for (const Task& task : project.tasks) {
    const bool milestone = task.hidden && task.modes[0].duration == constant(0);
    if (milestone && listed.find(task.id) == IdIndex::kAbsent)
      times[task.id] = std::max<Time>(0, task.release);
  }
  for (const Link& link : project.links) {
    const auto time = times.find(link.to);
    const int before = time == times.end() ? IdIndex::kAbsent : listed.find(link.from);
    if (before == IdIndex::kAbsent) continue;
    const Time end = std::clamp<Time>(
        leavesFromStart(link.type) ? schedule[before].start : schedule[before].finish, 0,
        limits::kTime);
    const WorkingTime& open = index.calendar(link.lag == 0 ? std::nullopt : link.lagCalendar);
    time->second = std::max(
        time->second, std::min(limits::kTime,
                               open.timeAfter(std::max<Time>(0, open.openBefore(end) + link.lag))));
  }
  std::vector<ScheduledTask> omitted;
  omitted.reserve(times.size());
  for (const auto& [id, time] : times) omitted.push_back({std::string(id), 1, time, time});
  return omitted;
}

std::vector<PlacedTask> placedTasks(ProjectIndex& index,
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
  if (mode.onlyStart.value_or(start) != start) return std::nullopt;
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

std::vector<PlacedHammock> placedHammocks(const ProjectIndex& index,
                                          const std::vector<PlacedTask>& placed) {
  const Project& project = index.project;
  if (project.hammocks.empty()) return {};
  std::vector<const Span*> spans(project.tasks.size());
  for (const PlacedTask& entry : placed) spans[entry.task] = &entry.span;
  std::vector<PlacedHammock> hammocks;
  for (const Hammock& hammock : project.hammocks) {
    const bool begun = hammock.startsWith.empty() && hammock.startsAfter.empty();
    PlacedHammock& own = hammocks.emplace_back(PlacedHammock{{begun ? 0 : limits::kTime, 0}});
    for (const bool starting : {true, false}) {
      forEachAnchor(hammock, starting, [&](const std::string& id, bool atStart) {
        const int task = index.tasks.find(id);
        if (spans[task] == nullptr) return;
        const Time time = atStart ? spans[task]->begin : spans[task]->end;
        if (starting) own.span.begin = std::min(own.span.begin, time);
        if (!starting && time > own.span.end) own = {{own.span.begin, time}, task};
      });
    }
    own.span.begin = std::min(own.span.begin, own.span.end);
  }
  return hammocks;
}

std::vector<std::vector<Holding>> holdingsOf(ProjectIndex& index,
                                             const std::vector<PlacedTask>& placed, Count count) {
  const Project& project = index.project;
  std::vector<Amount> ceilings;
  ceilings.reserve(project.resources.size());
  for (const Resource& resource : project.resources) {
    ceilings.push_back(count == Count::All ? limits::kAmount : ceilingOf(resource));
  }
  std::vector<std::vector<Holding>> holdings(project.resources.size());
  for (const PlacedTask& entry : placed) {
    const Mode& mode = project.tasks[entry.task].modes[entry.mode];
    if (mode.demands.empty()) continue;
    const std::vector<Span> stretches = workingStretches(index, entry);
    for (const auto& [id, amounts] : mode.demands) {
      const int resource = index.resources.find(id);
      if (project.resources[resource].type != ResourceType::Renewable) continue;
      RunLayer layer(stretches);
      forEachRun(mode, id, amounts, [&](Span run, Amount amount) {
        layer.lay(run, {{}, std::min(amount, ceilings[resource]), entry.task}, holdings[resource]);
      });
    }
  }
  const std::vector<PlacedHammock> hammocks = placedHammocks(index, placed);
  for (int position = 0; position < std::ssize(hammocks); ++position) {
    const Hammock& hammock = project.hammocks[position];
    if (count == Count::Levelled && !hammock.levelled) continue;
    const auto [span, task] = hammocks[position];
    const std::vector<Span> stretches = index.workingTime(hammock).shiftsIn(span.begin, span.end);
    for (const auto& [id, amount] : hammock.demands) {
      const int resource = index.resources.find(id);
      if (amount == 0) continue;
      for (const Span stretch : stretches) {
        holdings[resource].push_back(
            {stretch, std::min(amount, ceilings[resource]), task, position});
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

std::vector<Steps> loadsOf(ProjectIndex& index, const std::vector<PlacedTask>& placed,
                           Count count) {
  const Project& project = index.project;
  std::vector<Steps> loads;
  loads.reserve(project.resources.size());
  for (const std::vector<Holding>& holdings : holdingsOf(index, placed, count)) {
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
