#include "support/oracle.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>

#include <set>
#include "support/naive.hpp"

namespace crewline::test {
namespace {

constexpr Amount kUnlimited = std::numeric_limits<Amount>::max() / 4;

/// A goal, or one level of priority.
struct Criterion {
  Goal goal;
  std::int64_t level = 0;

  /// A task's part in the sum, or for the makespan in the maximum.
  [[nodiscard]] Amount of(const Project& project, const Task& task, const naive::Run& run) const {
    const bool ranked = !task.hidden && !task.asLateAsPossible;
    if (goal == Goal::Makespan) return run.finish;
    if (goal == Goal::Lateness) return naive::latenessOf(task, run.finish);
    if (goal == Goal::Priority) return ranked && task.priority == level ? run.start : 0;
    if (goal != Goal::Change || !ranked || !task.stored) return 0;
    // A stored start outside the working time stands for the next within.
    Task first = task;
    if (task.pausable)
      first.modes[0].duration = constant(std::min<Time>(1, task.modes[0].duration[0].value));
    for (Time start = task.stored->begin; start >= 0 && task.modes.size() == 1 && start < 500;
         ++start) {
      if (naive::runOf(project, first, 0, start, 1000)) return std::abs(run.start - start);
    }
    return std::abs(run.start - task.stored->begin);
  }
};

std::vector<Criterion> criteriaOf(const Project& project) {
  std::set<std::int64_t, std::greater<>> levels;
  for (const Task& task : project.tasks) {
    if (!task.hidden && !task.asLateAsPossible) levels.insert(task.priority);
  }
  const auto ranksAndHasDates = [](const Task& task) {
    return task.stored && !task.hidden && !task.asLateAsPossible;
  };
  const auto priority = std::ranges::find(project.goals, Goal::Priority);
  const bool asks = levels.size() > 1;
  if (asks && std::count(priority, project.goals.end(), Goal::Change) > 0 &&
      std::ranges::any_of(project.tasks, ranksAndHasDates)) {
    levels.erase(std::prev(levels.end()));
  }
  std::vector<Criterion> criteria;
  for (const Goal goal :
       project.goals.empty() ? std::vector{goalOf(project.objective)} : project.goals) {
    if (goal != Goal::Priority) criteria.push_back({goal});
    for (const std::int64_t level : levels) {
      if (goal == Goal::Priority && asks) criteria.push_back({goal, level});
    }
  }
  return criteria;
}

/// A depth-first search that lists each task's runs, and strikes out only those that break a rule
/// or cannot beat the best schedule so far.
class Enumeration {
 public:
  Enumeration(const Project& project, Time end, double mostTries)
      : project_(project),
        triesLeft_(mostTries),
        periods_(end + 1),
        failures_(project.tasks.size(), 1) {
    for (const Task& task : project.tasks) listRuns(task, end);
    for (const Resource& resource : project.resources) {
      for (Time period = 0; period < periods_; ++period) {
        capacity_.push_back(resource.capacity.empty()
                                ? kUnlimited
                                : std::max(naive::valueAt(resource.capacity, period),
                                           naive::valueAt(resource.forcedLoad, period)));
      }
    }
    load_.resize(capacity_.size());
    for (const Link& link : project.links) {
      links_.push_back(
          {&link, naive::taskIndex(project, link.from), naive::taskIndex(project, link.to), {}});
      for (Time time = 0; time <= end; ++time) {
        links_.back().clock.push_back(naive::lagClock(project, link, time));
      }
    }
  }

  std::optional<Optimum> run() && {
    Node root{.peaks = std::vector<Amount>(project_.resources.size())};
    for (const std::vector<naive::Run>& runs : runs_) {
      Choice& choice = root.choices.emplace_back();
      for (const naive::Run& run : runs) choice.runs.push_back(&run);
    }
    search(std::move(root));
    return std::move(best_);
  }

