#include "instance/search.hpp"

#include <algorithm>
#include <utility>

#include "crewline/errors.hpp"

namespace crewline::engine {

Search::Search(const Instance& instance, Setup setup)
    : instance_(instance), setup_(std::move(setup)) {
  if (setup_.witness) witnessCost_ = objectiveOf(instance_, *setup_.witness);
}

bool Search::offer(const Schedule& schedule) {
  const Cost cost = objectiveOf(instance_, schedule);
  if (cost >= best() || !keepsLimits(instance_, schedule)) return false;
  if (!instance_.hammocks.empty() && !keepsCapacities(instance_, schedule)) return false;
  {
    const std::lock_guard lock(mutex_);
    if (cost >= best()) return false;
    if (cost < bound()) throw InternalError("a schedule beats a bound that was taken as proven");
    bestSchedule_ = schedule;
    best_ = cost;
  }
  changed();
  return true;
}

std::optional<Schedule> Search::bestSchedule() const {
  const std::lock_guard lock(mutex_);
  return bestSchedule_;
}

void Search::raiseBound(Cost proven) {
  if (proven <= bound()) return;
  {
    const std::lock_guard lock(mutex_);
    proven = std::min(proven, best());
    if (proven <= bound()) return;
    if (proven > witnessCost_) throw InternalError("a bound excludes the witness");
    bound_ = proven;
  }
  changed();
}

void Search::changed() {
  if (settled()) stop();
  if (setup_.onChange) setup_.onChange();
}

void Search::spend(Work work) {
  if (spent_.fetch_add(work, std::memory_order_relaxed) + work >= setup_.workLimit) stop();
  if (setup_.parent != nullptr) setup_.parent->spend(work);
}

double Search::progress() const {
  constexpr Work kLongestLimit = 1'000'000 * kWorkPerSecond;
  if (setup_.workLimit > kLongestLimit) return timePassed_.load(std::memory_order_relaxed);
  return std::min(1.0, static_cast<double>(spent()) / static_cast<double>(setup_.workLimit + 1));
}

void Search::addStat(const std::string& name, double amount) {
  const std::lock_guard lock(mutex_);
  stats_[name] += amount;
}

void Search::setStat(const std::string& name, double value) {
  const std::lock_guard lock(mutex_);
  stats_[name] = value;
}

std::map<std::string, double> Search::stats() const {
  const std::lock_guard lock(mutex_);
  return stats_;
}

}  // namespace crewline::engine
