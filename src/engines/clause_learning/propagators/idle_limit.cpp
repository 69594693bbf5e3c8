#include "engines/clause_learning/propagators/idle_limit.hpp"

#include <algorithm>

namespace crewline::engine::clause_learning {

IdleLimit::IdleLimit(const Trail& trail, const std::vector<Job>& jobs, Cost supply, Time horizon)
    : supply_(supply), room_(supply * horizon) {
  double work = 0;
  double moment = 0;
  for (const Job& job : jobs) {
    sides_[0].jobs.push_back(job);
    sides_[1].jobs.push_back({-job.begin + (horizon - job.length), job.length, job.rate});
    room_ -= job.rate * job.length;
    const auto own = static_cast<double>(job.rate * job.length);
    work += own;
    moment += own *
              (static_cast<double>(trail.lower(job.begin)) + trail.upper(job.begin) + job.length) /
              2;
  }
  // The sides must not count the same idling, so they meet in the middle of the work.
  sides_[0].reach = std::clamp(static_cast<Time>(moment / work), 0, horizon);
  sides_[1].reach = horizon - sides_[0].reach;
}

std::vector<Propagator::Trigger> IdleLimit::triggers() const {
  std::vector<Trigger> triggers;
  for (const Side& side : sides_) {
    for (const Job& job : side.jobs) triggers.push_back({job.begin.var, 0});
  }
  return triggers;
}

void IdleLimit::measure(const Trail& trail, Side& side) {
  const Time last = side.reach;
  bends_.assign(1, {last, 0});
  for (const Job& job : side.jobs) {
    const Time begin = trail.lower(job.begin);
    if (begin < last) bends_.emplace_back(begin, job.rate);
    if (begin + job.length < last) bends_.emplace_back(begin + job.length, -job.rate);
  }
  std::ranges::sort(bends_);
  trail.work += std::ssize(side.jobs) / 2 + 3 * std::ssize(bends_);
  side.idle = side.until = 0;
  Cost idle = 0;
  Cost unused = supply_;
  Time time = 0;
  for (const auto& [next, rate] : bends_) {
    idle += unused * (next - time);
    unused -= rate;
    time = next;
    if (idle <= side.idle) continue;
    side.idle = idle;
    side.until = time;
  }
}

Cost IdleLimit::spare(const Trail& trail) {
  for (Side& side : sides_) measure(trail, side);
  return room_ - sides_[0].idle - sides_[1].idle;
}

bool IdleLimit::propagate(Trail& trail, std::span<const int> /*woken*/) {
  return spare(trail) >= 0 || trail.set(kFalse, reason(0));
}

// It only ever fails, and a failure is explained before anything else changes.
void IdleLimit::explain(const Trail& trail, Lit /*lit*/, Reason /*reason*/, int /*before*/,
                        std::vector<Lit>& because) {
  Cost surplus = sides_[0].idle + sides_[1].idle - room_ - 1;
  for (const Side& side : sides_) {
    for (const Job& job : side.jobs) {
      const Time begin = std::min(trail.lower(job.begin), side.until);
      const Time free = std::max(trail.rootLower(job.begin), side.until - job.length);
      if (begin <= free) continue;
      if (const Cost withheld = job.rate * (begin - free); withheld <= surplus) {
        surplus -= withheld;
      } else {
        because.push_back(job.begin >= begin);
      }
    }
  }
}

}  // namespace crewline::engine::clause_learning
