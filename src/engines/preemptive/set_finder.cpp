#include "engines/preemptive/set_finder.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bounds/exclusions.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::preemptive {

SetFinder::SetFinder(const Instance& instance)
    : tasks_(instance.taskCount()),
      resources_(instance.resources.size()),
      capacities_(mostCapacities(instance)),
      demands_(tasks_ * resources_, kNever),
      apart_(instance.tasks.size() * tasks_),
      prices_(resources_, 1 / static_cast<double>(resources_)),
      left_(capacities_) {
  const Exclusions exclusions(instance);
  for (int task = 0; task < tasks_; ++task) {
    for (const Mode& mode : instance.tasks[task].modes) {
      for (int resource = 0; resource < instance.resourceCount(); ++resource) {
        Amount& least = demands_[task * resources_ + resource];
        least = std::min(least, heldThroughout(mode, resource));
      }
    }
    for (int other = 0; other < tasks_; ++other) {
      apart_[task * tasks_ + other] = task == other || exclusions.linked(task, other) ? 1 : 0;
    }
  }
  work_ = 2 * exclusions.work();
}

inline bool SetFinder::fits(int task) const {
  const Amount* const demands = demandsOf(task);
  Amount spare = 0;
  for (std::size_t at = 0; at < resources_; ++at) spare |= left_[at] - demands[at];
  return spare >= 0;
}

inline void SetFinder::hold(int task, Amount sign) {
  const Amount* const demands = demandsOf(task);
  for (std::size_t at = 0; at < resources_; ++at) left_[at] -= sign * demands[at];
}

double SetFinder::rank(const std::vector<double>& prices, std::vector<double>& loads) {
  const auto share = [this](const Item& item, std::size_t at) {
    return demandsOf(item.task)[at] / std::max<double>(1, capacities_[at]);
  };
  for (Item& item : items_) {
    item.size = 0;
    for (std::size_t at = 0; at < resources_; ++at) item.size += prices[at] * share(item, at);
  }
  std::ranges::sort(items_, {}, [](const Item& item) { return item.size / item.weight; });
  work_ += std::ssize(items_) * static_cast<Work>(6 + resources_ / 2);
  loads.assign(resources_, 0);
  double room = 1;
  double bound = 0;
  for (const Item& item : items_) {
    const double part = item.size <= room ? 1 : room / item.size;
    bound += part * item.weight;
    for (std::size_t at = 0; at < resources_; ++at) loads[at] += part * share(item, at);
    room -= item.size;
    if (room < 0) break;
  }
  return bound;
}

// Any prices give a true bound. Raising those of overloaded resources makes it tighter.
void SetFinder::choosePrices(int rounds) {
  std::vector<double> loads;
  std::vector<double> trial = prices_;
  double least = rank(trial, loads);
  for (int round = 1; round <= rounds; ++round) {
    for (std::size_t at = 0; at < resources_; ++at) {
      trial[at] = std::max(1e-3, trial[at] * std::pow(loads[at], 1 / std::sqrt(round)));
    }
    const double sum = std::accumulate(trial.begin(), trial.end(), 0.0);
    for (double& price : trial) price /= sum;
    if (const double bound = rank(trial, loads); bound < least) {
      least = bound;
      prices_ = trial;
    }
  }
  if (trial != prices_) rank(prices_, loads);
}

void SetFinder::extend(std::size_t first, double weight, double room) {
  if (weight > result_.weight) {
    result_.weight = weight;
    result_.set = set_;
  }
  const std::size_t end = items_.size();
  for (std::size_t next = first; next < end && work_ < stopAt_; ++next) {
    double bound = weight;
    double spare = room;
    std::size_t last = next;
    for (; last < end && items_[last].size <= spare; ++last) {
      bound += items_[last].weight;
      spare -= items_[last].size;
    }
    if (last < end) bound += items_[last].weight * spare / items_[last].size;
    if (bound <= result_.weight) return;

    const Item item = items_[next];
    const std::uint8_t* const apart = &apart_[static_cast<std::size_t>(item.task) * tasks_];
    hold(item.task, 1);
    for (std::size_t later = next + 1; later < end; ++later) {
      const Item other = items_[later];
      if (apart[other.task] == 0 && fits(other.task)) items_.push_back(other);
    }
    work_ += 3 + static_cast<Work>((end - next) * (resources_ + 4) / 16);
    set_.push_back(item.task);
    extend(end, weight + item.weight, room - item.size);
    set_.pop_back();
    items_.resize(end);
    hold(item.task, -1);
  }
}

SetFinder::Result SetFinder::find(std::span<const int> tasks, std::span<const double> weights,
                                  double floor, Work effort) {
  constexpr double kRoom = 1 + 1e-9;  // Rounding must not shut out a set that just fits.
  constexpr Work kMostRounds = 40;
  constexpr Work kEffortPerRound = 4000;
  items_.clear();
  for (const int task : tasks) {
    if (weights[task] > 0 && fits(task)) items_.push_back({task, weights[task]});
  }
  choosePrices(static_cast<int>(std::min(kMostRounds, effort / kEffortPerRound)));
  result_ = {.weight = floor};
  stopAt_ = work_ + effort;
  extend(0, 0, kRoom);
  result_.heaviest = work_ < stopAt_;
  return std::move(result_);
}

}  // namespace crewline::engine::preemptive
