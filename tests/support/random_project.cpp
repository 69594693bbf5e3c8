#include "support/random_project.hpp"

#include <algorithm>
#include <map>

#include "instance/random.hpp"
#include "support/naive.hpp"

namespace crewline::test {
namespace {

void multiplyTimes(Project& project, int factor, engine::Random& random) {
  const auto loosely = [&](std::optional<Time>& time) {
    if (time) time = *time * factor + random.below(factor);
  };
  loosely(project.horizon);
  for (Calendar& calendar : project.calendars) {
    if (calendar.period) *calendar.period *= factor;
    for (auto* spans : {&calendar.shifts, &calendar.closed, &calendar.opened}) {
      for (Span& span : *spans) span = {span.begin * factor, span.end * factor};
    }
  }
  for (Resource& resource : project.resources) {
    for (Step& step : resource.capacity) step.from *= factor;
  }
  for (Task& task : project.tasks) {
    task.release *= factor;
    loosely(task.deadline);
    for (Mode& mode : task.modes) {
      for (Step& step : mode.duration) step = {step.from * factor, step.value * factor};
      for (auto& [id, profile] : mode.demands) {
        if (profile.size() == 1) continue;
        std::vector<Amount> longer;
        for (const Amount amount : profile) longer.insert(longer.end(), factor, amount);
        profile = longer;
      }
    }
  }
  for (Link& link : project.links) {
    link.lag *= factor;
    if (link.maxLag) *link.maxLag *= factor;
  }
}

class ProjectMaker {
 public:
  ProjectMaker(std::uint64_t seed, const Features& features)
      : random_(engine::Random(seed).next()), features_(features) {
    project_.name = "seed " + std::to_string(seed);
    if (features.resourceCost) project_.objective = Objective::ResourceCost;
  }

  Project make() && {
    const int resources = random_.between(1, features_.resources);
    if (features_.calendars || features_.irregularCalendars || features_.lagCalendars) {
      addCalendars(features_.turnaround ? resources : random_.between(1, 2));
    } else if (features_.workingWeek) {
      addCalendars(1);
    }
    for (int resource = 0; resource < resources; ++resource) addResource(resource);
    const int tasks = random_.chance(0.05)
                          ? random_.between(1, features_.tasks)
                          : random_.between(std::max(1, features_.tasks - 2), features_.tasks);
    for (int task = 0; task < tasks; ++task) addTask(task);
    addForwardLinks();
    if (features_.workingWeek) addGates();
    for (const Task& task : project_.tasks) placeReference(task);
    if (features_.budgets) addBudgets();
    addTimeLimits();
    addBackwardRules();
    random_.shuffle(project_.tasks);
    multiplyTimes(project_, features_.timeFactor, random_);
    return std::move(project_);
  }

 private:
  bool sometimes(bool feature, double probability) {
    return feature && random_.chance(probability);
  }
  /// How far a limit lies beyond the reference schedule; now and then it cuts into it.
  Time slack() { return random_.chance(0.1) ? -1 : random_.between(0, 3); }
  [[nodiscard]] bool hasWorkCalendars() const {
    return features_.calendars || features_.irregularCalendars;
  }
  std::string anyCalendar() {
    return project_.calendars[random_.below(std::ssize(project_.calendars))].id;
  }
  Span anySpan() {
    const Time begin = random_.between(0, 14);
    return {begin, begin + random_.between(1, 3)};
  }

  void addCalendars(int count) {
    const int period = random_.between(5, 8);
    for (int index = 0; index < count; ++index) {
      Calendar calendar{.id = "c" + std::to_string(index), .period = period};
      const Time begin = random_.between(0, 2);
      const Time end = std::min<Time>(period, begin + random_.between(3, period - 1));
      calendar.shifts = {{begin, end}};
      if (random_.chance(0.3)) calendar.shifts.push_back({period - 1, period});
      if (random_.chance(0.15)) {
        calendar.period = 2 * period;
        calendar.shifts.push_back({period + random_.between(0, 1), 2 * period - 1});
      }
      if (sometimes(features_.irregularCalendars, 0.3)) {
        calendar.period.reset();
        for (Time time = period; time < 28; time = calendar.shifts.back().end) {
          time += random_.between(0, 3);
          calendar.shifts.push_back({time, time + random_.between(2, 8)});
        }
      }
      while (sometimes(features_.irregularCalendars, 0.4)) calendar.closed.push_back(anySpan());
      while (sometimes(features_.irregularCalendars, 0.4)) calendar.opened.push_back(anySpan());
      project_.calendars.push_back(std::move(calendar));
    }
  }

