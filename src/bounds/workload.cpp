#include "bounds/workload.hpp"

#include <algorithm>
#include <utility>

#include "instance/amounts.hpp"
#include "instance/timing.hpp"

namespace crewline::engine {
namespace {

/// Weights times periods, summed over many tasks, pass 64 bits.
__extension__ using Energy = __int128;

/// A piece of work within its window on the clock.
struct Placed {
  Time begin = 0;
  Time end = 0;
  Cost rate = 0;
  Cost work = 0;
};

/// From `time` on, the work due less the supply is higher by `jump` and rises faster by `slope`.
struct Bend {
  Time time = 0;
  Cost slope = 0;
  Cost jump = 0;
};

struct Excess {
  Energy amount = 0;
  Time end = 0;
  Time begin = 0;

  [[nodiscard]] Cost perPeriod() const {
    const Cost length = std::max<Cost>(1, Cost{end} - begin);
    return static_cast<Cost>(std::min<Energy>((amount + length - 1) / length, kNever));
  }
};

/// Stretches of time on a clock, or on its mirror image.
struct Side {
  std::vector<Placed> pieces;
  std::vector<Bend> supply;

  /// Of the stretches from `begin` that hold any work, the one with the least to spare.
  [[nodiscard]] Excess tightestFrom(Time begin) const {
    std::vector<Bend> bends;
    bends.reserve(supply.size() + 2 * pieces.size());
    for (const Bend& bend : supply) bends.push_back({std::max(begin, bend.time), bend.slope});
    Time firstEnd = kNever;
    for (const Placed& piece : pieces) {
      const Cost left = piece.work - piece.rate * std::max<Cost>(0, Cost{begin} - piece.begin);
      if (left <= 0) continue;
      const auto periods = static_cast<Time>(left / piece.rate);
      bends.push_back({piece.end - periods, piece.rate, left % piece.rate});
      bends.push_back({piece.end, -piece.rate});
      firstEnd = std::min(firstEnd, piece.end);
    }
    std::ranges::sort(bends, {}, &Bend::time);
    Excess most{-(Energy{1} << 120), begin};
    Energy excess = 0;
    Cost slope = 0;
    Time time = begin;
    for (const Bend& bend : bends) {
      excess += Energy{slope} * (Cost{bend.time} - time) + bend.jump;
      slope += bend.slope;
      time = bend.time;
      if (excess > most.amount && (excess > 0 || time >= firstEnd)) most = {excess, time, begin};
    }
    return most;
  }
};

/// The users of one resource that are on one calendar.
struct Users {
  int calendar = kNoCalendar;
  std::vector<Workload::Job> jobs;
  std::map<Amount, Cost> periods;  // By amount, how long it is needed.
  double work = 0;
};

/// By resource and calendar. A resource whose capacity never falls, and whose peak has room for all
/// its users at once, gets none.
std::vector<std::map<int, Users>> usersOf(const Instance& instance,
                                          const std::vector<Amount>& peaks) {
  std::vector<Cost> together(instance.resourceCount());
  const auto forEachJob = [&](auto visit) {
    for (int task = 0; task < instance.taskCount(); ++task) {
      const std::vector<Mode>& modes = instance.tasks[task].modes;
      int previous = -1;
      for (const Use& use : modes[0].uses) {
        const bool first = std::exchange(previous, use.resource) != use.resource;
        if (first || modes.size() == 1) visit(task, use, modes.size() == 1);
      }
    }
  };
  forEachJob([&](int task, const Use& use, bool alone) {
    Amount most = use.amount;
    for (const Mode& mode : instance.tasks[task].modes) {
      if (!alone) most = std::max(most, mode.peak(use.resource));
    }
    together[use.resource] += most;
  });
  std::vector<std::map<int, Users>> users(instance.resourceCount());
  forEachJob([&](int task, const Use& use, bool alone) {
    const Resource& resource = instance.resources[use.resource];
    if (resource.steady() && together[use.resource] <= peaks[use.resource]) return;
    const int common = instance.tasks[task].commonCalendar();
    const int calendar = common == kNoCalendar ? resource.calendar : common;
    Users& group = users[use.resource][calendar];
    group.calendar = calendar;
    group.jobs.push_back({task, alone ? &use : nullptr});
    group.periods[use.amount] += use.end - use.begin;
    group.work += static_cast<double>(use.amount) * (use.end - use.begin);
  });
  return users;
}

/// Each of the busiest calendars alone, each with all that are open less, and all together.
std::vector<std::vector<const Users*>> setsOf(const Instance& instance,
                                              const std::map<int, Users>& byCalendar) {
  constexpr std::size_t kMostCalendars = 8;
  std::vector<const Users*> all;
  all.reserve(byCalendar.size());
  for (const auto& [calendar, group] : byCalendar) all.push_back(&group);
  std::vector<const Users*> busiest = all;
  std::ranges::stable_sort(busiest, std::greater(), &Users::work);
  busiest.resize(std::min(busiest.size(), kMostCalendars));
  std::ranges::stable_sort(busiest, {}, [&](const Users* group) {
    return openPeriods(instance, group->calendar, 0, instance.horizon);
  });
  std::vector<std::vector<const Users*>> sets;
  for (auto last = busiest.begin(); last != busiest.end(); ++last) {
    sets.push_back({*last});
    if (last != busiest.begin()) sets.emplace_back(busiest.begin(), last + 1);
  }
  if (all.size() > busiest.size()) sets.push_back(all);
  return sets;
}

/// The users on several calendars, and the time that any of those is open.
struct Pool {
  Users users;
  SharedTime clock;
};

Pool poolOf(const Instance& instance, const std::vector<const Users*>& set, Unions& unions) {
  std::vector<int> calendars;
  Users all;
  for (const Users* group : set) {
    calendars.push_back(group->calendar);
    all.jobs.insert(all.jobs.end(), group->jobs.begin(), group->jobs.end());
    for (const auto& [amount, periods] : group->periods) all.periods[amount] += periods;
  }
  std::ranges::sort(calendars);
  return {std::move(all), unions.of(instance, calendars)};
}

Amount peakFor(const Instance& instance, int resource, const Pool& pool,
               const std::vector<Window>& windows, Amount unit, Cost peak) {
  constexpr int kMostRaises = 12;
  const Amount most = instance.resources[resource].mostCapacity();
  const auto shortfall = [&](const PackingWeights& weights) {
    return Workload(instance, resource, pool.clock, pool.users.jobs, weights,
                    static_cast<Amount>(peak))
        .shortfall(windows);
  };
  for (int raises = 0; raises < kMostRaises && peak <= most; ++raises) {
    const Cost lack = shortfall({});
    if (lack == 0) break;
    peak += (lack + unit - 1) / unit * unit;
  }
  // Weights hold for one capacity, so they refute one at a time.
  for (int raises = 0; raises < kMostRaises && peak <= most; ++raises, peak += unit) {
    const auto weights = PackingWeights::bestFor(pool.users.periods, static_cast<Amount>(peak));
    if (!weights || shortfall(*weights) == 0) break;
  }
  return static_cast<Amount>(std::min<Cost>(peak, most + 1));
}

}  // namespace

Workload::Workload(const Instance& instance, int resource, SharedTime clock,
                   const std::vector<Job>& jobs, const PackingWeights& weights, Amount peak)
    : instance_(&instance), resource_(resource), clock_(std::move(clock)) {
  const Amount most = instance.resources[resource].mostCapacity();
  double total = 0;
  for (const Job job : jobs) {
    Piece piece{job, 0, kNoCost};
    const auto weigh = [&](std::span<const Use> uses) {
      Cost work = 0;
      for (const Use& use : uses) {
        if (use.amount > most) return;
        piece.rate = std::max(piece.rate, weights.ofAmount(use.amount));
        work += weights.ofAmount(use.amount) * (use.end - use.begin);
      }
      piece.work = std::min(piece.work, work);
    };
    if (job.use != nullptr) {
      weigh({job.use, 1});
    } else {
      for (const Mode& mode : instance.tasks[job.task].modes) weigh(usesOf(mode, resource));
    }
    if (piece.work == 0 || piece.work == kNoCost) continue;
    pieces_.push_back(piece);
    total += static_cast<double>(piece.work);
  }
  for (const CapacityStep step : onClock(clock_.get(), instance.resources[resource].capacity)) {
    supply_.emplace_back(step.from, weights.ofCapacity(std::min(step.amount, peak)));
  }
  const double periods = total / std::max(1.0, static_cast<double>(weights.ofCapacity(peak)));
  busyUntil_ = finishAt(clock_.get(), static_cast<Time>(std::min<double>(periods, kNever)));
}

Cost Workload::mostSupply() const {
  return std::ranges::max(supply_, {}, &std::pair<Time, Cost>::second).second;
}

// The best end for a beginning, then the best beginning for that end, and so on from both sides.
Cost Workload::shortfall(const std::vector<Window>& windows) const {
  Side forwards;
  Side backwards;
  Time first = kNever;
  Time last = 0;
  for (const auto& [job, rate, work] : pieces_) {
    const Window& window = windows[job.task];
    Interval span{window.earliestStart, window.latestFinish};
    const Mode& mode = instance_->tasks[job.task].modes[0];
    if (job.use != nullptr && job.use->end - job.use->begin < mode.duration) {
      span = {afterWork(*instance_, mode, window.earliestStart, job.use->begin),
              afterWork(*instance_, mode, window.latestStart, job.use->end)};
    }
    span = {readingAt(clock_.get(), span.begin), readingAt(clock_.get(), span.end)};
    if (work > rate * (span.end - span.begin)) return kNever;
    forwards.pieces.push_back({span.begin, span.end, rate, work});
    backwards.pieces.push_back({-span.end, -span.begin, rate, work});
    first = std::min(first, span.begin);
    last = std::max(last, span.end);
  }
  if (pieces_.empty()) return 0;
  Cost before = 0;
  const auto begun = [&](Time time) {
    return std::ranges::upper_bound(supply_, time, {}, &std::pair<Time, Cost>::first);
  };
  for (const auto& [from, amount] : std::span(begun(first) - 1, begun(last))) {
    forwards.supply.push_back({from, before - amount});
    backwards.supply.push_back({-from, amount - before});
    before = amount;
  }
  backwards.supply.push_back({-kNever, -before});

  for (const bool mirrored : {false, true}) {
    const Side& near = mirrored ? backwards : forwards;
    const Side& far = mirrored ? forwards : backwards;
    const Time outermost = mirrored ? -last : first;
    const Excess one = near.tightestFrom(outermost);
    if (one.amount > 0) return one.perPeriod();
    const Excess two = far.tightestFrom(-one.end);
    if (two.amount > 0) return two.perPeriod();
    if (-two.end == outermost) continue;
    const Excess three = near.tightestFrom(-two.end);
    if (three.amount > 0) return three.perPeriod();
  }
  return 0;
}

std::vector<Workload> workloadsOf(const Instance& instance, Unions& unions) {
  std::vector<Workload> workloads;
  const std::vector<Amount> most = mostCapacities(instance);
  const std::vector<std::map<int, Users>> users = usersOf(instance, most);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    for (const std::vector<const Users*>& set : setsOf(instance, users[resource])) {
      const auto [all, clock] = poolOf(instance, set, unions);
      workloads.emplace_back(instance, resource, clock, all.jobs, PackingWeights(), most[resource]);
      if (const auto weights = PackingWeights::bestFor(all.periods, most[resource])) {
        workloads.emplace_back(instance, resource, clock, all.jobs, *weights, most[resource]);
      }
    }
  }
  std::ranges::stable_sort(workloads, std::greater(), &Workload::busyUntil);
  return workloads;
}

void raisePeaksToWork(const Instance& instance, const std::vector<Window>& windows,
                      std::vector<Amount>& peaks) {
  Unions unions;
  const std::vector<Amount> units = amountUnits(instance);
  const std::vector<std::map<int, Users>> users = usersOf(instance, peaks);
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    for (const std::vector<const Users*>& set : setsOf(instance, users[resource])) {
      peaks[resource] = peakFor(instance, resource, poolOf(instance, set, unions), windows,
                                units[resource], peaks[resource]);
    }
  }
}

}  // namespace crewline::engine
