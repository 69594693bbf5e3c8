#include "crewline/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "crewline/names.hpp"
#include "model/demands.hpp"
#include "model/goals.hpp"
#include "model/limits.hpp"
#include "model/loads.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

namespace crewline {
namespace {

/// An overload that lets up only while one of its tasks pauses, as over night, counts as one.
std::vector<Overload> joinedOverPauses(const std::vector<Overload>& overloads,
                                       const std::vector<Holding>& holdings) {
  std::set<std::pair<Time, Time>> pauses;
  for (std::size_t at = 1; at < holdings.size(); ++at) {
    if (holdings[at].task != holdings[at - 1].task) continue;
    pauses.emplace(holdings[at - 1].span.end, holdings[at].span.begin);
  }
  std::vector<Overload> joined;
  for (const Overload& next : overloads) {
    if (joined.empty() || !pauses.contains({joined.back().span.end, next.span.begin})) {
      joined.push_back(next);
      continue;
    }
    Overload& run = joined.back();
    const Span span{run.span.begin, next.span.end};
    if (next.load - next.capacity > run.load - run.capacity) run = next;
    run.span = span;
  }
  return joined;
}

/// Collects the rules that a schedule breaks. It works from the project alone, by sweeps over
/// events, so that it shares no translation with the engines.
class Verifier {
 public:
  explicit Verifier(const Project& project)
      : index_(project), project_(project), spans_(project.tasks.size()) {
    validate(index_);
  }

  std::vector<Rule> checkResult(const Result& result) && {
    if (result.tasks.empty() && !project_.tasks.empty()) {
      report("schedule", {}, "the result holds no schedule");
      return std::move(broken_);
    }
    std::vector<ScheduledTask> completed = omittedMilestones(index_, result.tasks);
    if (!completed.empty())
      completed.insert(completed.begin(), result.tasks.begin(), result.tasks.end());
    const std::vector<PlacedTask> placed = placeAll(completed.empty() ? result.tasks : completed);
    for (const Link& link : project_.links) checkLink(link, false);
    std::vector<Steps> loads = checkResources(placed, Count::Levelled);
    if (toleratesOverloads(project_)) loads = loadsOf(index_, placed);
    // Measures of part of a schedule would only repeat what is already reported.
    if (placed.size() == project_.tasks.size()) checkClaims(result, placed, loads);
    return std::move(broken_);
  }

  std::vector<Rule> checkStored() && {
    for (std::size_t task = 0; task < spans_.size(); ++task) {
      spans_[task] = project_.tasks[task].stored;
    }
    for (const Link& link : project_.links) checkLink(link, true);
    checkResources(storedTasks(index_), Count::All);
    return std::move(broken_);
  }

  std::vector<Rule> checkCapacities(const Result& result) && {
    checkResources(placedTasks(index_, result.tasks), Count::All);
    return std::move(broken_);
  }

 private:
  template <typename... Parts>
  void report(const char* kind, std::vector<std::string> ids, fmt::format_string<Parts...> text,
              Parts&&... parts) {
    broken_.push_back({kind, std::move(ids),
                       wording::sentence(fmt::format(text, std::forward<Parts>(parts)...))});
  }

  [[nodiscard]] std::string at(Time time) const { return wording::instant(project_, time); }

  /// The tasks whose mode and times make sense, whatever other rules they break.
  std::vector<PlacedTask> placeAll(const std::vector<ScheduledTask>& schedule) {
    std::vector<PlacedTask> placed;
    std::vector<bool> listed(project_.tasks.size());
    for (const ScheduledTask& entry : schedule) {
      const int task = index_.tasks.find(entry.id);
      if (task == IdIndex::kAbsent) {
        report("schedule", {entry.id}, R"(the project has no task "{}")", entry.id);
      } else if (listed[task]) {
        report("schedule", {entry.id}, "{} is scheduled more than once",
               wording::nameOf(project_.tasks[task]));
      } else {
        listed[task] = true;
        if (!isPlaceable(project_.tasks[task], entry)) continue;
        spans_[task] = {entry.start, entry.finish};
        if (fitsWorkingTime(project_.tasks[task], entry)) {
          placed.push_back({task, entry.mode - 1, {entry.start, entry.finish}});
          checkAvoided(placed.back());
        }
        checkWindow(project_.tasks[task], entry);
      }
    }
    for (std::size_t task = 0; task < listed.size(); ++task) {
      if (listed[task]) continue;
      report("schedule", {project_.tasks[task].id}, "{} is not scheduled",
             wording::nameOf(project_.tasks[task]));
    }
    return placed;
  }