  void addResource(int index) {
    Resource resource{.id = "r" + std::to_string(index),
                      .capacity = constant(random_.between(3, 5)),
                      .cost = sometimes(features_.zeroAmounts, 0.25) ? 0 : random_.between(1, 5)};
    if (sometimes(features_.capacitySteps, 0.7)) {
      resource.capacity = constant(random_.between(1, 5));
      for (int left = random_.between(1, 3); left > 0; --left) {
        const int least = left > 1 || sometimes(features_.zeroAmounts, 0.3) ? 0 : 3;
        resource.capacity.push_back(
            {resource.capacity.back().from + random_.between(1, 5), random_.between(least, 5)});
      }
    } else if (sometimes(features_.resourceCost, 0.6) || sometimes(features_.zeroAmounts, 0.15)) {
      resource.capacity.clear();
    } else if (sometimes(features_.zeroAmounts, 0.05)) {
      resource.capacity = constant(0);
    }
    if (hasWorkCalendars() && features_.turnaround) {
      resource.calendar = project_.calendars[index].id;
    } else if (sometimes(hasWorkCalendars(), 0.6)) {
      resource.calendar = anyCalendar();
    }
    project_.resources.push_back(std::move(resource));
  }

  Time anyDuration(const Task& task) {
    if (sometimes(features_.zeroDurations, 0.15)) return 0;
    return random_.between(1, hasWorkCalendars() && !task.pausable ? 3 : 4);
  }

  Mode anyMode(const Task& task) {
    Mode mode{.duration = constant(anyDuration(task))};
    while (mode.duration.size() < 3 && sometimes(features_.varyingDurations, 0.45)) {
      const Step last = mode.duration.back();
      const Time duration = anyDuration(task);
      // Falling by 1 would let a later start overtake when the earlier one has to pause.
      const Time least = last.value - (task.pausable ? 0 : 1);
      mode.duration.push_back({last.from + random_.between(1, 5),
                               features_.overtaking ? duration : std::max(duration, least)});
    }
    const int only = random_.below(std::ssize(project_.resources));
    for (int index = 0; index < std::ssize(project_.resources); ++index) {
      if (features_.turnaround ? index != only : random_.chance(0.2)) continue;
      const bool none = sometimes(features_.zeroAmounts && !features_.turnaround, 0.1);
      std::vector<Amount> profile{none ? 0 : random_.between(1, 3)};
      if (sometimes(features_.profiles, 0.5)) {
        profile.resize(random_.between(2, 4));
        for (Amount& amount : profile) amount = random_.between(0, 3);
      }
      mode.demands[project_.resources[index].id] = profile;
    }
    return mode;
  }

  void addTask(int index) {
    Task task{.id = "t" + std::to_string(index), .pausable = sometimes(features_.pausable, 0.5)};
    if (sometimes(features_.releases, 0.35)) task.release = random_.between(1, 6);
    if (sometimes(hasWorkCalendars() && !features_.turnaround, 0.25)) task.calendar = anyCalendar();
    if (features_.workingWeek) {
      task.pausable = true;
      task.calendar = anyCalendar();
    }
    const int modes = features_.modes && !features_.turnaround ? random_.between(1, 3) : 1;
    for (int mode = 0; mode < modes; ++mode) task.modes.push_back(anyMode(task));
    project_.tasks.push_back(std::move(task));
  }

  Link anyLink(int from, int to) {
    Link link{.from = project_.tasks[from].id, .to = project_.tasks[to].id};
    if (sometimes(features_.linkTypes, 0.7)) link.type = static_cast<LinkType>(random_.below(4));
    if (sometimes(features_.lagCalendars, 0.5)) link.lagCalendar = anyCalendar();
    return link;
  }