 private:
  struct Choice {
    std::vector<const naive::Run*> runs;
    bool placed = false;
  };
  struct Node {
    std::vector<Choice> choices;  // By task.
    std::vector<Amount> peaks;    // Of the placed tasks; for a budget, what they spend.
  };
  struct TimedLink {
    const Link* link;
    int from;
    int to;
    std::vector<Time> clock;
  };

  void listRuns(const Task& task, Time end) {
    std::vector<naive::Run>& runs = runs_.emplace_back();
    end = std::min(end, task.deadline.value_or(end));
    for (Time start = std::max<Time>(0, task.release); start <= end; ++start) {
      for (int mode = 0; mode < std::ssize(task.modes); ++mode) {
        if (auto run = naive::runOf(project_, task, mode, start, end)) {
          runs.push_back(std::move(*run));
        }
      }
    }
    std::vector<Amount>& parts = parts_.emplace_back();
    for (const naive::Run& run : runs) {
      for (const Criterion& criterion : criteria_)
        parts.push_back(criterion.of(project_, task, run));
    }
  }

  [[nodiscard]] std::size_t cellOf(const naive::Usage& use) const {
    return use.resource * periods_ + use.period;
  }

  [[nodiscard]] bool isBudget(std::size_t resource) const {
    return project_.resources[resource].type == ResourceType::Nonrenewable;
  }

  [[nodiscard]] Amount costOf(const std::vector<Amount>& peaks) const {
    Amount cost = 0;
    for (std::size_t resource = 0; resource < peaks.size(); ++resource) {
      if (!isBudget(resource)) cost += project_.resources[resource].cost * peaks[resource];
    }
    return cost;
  }

  /// Whether the run fits beside the placed tasks and may lead to a better schedule. It raises
  /// `peaks` to what they would be.
  bool fits(const naive::Run& run, std::vector<Amount>& peaks) const {
    for (const naive::Usage& use : run.usage) {
      const Amount load = load_[cellOf(use)] + use.amount;
      if (load > capacity_[cellOf(use)]) return false;
      peaks[use.resource] = std::max(peaks[use.resource], load);
    }
    const Goal first = criteria_[0].goal;
    if (!best_ || (first != Goal::Makespan && first != Goal::ResourceCost)) return true;
    return (first == Goal::Makespan ? run.finish : costOf(peaks)) <
           best_->values[0] + (criteria_.size() > 1 ? 1 : 0);
  }

  /// By criterion, with each task in whichever of its runs suits that one best.
  [[nodiscard]] std::vector<Amount> leastValues(const Node& node,
                                                const std::vector<Amount>& peaks) const {
    std::vector<Amount> values;
    for (const Criterion& criterion : criteria_) {
      Amount value = criterion.goal == Goal::ResourceCost ? costOf(peaks) : 0;
      for (std::size_t task = 0; task < node.choices.size(); ++task) {
        Amount least = kUnlimited;
        for (const naive::Run* run : node.choices[task].runs) {
          least = std::min(
              least, parts_[task][(run - runs_[task].data()) * criteria_.size() + values.size()]);
        }
        value = criterion.goal == Goal::Makespan ? std::max(value, least) : value + least;
      }
      values.push_back(value);
    }
    return values;
  }

  /// `floor` gathers what each resource must reach whichever runs are chosen.
  bool strikeOverloads(Node& node) {
    std::vector<Amount> floor = node.peaks;
    std::vector<Amount> least;
    std::vector<Amount> peaks;
    for (std::size_t task = 0; task < node.choices.size(); ++task) {
      Choice& choice = node.choices[task];
      if (choice.placed) continue;
      triesLeft_ -= static_cast<double>(choice.runs.size());
      if (triesLeft_ < 0) throw TooLongToEnumerate();
      least.assign(floor.size(), kUnlimited);
      std::erase_if(choice.runs, [&](const naive::Run* run) {
        peaks = node.peaks;
        if (!fits(*run, peaks)) return true;
        for (std::size_t k = 0; k < least.size(); ++k) least[k] = std::min(least[k], peaks[k]);
        return false;
      });
      if (choice.runs.empty()) return fail(task);
      for (std::size_t k = 0; k < floor.size(); ++k) {
        floor[k] = isBudget(k) ? floor[k] + least[k] - node.peaks[k] : std::max(floor[k], least[k]);
        if (isBudget(k) && floor[k] > capacity_[k * periods_]) return fail(task);
      }
    }
    return !best_ || leastValues(node, floor) < best_->values;
  }