  bool isPlaceable(const Task& task, const ScheduledTask& entry) {
    if (entry.mode < 1 || entry.mode > std::ssize(task.modes)) {
      report("mode", {task.id}, "{} has no mode {}", wording::nameOf(task), entry.mode);
    } else if (entry.start < 0) {
      report("release", {task.id}, "{} starts at {}, before the project does",
             wording::nameOf(task), at(entry.start));
    } else if (entry.finish < entry.start) {
      report("duration", {task.id}, "{} finishes at {}, before its start at {}",
             wording::nameOf(task), at(entry.finish), at(entry.start));
    } else if (entry.finish > limits::kTime) {
      report("horizon", {task.id}, "{} finishes at {}, after the last supported period, {}",
             wording::nameOf(task), at(entry.finish), limits::kTime);
    } else {
      return true;
    }
    return false;
  }

  /// A task that does not fit has no working periods in which to count its demands.
  bool fitsWorkingTime(const Task& task, const ScheduledTask& entry) {
    const std::optional<Time> finish =
        finishFrom(index_, task, task.modes[entry.mode - 1], entry.start);
    if (!finish) {
      report("calendar", {task.id}, "{} does not fit its working time when it starts at {}",
             wording::nameOf(task), at(entry.start));
    } else if (*finish != entry.finish) {
      report("duration", {task.id}, "{} starts at {}, so it finishes at {}, not at {}",
             wording::nameOf(task), at(entry.start), at(*finish), at(entry.finish));
    }
    return finish.has_value();
  }

  void checkAvoided(const PlacedTask& placed) {
    const Task& task = project_.tasks[placed.task];
    const std::optional<std::string>& avoided = task.modes[placed.mode].avoids;
    if (!avoided) return;
    for (const Span stretch : workingStretches(index_, placed)) {
      const Time first =
          std::max(stretch.begin, index_.calendar(avoided).shiftFrom(stretch.begin).begin);
      if (first >= stretch.end) continue;
      return report("calendar", {task.id},
                    R"({} works at {}, in calendar "{}", which it must avoid)",
                    wording::nameOf(task), at(first), *avoided);
    }
  }

  void checkWindow(const Task& task, const ScheduledTask& entry) {
    if (entry.start < task.release) {
      report("release", {task.id}, "{} starts at {}, before its release at {}",
             wording::nameOf(task), at(entry.start), at(task.release));
    }
    if (task.deadline && entry.finish > *task.deadline) {
      report("deadline", {task.id}, "{} finishes at {}, after its deadline at {}",
             wording::nameOf(task), at(entry.finish), at(*task.deadline));
    }
    if (project_.horizon && entry.finish > *project_.horizon) {
      report("horizon", {task.id}, "{} finishes at {}, after the horizon at {}",
             wording::nameOf(task), at(entry.finish), at(*project_.horizon));
    }
  }