  void addForwardLinks() {
    const double density = 0.1 + 0.3 * random_.fraction();
    const auto middle = static_cast<int>(project_.tasks.size()) / 2;
    for (int to = 0; to < std::ssize(project_.tasks); ++to) {
      for (int from = 0; from < to; ++from) {
        if (features_.phases && (from == middle || to == middle) && random_.chance(0.95)) {
          project_.links.push_back({project_.tasks[from].id, project_.tasks[to].id});
        }
        if (!random_.chance(density)) continue;
        Link link = anyLink(from, to);
        if (sometimes(features_.lags, 0.5)) link.lag = random_.between(1, 3);
        if (sometimes(features_.negativeLags, 0.3)) link.lag = -random_.between(1, 3);
        if (link.lag != 0 && sometimes(features_.workingWeek, 0.95))
          link.lagCalendar = anyCalendar();
        project_.links.push_back(std::move(link));
      }
    }
  }

  /// Turns some tasks into a period of work that ends when the first calendar can begin.
  void addGates() {
    Calendar early = project_.calendars[0];
    early.id = "early";
    for (auto* spans : {&early.shifts, &early.closed, &early.opened}) {
      for (Span& span : *spans) span = {std::max<Time>(0, span.begin - 1), span.end - 1};
    }
    if (early.period && project_.calendars[0].shifts[0].begin == 0) {
      early.shifts.push_back({*early.period - 1, *early.period});
    }
    for (Task& task : project_.tasks) {
      if (!random_.chance(0.08)) continue;
      task = {
          .id = task.id, .modes = {{constant(1)}}, .release = task.release, .calendar = early.id};
      for (Link& link : project_.links) {
        if (link.from == task.id) link.type = LinkType::FinishStart;
        if (link.to == task.id)
          link.type = random_.chance(0.7) ? LinkType::FinishFinish : LinkType::StartFinish;
      }
    }
    project_.calendars.push_back(std::move(early));
  }

  [[nodiscard]] const naive::Run& referenceOf(const std::string& id) const {
    return reference_[naive::taskIndex(project_, id)];
  }

  bool fitsReference(const Task& task, const naive::Run& run) {
    for (const Link& link : project_.links) {
      if (link.to == task.id &&
          !naive::keepsLink(project_, link, naive::first(link, referenceOf(link.from)),
                            naive::second(link, run))) {
        return false;
      }
    }
    return std::none_of(run.usage.begin(), run.usage.end(), [&](const naive::Usage& use) {
      return naive::exceedsCapacity(project_.resources[use.resource], use.period,
                                    load_[{use.resource, use.period}] + use.amount);
    });
  }

  /// Puts the task as early as it goes. One that fits nowhere makes the project infeasible at
  /// worst.
  void placeReference(const Task& task) {
    constexpr Time kEnd = 40;
    const int mode = random_.below(std::ssize(task.modes));
    for (Time start = task.release; start < kEnd; ++start) {
      const std::optional<naive::Run> run = naive::runOf(project_, task, mode, start, kEnd);
      if (!run || !fitsReference(task, *run)) continue;
      for (const naive::Usage use : run->usage) load_[{use.resource, use.period}] += use.amount;
      reference_.push_back(*run);
      return;
    }
    reference_.push_back({.mode = mode, .start = task.release, .finish = task.release + 4});
  }

  void addBudgets() {
    for (int left = random_.between(1, 2); left > 0; --left) {
      const std::string id = "b" + std::to_string(left);
      Amount spent = 0;
      for (Task& task : project_.tasks) {
        for (Mode& mode : task.modes) mode.demands[id] = {random_.between(0, 4)};
        spent += task.modes[referenceOf(task.id).mode].demands[id][0];
      }
      Resource budget{.id = id, .type = ResourceType::Nonrenewable};
      if (!sometimes(features_.zeroAmounts, 0.15)) {
        budget.capacity = constant(std::max<Amount>(0, spent + slack()));
      }
      const int position = random_.below(std::ssize(project_.resources) + 1);
      project_.resources.insert(project_.resources.begin() + position, std::move(budget));
    }
  }

