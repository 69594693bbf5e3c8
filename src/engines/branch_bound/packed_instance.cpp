#include "engines/branch_bound/packed_instance.hpp"

#include <algorithm>
#include <functional>

#include "engines/branch_bound/useful_modes.hpp"
#include "instance/amounts.hpp"
#include "instance/windows.hpp"

namespace crewline::engine::branch_bound {
namespace {

/// Memory grows with the square of these.
constexpr int kMostTasks = 2000;
constexpr int kMostModes = 20'000;
/// A node may hold an amount for each mode, resource and change over time.
constexpr Cost kMostAmounts = 20'000'000;
/// While a rising mode waits, the search's path grows by a node in every period.
constexpr Time kLongestRisingHorizon = 200'000;

bool rises(const Mode& mode) {
  const Use* last = nullptr;
  for (const Use& use : mode.uses) {
    const bool follows =
        last != nullptr && last->resource == use.resource && last->end == use.begin;
    if (use.begin > 0 && (!follows || use.amount > last->amount)) return true;
    last = &use;
  }
  return false;
}

Amount demandAt(const Mode& mode, int resource, Time worked) {
  const std::span<const Use> uses = usesOf(mode, resource);
  const auto use = std::ranges::upper_bound(uses, worked, {}, &Use::end);
  return use != uses.end() && use->begin <= worked ? use->amount : 0;
}

void sortDistinct(std::vector<Time>& times) {
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
}

class NetworkBuilder {
 public:
  NetworkBuilder(const Instance& instance, const std::vector<Window>& windows,
                 const ModeLists& modes)
      : instance_(instance), windows_(windows), modes_(modes) {}

  PackedInstance build(Direction direction) && {
    model_.instance = &instance_;
    model_.direction = direction;
    addCapacities();
    addJobs();
    addBudgets();
    addArcs();
    return std::move(model_);
  }

 private:
  [[nodiscard]] std::vector<Cost> peaksOf(int task) const {
    std::vector<Cost> peaks(instance_.resourceCount());
    for (const int mode : modes_[task]) {
      for (const Use& use : instance_.tasks[task].modes[mode].uses) {
        peaks[use.resource] = std::max<Cost>(peaks[use.resource], use.amount);
      }
    }
    return peaks;
  }

  void addCapacities() {
    std::vector<Cost> together(instance_.resourceCount());
    for (int task = 0; task < instance_.taskCount(); ++task) {
      const std::vector<Cost> peaks = peaksOf(task);
      std::transform(peaks.begin(), peaks.end(), together.begin(), together.begin(), std::plus());
    }
    Cost most = 1;
    std::vector<Time> changes{0};
    std::vector<Cost> limits(instance_.resourceCount());
    for (int index = 0; index < instance_.resourceCount(); ++index) {
      limits[index] = instance_.resources[index].mostCapacity();
      most = std::max({most, limits[index], together[index]});
      for (const CapacityStep step : instance_.resources[index].capacity) {
        changes.push_back(step.from);
      }
    }
    model_.resources = AmountPacking(std::max(1, instance_.resourceCount()), most);
    model_.roomiest = model_.resources.emptyLoad(limits);
    sortDistinct(changes);
    for (const Time from : changes) {
      for (int index = 0; index < instance_.resourceCount(); ++index) {
        limits[index] = instance_.resources[index].capacityAt(from);
      }
      model_.emptyLoad.append(from, model_.resources.emptyLoad(limits));
    }
    model_.varying = !model_.emptyLoad.steady();
  }

  void addJobs() {
    std::vector<Job>& jobs = model_.jobs;
    jobs.resize(instance_.taskCount());
    for (int task = 0; task < instance_.taskCount(); ++task) {
      jobs[task].task = task;
      jobs[task].shortest = instance_.tasks[task].modes[modes_[task].front()].duration;
      jobs[task].peak = model_.resources.pack(peaksOf(task));
    }
    std::stable_sort(jobs.begin(), jobs.end(),
                     [](const Job& a, const Job& b) { return a.shortest > b.shortest; });
    for (int job = 0; job < model_.jobCount(); ++job) {
      jobs[job].firstWay = model_.wayCount();
      for (const int mode : modes_[jobs[job].task]) addWay(job, mode);
      jobs[job].endWay = model_.wayCount();
    }
  }