  /// `exceptPast` leaves out a link into something that has already happened.
  void checkLink(const Link& link, bool exceptPast) {
    const int from = index_.tasks.find(link.from);
    const int to = index_.tasks.find(link.to);
    const std::optional<Span>& tail = spans_[from];
    const std::optional<Span>& head = spans_[to];
    if (!tail || !head) return;
    const Task& follower = project_.tasks[to];
    if (exceptPast &&
        (follower.actualFinish || (follower.actualStart && arrivesAtStart(link.type)))) {
      return;
    }
    const Time first = leavesFromStart(link.type) ? tail->begin : tail->end;
    const Time second = arrivesAtStart(link.type) ? head->begin : head->end;
    Time distance = second - first;
    if (link.lagCalendar) {
      // Calendars say nothing of the time before period 0, so it all counts.
      const WorkingTime& open = index_.calendar(link.lagCalendar);
      const auto counted = [&](Time time) { return time < 0 ? time : open.openBefore(time); };
      distance = counted(second) - counted(first);
    }
    const auto reportLag = [&](const char* kind, const char* side, Time lag) {
      report(kind, {link.from, link.to}, "{} allows {} {}, but runs from {} to {}",
             wording::nameOf(link, project_.tasks[from], follower), side,
             wording::lag(project_, link, lag), at(first), at(second));
    };
    if (link.lag == 0 ? second < first : distance < link.lag) {
      reportLag("link", "no less than", link.lag);
    }
    if (link.maxLag && distance > *link.maxLag) reportLag("max_lag", "no more than", *link.maxLag);
  }

  std::vector<Steps> checkResources(const std::vector<PlacedTask>& placed, Count count) {
    std::vector<Steps> loads = loadsOf(index_, placed, count);
    std::vector<std::vector<Holding>> holdings;
    for (std::size_t position = 0; position < loads.size(); ++position) {
      const Resource& resource = project_.resources[position];
      const std::vector<Overload> overloads =
          overloadsOf(loads[position], count == Count::All ? resource.capacity : limitOf(resource));
      if (overloads.empty()) continue;
      if (resource.type == ResourceType::Nonrenewable) {
        report("budget", {resource.id}, "the tasks spend {} of {}, which has {}",
               wording::amount(resource, overloads[0].load), wording::nameOf(resource),
               wording::amount(resource, overloads[0].capacity));
        continue;
      }
      if (holdings.empty()) holdings = holdingsOf(index_, placed, count);
      const std::vector<Holding>& held = holdings[position];
      reportOverloads(resource, joinedOverPauses(overloads, held), held);
    }
    return loads;
  }

  void reportOverloads(const Resource& resource, const std::vector<Overload>& overloads,
                       const std::vector<Holding>& holdings) {
    constexpr std::size_t kMostNamed = 4;
    std::vector<std::vector<const Holding*>> users(overloads.size());
    for (const Holding& holding : holdings) {
      auto overload =
          std::partition_point(overloads.begin(), overloads.end(),
                               [&](const Overload& one) { return one.worst < holding.span.begin; });
      for (; overload != overloads.end() && overload->worst < holding.span.end; ++overload) {
        users[overload - overloads.begin()].push_back(&holding);
      }
    }
    for (std::size_t run = 0; run < overloads.size(); ++run) {
      std::vector<std::string> ids{resource.id};
      std::vector<std::string> names;
      const auto add = [&](const auto& holder) {
        ids.push_back(holder.id);
        if (names.size() < kMostNamed) names.push_back(wording::nameOf(holder));
      };
      for (const Holding* user : users[run]) {
        user->hammock < 0 ? add(project_.tasks[user->task]) : add(project_.hammocks[user->hammock]);
      }
      if (users[run].size() > kMostNamed) {
        names.push_back(fmt::format("and {} more", users[run].size() - kMostNamed));
      }
      const Overload& overload = overloads[run];
      report("capacity", std::move(ids),
             "{} is overloaded from {} to {}: at worst {} needed and {} available, for {}",
             wording::nameOf(resource), at(overload.span.begin), at(overload.span.end),
             wording::amount(resource, overload.load), wording::amount(resource, overload.capacity),
             fmt::join(names, ", "));
    }
  }

