#include "engines/branch_price/serial_schedules.hpp"

#include <utility>

#include "engines/heuristic/priority_rules.hpp"
#include "instance/amounts.hpp"

namespace crewline::engine::branch_price {

SerialSchedules::SerialSchedules(Search& search, Effort& effort)
    : search_(search),
      random_(search.setup().seed),
      precedence_(search.instance()),
      modes_(search.instance(), precedence_, mostCapacities(search.instance())) {
  if (modes_.viable()) builder_.emplace(modes_, effort, random_);
}

void SerialSchedules::offerPublished() {
  constexpr int kRandomSchedules = 5;
  if (!builder_) return;
  for (int count = 0; count < kRandomSchedules; ++count) {
    offer(randomList(), heuristic::Scheme::Serial);
  }
  // Always taking the task that can start soonest is what the parallel scheme does.
  if (search_.instance().taskCount() <= heuristic::kMostTasksInParallelScheme) {
    offer(precedence_.order(), heuristic::Scheme::Parallel);
  }
  offer(mostSuccessorsFirst(), heuristic::Scheme::Serial);
}

void SerialSchedules::offer(const std::vector<int>& list, heuristic::Scheme scheme) {
  if (!builder_ || search_.over()) return;
  if (builder_->build(list, scheme, {}).feasible()) search_.offer(builder_->schedule());
}

std::vector<int> SerialSchedules::randomList() {
  std::vector<int> list;
  std::vector<int> eligible;
  std::vector<std::size_t> placedBefore(precedence_.order().size());
  for (const int task : precedence_.order()) {
    if (precedence_.predecessors(task).empty()) eligible.push_back(task);
  }
  while (!eligible.empty()) {
    std::swap(eligible[random_.below(std::ssize(eligible))], eligible.back());
    list.push_back(eligible.back());
    eligible.pop_back();
    for (const int next : precedence_.successors(list.back())) {
      if (++placedBefore[next] == precedence_.predecessors(next).size()) eligible.push_back(next);
    }
  }
  return list;
}

std::vector<int> SerialSchedules::mostSuccessorsFirst() const {
  const int count = search_.instance().taskCount();
  std::vector<double> keys(count);
  std::vector<int> reachedFrom(count, -1);
  std::vector<int> reached;
  for (int task = 0; task < count && !search_.over(); ++task) {
    reached.assign(1, task);
    for (std::size_t index = 0; index < reached.size(); ++index) {
      for (const int next : precedence_.successors(reached[index])) {
        if (std::exchange(reachedFrom[next], task) != task) reached.push_back(next);
      }
    }
    keys[task] = -static_cast<double>(reached.size());
  }
  return heuristic::listByKeys(precedence_, std::move(keys));
}

void SerialSchedules::offerNear(const StartTable& table, const std::vector<Share>& solution) {
  if (!builder_) return;
  std::vector<double> meanStarts(table.sink());
  std::vector<double> heaviest(table.sink());
  Schedule choice(table.sink(), {-1, 0});
  for (const Share share : solution) {
    const Start& start = table[share.start];
    if (start.task == table.sink()) continue;
    meanStarts[start.task] += share.value * start.start;
    if (share.value <= heaviest[start.task]) continue;
    heaviest[start.task] = share.value;
    choice[start.task].mode = start.mode;
  }
  builder_->build(heuristic::listByKeys(precedence_, std::move(meanStarts)),
                  heuristic::Scheme::Serial, choice);
  if (builder_->justify().feasible()) search_.offer(builder_->schedule());
}

}  // namespace crewline::engine::branch_price