  /// Strikes runs that even the other task's most helpful run cannot go with.
  bool strikeLink(const TimedLink& timed, Node& node, bool& struck) {
    const Link& link = *timed.link;
    auto& tails = node.choices[timed.from].runs;
    auto& heads = node.choices[timed.to].runs;
    const auto allows = [&](Span first, Span second) {
      const std::vector<Time>& clock = timed.clock;
      return (link.lag != 0 || second.end >= first.begin) &&
             clock[second.end] - clock[first.begin] >= link.lag &&
             clock[second.begin] - clock[first.end] <= link.maxLag.value_or(kUnlimited);
    };
    const auto rangeOf = [&](const auto& runs, auto endOf) {
      Span range{kUnlimited, 0};
      for (const naive::Run* run : runs) {
        range = {std::min(range.begin, endOf(link, *run)), std::max(range.end, endOf(link, *run))};
      }
      return range;
    };
    const std::size_t before = tails.size() + heads.size();
    const Span firsts = rangeOf(tails, naive::first);
    std::erase_if(heads, [&](const naive::Run* run) {
      return !allows(firsts, {naive::second(link, *run), naive::second(link, *run)});
    });
    if (heads.empty()) return fail(timed.to);
    const Span seconds = rangeOf(heads, naive::second);
    std::erase_if(tails, [&](const naive::Run* run) {
      return !allows({naive::first(link, *run), naive::first(link, *run)}, seconds);
    });
    struck = struck || tails.size() + heads.size() < before;
    return !tails.empty() || fail(timed.from);
  }

  bool strike(Node& node) {
    if (!strikeOverloads(node)) return false;
    for (bool struck = true; struck;) {
      struck = false;
      for (const TimedLink& link : links_) {
        if (!strikeLink(link, node, struck)) return false;
      }
    }
    return true;
  }

  bool fail(std::size_t task) {
    ++failures_[task];
    return false;
  }

  /// The task with the fewest runs for its failures, so that the search turns to where the trouble
  /// is; -1 when all are placed.
  [[nodiscard]] int nextTask(const Node& node) const {
    int next = -1;
    for (int task = 0; task < std::ssize(node.choices); ++task) {
      if (node.choices[task].placed) continue;
      if (next < 0 || node.choices[task].runs.size() * failures_[next] <
                          node.choices[next].runs.size() * failures_[task]) {
        next = task;
      }
    }
    return next;
  }

  void search(Node node) {
    while (strike(node)) {
      const int task = nextTask(node);
      if (task < 0) return record(node);
      std::vector<const naive::Run*>& runs = node.choices[task].runs;
      const naive::Run& run = *runs.front();
      Node child = node;
      child.choices[task] = {{&run}, true};
      fits(run, child.peaks);
      for (const naive::Usage& use : run.usage) load_[cellOf(use)] += use.amount;
      search(std::move(child));
      for (const naive::Usage& use : run.usage) load_[cellOf(use)] -= use.amount;
      runs.erase(runs.begin());
      ++failures_[task];
    }
  }