  void addWay(int job, int index) {
    const int task = model_.jobs[job].task;
    const Mode& mode = instance_.tasks[task].modes[index];
    const StartRange starts = model_.direction == Direction::Forwards
                                  ? startsWithin(instance_, mode, windows_[task])
                                  : StartRange{0, instance_.horizon - mode.duration};
    Way way{.job = job,
            .duration = mode.duration,
            .opening = starts.first,
            .closing = starts.last,
            .rising = rises(mode),
            .mode = index};
    std::vector<Time> changes{0};
    for (const Use& use : mode.uses) {
      changes.push_back(use.begin);
      if (use.end < mode.duration) changes.push_back(use.end);
    }
    sortDistinct(changes);
    std::vector<Cost> amounts(instance_.resourceCount());
    for (const Time from : changes) {
      for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
        amounts[resource] = demandAt(mode, resource, from);
      }
      way.demand.append(from, model_.resources.pack(amounts));
    }
    for (int resource = 0; resource < instance_.resourceCount(); ++resource) {
      amounts[resource] = heldThroughout(mode, resource);
    }
    way.least = model_.resources.pack(amounts);
    model_.varying = model_.varying || !way.demand.steady();
    model_.ways.push_back(std::move(way));
  }

  /// A lane for each budget that can run out, and one for their sum: a job's cheapest way overall
  /// often costs more than the sum of its cheapest on each budget.
  void addBudgets() {
    std::vector<std::vector<Cost>> extras(model_.wayCount());
    std::vector<Cost> slacks;
    Cost most = 1;
    const auto addLane = [&](const std::vector<int>& budgets) {
      Cost slack = 0;
      Cost together = 0;
      std::vector<Cost> spent(model_.wayCount());
      for (const int budget : budgets) {
        slack += instance_.budgets[budget];
        for (int way = 0; way < model_.wayCount(); ++way) {
          spent[way] += model_.modeOf(model_.ways[way]).spending[budget];
        }
      }
      for (const Job& job : model_.jobs) {
        const auto ways = std::minmax_element(&spent[job.firstWay], spent.data() + job.endWay);
        const Cost cheapest = *ways.first;
        slack -= cheapest;
        together += *ways.second - cheapest;
        for (int way = job.firstWay; way < job.endWay; ++way) spent[way] -= cheapest;
      }
      if (together <= slack) return false;
      // A slack below zero leaves the instance without a schedule, which the other lanes will show.
      slacks.push_back(std::max<Cost>(0, slack));
      most = std::max(most, together);
      for (int way = 0; way < model_.wayCount(); ++way) extras[way].push_back(spent[way]);
      return true;
    };
    std::vector<int> scarce;
    for (int budget = 0; budget < instance_.budgetCount(); ++budget) {
      if (addLane({budget})) scarce.push_back(budget);
    }
    if (scarce.size() > 1) addLane(scarce);
    model_.budgets = AmountPacking(static_cast<int>(slacks.size()), most);
    model_.leastSpent = model_.budgets.emptyLoad(slacks);
    for (int way = 0; way < model_.wayCount(); ++way) {
      model_.ways[way].extra = model_.budgets.pack(extras[way]);
    }
  }

  void addArcs() {
    std::vector<Job>& jobs = model_.jobs;
    const bool forwards = model_.direction == Direction::Forwards;
    std::vector<int> jobOf(jobs.size());
    for (int job = 0; job < model_.jobCount(); ++job) {
      jobOf[jobs[job].task] = job;
      jobs[job].predecessors = jobs[job].relatives = BitSet(model_.jobCount());
    }
    for (const Arc& arc : instance_.arcs) {
      const int from = jobOf[forwards ? arc.from : arc.to];
      const int to = jobOf[forwards ? arc.to : arc.from];
      if (!jobs[to].predecessors.has(from)) jobs[from].successors.push_back(to);
      jobs[to].predecessors.add(from);
    }
    std::vector<int> lastFirst = topologicalOrder(instance_).tasks;
    if (forwards) std::reverse(lastFirst.begin(), lastFirst.end());
    for (const int task : lastFirst) {
      Job& job = jobs[jobOf[task]];
      job.relatives.add(jobOf[task]);
      for (const int next : job.successors) {
        job.tail = std::clamp(jobs[next].shortest + jobs[next].tail, job.tail, kNever);
        job.relatives.unite(jobs[next].relatives);
      }
    }
    for (const int task : lastFirst) {
      const int job = jobOf[task];
      jobs[job].relatives.forEach([&](int later) { jobs[later].relatives.add(job); });
    }
  }