  void checkClaims(const Result& result, const std::vector<PlacedTask>& placed,
                   const std::vector<Steps>& loads) {
    const Time makespan = valueOf(Goal::Makespan, placed, loads);
    const Amount objective = valueOf(goalOf(project_.objective), placed, loads);
    if (result.objective && *result.objective != objective) {
      report("objective", {}, "the objective is {}, not {}", objective, *result.objective);
    }
    if (result.makespan && *result.makespan != makespan) {
      report("makespan", {}, "the makespan is {}, not {}", makespan, *result.makespan);
    }
    if (result.bound && *result.bound > objective) {
      report("bound", {}, "the lower bound {} is above the objective {}", *result.bound, objective);
    } else if (result.status == Status::Optimal && result.bound && *result.bound != objective) {
      report("status", {}, "the status is optimal, but the bound {} is below the objective {}",
             *result.bound, objective);
    }
    if (result.status == Status::Infeasible) {
      report("status", {}, "the status is infeasible, but the result holds a schedule");
    }
    for (const auto& [id, peak] : result.peaks) checkPeak(id, peak, loads);
    for (const auto& [goal, claimed, proven] : result.goals) {
      // The result does not hold the schedule that its change is counted from.
      const Amount value = goal == Goal::Change ? claimed : valueOf(goal, placed, loads);
      if (value != claimed)
        report("goal", {}, "the goal {} is at {}, not {}", nameOf(goal), value, claimed);
    }
    for (const Miss& miss : result.late) checkMiss(miss);
  }

  [[nodiscard]] Amount valueOf(Goal goal, const std::vector<PlacedTask>& placed,
                               const std::vector<Steps>& loads) const {
    Amount value = 0;
    if (goal == Goal::ResourceCost) {
      for (std::size_t position = 0; position < loads.size(); ++position) {
        const Resource& resource = project_.resources[position];
        if (resource.type == ResourceType::Renewable)
          value += resource.cost * peakOf(loads[position]);
      }
      return value;
    }
    std::vector<std::int64_t> levels;
    if (goal == Goal::Priority) levels = priorityLevels(project_);
    for (const auto& [position, mode, span] : placed) {
      const Task& task = project_.tasks[position];
      if (goal == Goal::Makespan) {
        value = std::max(value, span.end);
      } else if (goal == Goal::Lateness && task.due) {
        value += std::max(task.lateCost * (span.end - *task.due),
                          task.earlyCost * (*task.due - span.end));
      } else if (!levels.empty() && isRanked(task) && task.priority == levels.front()) {
        value += span.begin;
      }
    }
    return value;
  }

  void checkMiss(const Miss& miss) {
    const int position = index_.tasks.find(miss.id);
    if (position == IdIndex::kAbsent) {
      return report("late", {miss.id}, R"(the project has no task "{}")", miss.id);
    }
    const Task& task = project_.tasks[position];
    const Time finish = spans_[position].value_or(Span{}).end;
    if (const Time by = std::max<Time>(0, finish - task.due.value_or(finish)); by != miss.by) {
      report("late", {miss.id}, "{} is late by {}, not by {}", wording::nameOf(task),
             wording::length(project_, by), wording::length(project_, miss.by));
    }
  }

  void checkPeak(const std::string& id, Amount claimed, const std::vector<Steps>& loads) {
    const int position = index_.resources.find(id);
    if (position == IdIndex::kAbsent) {
      report("peak", {id}, R"(the project has no resource "{}")", id);
    } else if (const Amount peak = peakOf(loads[position]); peak != claimed) {
      const Resource& resource = project_.resources[position];
      report("peak", {id}, "the peak of {} is {}, not {}", wording::nameOf(resource),
             wording::amount(resource, peak), wording::amount(resource, claimed));
    }
  }

  ProjectIndex index_;
  const Project& project_;
  std::vector<std::optional<Span>> spans_;  // By task.
  std::vector<Rule> broken_;
};

}  // namespace

std::vector<Rule> check(const Project& project, const Result& result) {
  return Verifier(project).checkResult(result);
}

std::vector<Rule> overloadsLeft(const Project& project, const Result& result) {
  return Verifier(project).checkCapacities(result);
}

std::vector<Rule> checkStoredDates(const Project& project) {
  return Verifier(project).checkStored();
}

}  // namespace crewline
