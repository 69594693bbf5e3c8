#include "formats/mspdi/link_rules.hpp"

#include <algorithm>

#include "formats/plan/resolve.hpp"

namespace crewline::formats::planner::mspdi {

void bridgeInactiveTasks(Plan& plan) {
  const auto inactive = [&plan](int index) {
    return plan.activities[index].kind == Activity::LeftOut;
  };
  const LinkOrder order(plan);
  for (int task = 0; task < std::ssize(plan.activities); ++task) {
    if (inactive(task)) continue;
    std::set<int> crossed;
    for (std::vector<int> open{task}; !open.empty();) {
      const int at = open.back();
      open.pop_back();
      for (const int into : order.linksInto[at]) {
        Dependency link = plan.dependencies[into];
        link.to = task;
        if (inactive(link.from)) {
          if (crossed.insert(link.from).second) open.push_back(link.from);
        } else if (at != task && link.from != task) {
          plan.dependencies.push_back(link);
        }
      }
    }
    if (plan.dependencies.size() > kMostLinks)
      throw InputError("the links across inactive tasks number over 5,000,000");
  }
}

void letSuccessorsPrecedeStart(Plan& plan) {
  const std::size_t count = plan.activities.size();
  std::vector<std::vector<int>> followers(count);
  std::vector<std::vector<int>> children(count);
  for (const Dependency& link : plan.dependencies) {
    if (arrivesAtStart(link.type)) followers[link.from].push_back(link.to);
  }
  std::vector<std::pair<Moment, int>> early;
  for (int index = 0; index < std::ssize(plan.activities); ++index) {
    const Activity& activity = plan.activities[index];
    if (activity.parent) children[*activity.parent].push_back(index);
    const Moment first = activity.actualFinish.value_or(activity.notBefore.value_or(plan.start));
    if (activity.scheduled() && first < plan.start) early.emplace_back(first, index);
  }
  std::ranges::sort(early);
  std::vector<bool> left(count);
  std::vector<bool> reached(count);
  for (const auto& [first, source] : early) {
    for (std::vector<int> open{source}; !open.empty();) {
      const int at = open.back();
      open.pop_back();
      std::vector<int> next = reached[at] ? children[at] : std::vector<int>{};
      for (std::optional<int> tail = at; tail && !left[*tail];
           tail = plan.activities[*tail].parent) {
        left[*tail] = true;
        next.insert(next.end(), followers[*tail].begin(), followers[*tail].end());
      }
      for (const int index : next) {
        Activity& follower = plan.activities[index];
        if (reached[index] || follower.started() || follower.fixed) continue;
        reached[index] = true;
        follower.notBefore = std::min(first, follower.notBefore.value_or(first));
        open.push_back(index);
      }
    }
  }
  for (const Activity& activity : plan.activities) {
    if (activity.scheduled() && !activity.actualFinish)
      plan.start = std::min(plan.start, activity.notBefore.value_or(plan.start));
  }
}

}  // namespace crewline::formats::planner::mspdi