  void record(const Node& node) {
    std::vector<ScheduledTask> tasks;
    for (const Choice& choice : node.choices) {
      const naive::Run& run = *choice.runs[0];
      tasks.push_back({project_.tasks[tasks.size()].id, run.mode + 1, run.start, run.finish});
    }
    const std::optional<Amount> objective = naive::objectiveOf(project_, tasks);
    // Up to here, hammocks and the whole of oversized demands have not been counted.
    if (!objective && !project_.hammocks.empty()) {
      triesLeft_ -= 100;
      if (triesLeft_ < 0) throw TooLongToEnumerate();
      return;
    }
    if (!objective) throw std::logic_error("the enumeration reached a schedule that is not valid");
    std::vector<Amount> values = measure(project_, tasks);
    if (!best_ || values < best_->values) {
      best_ = Optimum{*objective, std::move(tasks), std::move(values)};
    } else {
      triesLeft_ -= 100;
      if (triesLeft_ < 0) throw TooLongToEnumerate();
    }
  }

  const Project& project_;
  std::vector<Criterion> criteria_ = criteriaOf(project_);
  std::vector<std::vector<Amount>> parts_;  // By task, then run, then criterion.
  double triesLeft_;
  Time periods_;
  std::vector<std::vector<naive::Run>> runs_;
  std::vector<TimedLink> links_;
  std::vector<Amount> capacity_;  // By resource, then period.
  std::vector<Amount> load_;
  std::vector<std::size_t> failures_;
  std::optional<Optimum> best_;
};

/// Time to wait for every rule to stop changing, and then to run all tasks and lags end to end,
/// with a whole repetition of the calendars for each period that a calendar can delay.
Time generousHorizon(const Project& project) {
  Time settled = 0;
  Time repetition = 1;
  for (const Calendar& calendar : project.calendars) {
    repetition = std::lcm(repetition, calendar.period.value_or(1));
    for (const auto* spans : {&calendar.shifts, &calendar.closed, &calendar.opened}) {
      for (const Span span : *spans) settled = std::max(settled, span.end);
    }
  }
  for (const Resource& resource : project.resources) {
    for (const Step step : resource.capacity) settled = std::max(settled, step.from);
    for (const Step step : resource.forcedLoad) settled = std::max(settled, step.from);
  }
  Time total = 0;
  for (const Task& task : project.tasks) {
    Time longest = 0;
    settled =
        std::max({settled, task.release, task.due.value_or(0), task.stored.value_or(Span{}).begin});
    for (const Mode& mode : task.modes) {
      settled = std::max({settled, mode.duration.back().from, mode.onlyStart.value_or(0)});
      for (const Step step : mode.duration) longest = std::max(longest, step.value);
    }
    total += longest * (task.pausable ? repetition : 1) + repetition;
  }
  for (const Link& link : project.links) {
    const Time apart = std::max({Time{0}, link.lag, -link.maxLag.value_or(0)});
    total += apart * (link.lagCalendar ? repetition : 1);
  }
  return settled + total;
}

}  // namespace

std::vector<Amount> measure(const Project& project, const std::vector<ScheduledTask>& tasks) {
  std::vector<Amount> values;
  for (const Criterion& criterion : criteriaOf(project)) {
    Amount& value = values.emplace_back();
    for (std::size_t task = 0; task < tasks.size(); ++task) {
      const Amount part =
          criterion.of(project, project.tasks[task], {0, tasks[task].start, tasks[task].finish});
      value = criterion.goal == Goal::Makespan ? std::max(value, part) : value + part;
    }
    if (criterion.goal != Goal::ResourceCost) continue;
    Project priced = project;
    priced.objective = Objective::ResourceCost;
    value = naive::objectiveOf(priced, tasks).value_or(-1);
  }
  return values;
}

std::optional<Optimum> enumerate(const Project& project, double mostTries) {
  constexpr Time kFirstTry = 32;
  const Time last = project.horizon ? *project.horizon : generousHorizon(project);
  // The shortest schedule within any horizon is the shortest of all, and short ones cost less.
  for (Time end = criteriaOf(project)[0].goal == Goal::Makespan ? kFirstTry : last;; end *= 3) {
    std::optional<Optimum> optimum = Enumeration(project, std::min(end, last), mostTries).run();
    if (optimum || end >= last) return optimum;
  }
}

}  // namespace crewline::test
