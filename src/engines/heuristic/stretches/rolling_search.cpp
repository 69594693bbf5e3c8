#include "engines/heuristic/stretches/rolling_search.hpp"

#include <algorithm>

#include "engines/heuristic/population.hpp"
#include "engines/heuristic/priority_rules.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::heuristic {

RollingSearch::RollingSearch(Search& search, const ModeTable& modes, const Leg& leg,
                             const Improver& improver, Effort& effort, Random& random)
    : search_(search),
      instance_(search.instance()),
      leg_(leg),
      improver_(improver),
      effort_(effort),
      random_(random),
      plan_{leg.before,
            std::vector<char>(leg.order.size()),
            {instance_, modes.capacities(), effort},
            leg.late},
      next_(leg.first) {
  plan_.occupancy.clear();
  for (const int task : std::span(leg.order).first(leg.first)) {
    plan_.settled[task] = 1;
    plan_.occupancy.take(instance_.tasks[task].modes[leg.before[task].mode],
                         leg.before[task].start);
  }
  if (leg.first > 0) front_ = leg.before[leg.order[leg.first - 1]].start;
}

bool RollingSearch::advance() {
  const auto lateStartAt = [this](int place) {
    return place < std::ssize(leg_.order) ? leg_.late[leg_.order[place]].start : leg_.makespan;
  };
  while (std::ssize(open_) < leg_.tasksPerStretch && next_ < leg_.last)
    open_.push_back(leg_.order[next_++]);
  const Time cut = lateStartAt(next_);
  // Gaps further back than the stretch is long are left alone, so that its cost stays the same.
  const Time length = std::max(0, cut - lateStartAt(next_ - static_cast<int>(open_.size())));
  const Stretch stretch(instance_, plan_, open_, std::max(leg_.from, front_ - length), cut);
  const Precedence precedence(stretch.instance());
  const std::optional<Schedule> best = solve(stretch.instance(), precedence);
  search_.addStat("stretches", 1);
  if (!best) {
    list_.insert(list_.end(), open_.begin(), open_.end());
    list_.insert(list_.end(), leg_.order.begin() + next_, leg_.order.begin() + leg_.last);
    return false;
  }

  std::vector<int> byStart = listByStart(precedence, *best);
  std::erase(byStart, std::ssize(open_));
  const std::size_t settled = list_.size() + (next_ == leg_.last ? open_.size() : open_.size() / 2);
  std::vector<int> left;
  for (const int own : byStart) {
    const int task = open_[own];
    const Placement placement = plan_.early[task] = stretch.widen((*best)[own]);
    if (list_.size() == settled) {
      left.push_back(task);
      continue;
    }
    list_.push_back(task);
    plan_.settled[task] = 1;
    plan_.occupancy.take(instance_.tasks[task].modes[placement.mode], placement.start);
    front_ = placement.start;
  }
  open_ = std::move(left);
  return !open_.empty();
}

std::optional<Schedule> RollingSearch::solve(const Instance& part, const Precedence& precedence) {
  constexpr Work kSetUpPerTask = 300;
  constexpr double kWorkPerTask = 0.1 * kWorkPerMillisecond;
  const ModeTable modes(part, precedence, mostCapacities(part));
  effort_.add(kSetUpPerTask * part.taskCount());
  if (!modes.viable()) return std::nullopt;

  // The tasks come in the order of the best schedule that is known for them.
  Schedule known(part.taskCount(), {0, part.taskCount()});
  for (int task = 0; task < std::ssize(open_); ++task)
    known[task] = {plan_.early[open_[task]].mode, task};
  Population population(modes, effort_, random_);
  population.adopt(known);
  const Fitness ideal{0, precedence.windows().back().earliestFinish};
  const auto allowance = static_cast<Work>(leg_.patience * kWorkPerTask * part.taskCount());
  const bool breeds = !improver_ || !population.bestFitness().feasible() || random_.chance(0.15);
  for (const Work end = effort_.done() + allowance;
       breeds && effort_.done() < end && ideal < population.bestFitness() && !effort_.over();) {
    population.step();
  }
  if (!population.bestFitness().feasible()) return std::nullopt;
  if (breeds) return population.bestSchedule();

  Search own(part, {.seed = random_.next(), .workLimit = allowance});
  own.offer(population.bestSchedule());
  own.raiseBound(ideal.makespan);
  const std::unique_ptr<Worker> worker = improver_(own);
  for (bool goesOn = true; goesOn && !own.over() && !effort_.over();) {
    const Work before = own.spent();
    goesOn = worker->run(kWorkPerMillisecond);
    effort_.add(own.spent() - before);
  }
  return own.bestSchedule();
}

}  // namespace crewline::engine::heuristic