  void addTimeLimits() {
    Time makespan = 0;
    for (Task& task : project_.tasks) {
      const Time finish = referenceOf(task.id).finish;
      makespan = std::max(makespan, finish);
      if (sometimes(features_.deadlines, 0.3)) task.deadline = finish + slack();
    }
    if (features_.resourceCost || !features_.noHorizon) {
      project_.horizon = std::max<Time>(0, makespan + slack() + random_.below(3));
    }
  }

  [[nodiscard]] Time referenceDistance(const Link& link) const {
    return naive::lagClock(project_, link, naive::second(link, referenceOf(link.to))) -
           naive::lagClock(project_, link, naive::first(link, referenceOf(link.from)));
  }

  void addBackwardRules() {
    while (sometimes(features_.cycles, 0.55)) {
      const int from = random_.below(std::ssize(project_.tasks));
      Link link = anyLink(from, random_.between(0, from));
      const Time lag = referenceDistance(link) - slack();
      if (lag < 0 ? features_.negativeLags : features_.lags) link.lag = lag;
      if (link.lag <= lag + 1 || random_.chance(0.1)) project_.links.push_back(std::move(link));
    }
    for (Link& link : project_.links) {
      if (sometimes(features_.maxLags, 0.4)) link.maxLag = referenceDistance(link) + slack();
    }
  }

  engine::Random random_;
  Features features_;
  Project project_;
  std::vector<naive::Run> reference_;  // By task, before they are shuffled.
  std::map<std::pair<int, Time>, Amount> load_;
};

}  // namespace

Features Features::mixed(std::uint64_t seed) {
  engine::Random random(~seed);
  // Sparse mixtures reach the engines' fast paths and the engines that refuse some features.
  const double density = 0.1 + 0.7 * random.fraction();
  Features features;
  for (bool* feature : {&features.noHorizon,
                        &features.modes,
                        &features.budgets,
                        &features.calendars,
                        &features.irregularCalendars,
                        &features.pausable,
                        &features.profiles,
                        &features.capacitySteps,
                        &features.varyingDurations,
                        &features.overtaking,
                        &features.linkTypes,
                        &features.lags,
                        &features.negativeLags,
                        &features.maxLags,
                        &features.lagCalendars,
                        &features.cycles,
                        &features.releases,
                        &features.deadlines,
                        &features.zeroDurations,
                        &features.zeroAmounts}) {
    *feature = random.chance(density);
  }
  features.resourceCost = random.chance(0.4);
  features.turnaround = random.chance(features.resourceCost ? 0.4 : 0.05);
  features.resources = random.between(2, 3);
  if (random.chance(0.1)) {
    features.timeFactor = random.between(2, 3);
    features.tasks = 4;
  }
  features.workingWeek = random.chance(0.2) && !features.turnaround;
  features.phases = random.chance(0.1);
  return features;
}

Project randomProject(std::uint64_t seed, const Features& features) {
  return ProjectMaker(seed, features).make();
}

void addWishes(Project& project, std::uint64_t seed, bool earliness) {
  engine::Random random(seed * 7 + 3);
  const auto reach = static_cast<int>(std::min<Time>(project.horizon.value_or(16), 40));
  const double density = random.fraction();
  for (Task& task : project.tasks) {
    if (random.chance(density)) {
      task.due = random.between(-1, reach);
      task.lateCost = random.between(0, 4);
      if (earliness) task.earlyCost = random.between(0, 3);
    }
    task.priority = random.chance(0.5) ? random.between(-1, 1) : 0;
    task.asLateAsPossible = random.chance(0.08);
    if (task.modes.size() > 1 || task.modes[0].duration.size() > 1 || random.chance(0.15)) continue;
    const Time start = random.between(-1, reach);
    task.stored = Span{start, start + task.modes[0].duration[0].value};
  }
}

void multiplyAmounts(Project& project, Amount factor) {
  for (Resource& resource : project.resources) {
    for (Step& step : resource.capacity) step.value *= factor;
  }
  for (Task& task : project.tasks) {
    for (Mode& mode : task.modes) {
      for (auto& [id, profile] : mode.demands) {
        for (Amount& amount : profile) amount *= factor;
      }
    }
  }
}

}  // namespace crewline::test