  const Instance& instance_;
  const std::vector<Window>& windows_;
  const ModeLists& modes_;
  PackedInstance model_;
};

}  // namespace

void PackedSteps::append(Time from, const std::vector<Word>& amounts) {
  words_ = amounts.size();
  from_.push_back(from);
  amounts_.insert(amounts_.end(), amounts.begin(), amounts.end());
}

std::size_t PackedSteps::search(Time time) const {
  return std::upper_bound(from_.begin() + 1, from_.end(), time) - from_.begin() - 1;
}

Time PackedSteps::changeAfter(Time time) const {
  const std::size_t next = stepAt(time) + 1;
  return next < from_.size() ? from_[next] : kNever;
}

Schedule PackedInstance::oriented(Schedule schedule) const {
  if (direction == Direction::Forwards) return schedule;
  const Time makespan = makespanOf(*instance, schedule);
  for (int task = 0; task < instance->taskCount(); ++task) {
    schedule[task].start = makespan - finishOf(*instance, task, schedule[task]);
  }
  return schedule;
}

std::optional<std::string> unsupportedFeature(const Instance& instance) {
  if (instance.goal != Goal::Makespan) return "the resource_cost objective";
  Cost modes = 0;
  Cost changes = 0;
  for (const Resource& resource : instance.resources) changes += std::ssize(resource.capacity) - 1;
  for (const Task& task : instance.tasks) {
    modes += std::ssize(task.modes);
    for (const Mode& mode : task.modes) {
      if (mode.calendar != kNoCalendar) return "calendars";
      if (instance.horizon > kLongestRisingHorizon && rises(mode)) {
        return "a demand that rises as its task runs, with a horizon of more than " +
               std::to_string(kLongestRisingHorizon) + " periods";
      }
      if (!mode.flat()) changes += std::ssize(mode.uses);
    }
  }
  for (const Arc& arc : instance.arcs) {
    if (!arc.plain()) return "lags, maximum lags or links other than finish-to-start";
  }
  if (instance.taskCount() > kMostTasks) {
    return "more than " + std::to_string(kMostTasks) + " tasks";
  }
  if (modes > kMostModes) return "more than " + std::to_string(kMostModes) + " modes";
  if ((changes + 1) * modes > kMostAmounts / std::max(1, instance.resourceCount())) {
    return "so many modes, resources and changes in demand or capacity at once";
  }
  if (!topologicalOrder(instance).acyclic) return "cycles of links";
  return std::nullopt;
}

bool reversible(const Instance& instance) {
  const auto timeless = [&](const Task& task) {
    return task.release == 0 && task.deadline >= instance.horizon &&
           std::all_of(task.modes.begin(), task.modes.end(), std::mem_fn(&Mode::plain));
  };
  return std::all_of(instance.tasks.begin(), instance.tasks.end(), timeless) &&
         std::all_of(instance.resources.begin(), instance.resources.end(),
                     std::mem_fn(&Resource::steady));
}

std::optional<PackedInstance> packedInstanceOf(const Instance& instance, Direction direction) {
  const std::optional<std::vector<Window>> windows = timeWindows(instance, instance.horizon);
  if (!windows) return std::nullopt;
  const std::optional<ModeLists> modes = usefulModes(instance, *windows);
  if (!modes) return std::nullopt;
  return NetworkBuilder(instance, *windows, *modes).build(direction);
}

}  // namespace crewline::engine::branch_bound
