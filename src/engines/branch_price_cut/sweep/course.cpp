#include "engines/branch_price_cut/sweep/course.hpp"

#include <algorithm>
#include <numeric>

namespace crewline::engine::branch_price_cut {
namespace {

Course::Option courseOption(const ShiftModel& model, const Course& course, int way,
                            StartRange starts) {
  const Way& source = model.ways[way];
  Course::Option option{way, source.duration, source.demandFor(model.tradeOf[source.task])};
  option.nextStart.assign(course.never + 1, course.never);
  for (Time time = course.horizon; time >= 0; --time) {
    const Time start =
        course.direction == Direction::Forwards ? time : course.horizon - time - option.duration;
    const bool allowed =
        start >= starts.first && start <= starts.last && model.nextStart(way, start) == start;
    option.nextStart[time] = allowed ? static_cast<Tick>(time) : option.nextStart[time + 1];
  }
  return option;
}

Course::Job courseJob(const ShiftModel& model, const Domain& domain, const Course& course,
                      int task) {
  Course::Job job{.trade = model.tradeOf[task], .leastDemand = kNever};
  job.reach.assign(course.never + 1, {course.never, course.never});
  for (const int way : model.waysOf(task)) {
    if (domain.starts[way].empty()) continue;
    const Course::Option& option =
        job.options.emplace_back(courseOption(model, course, way, domain.starts[way]));
    job.leastDemand = std::min(job.leastDemand, option.demand);
    for (Time time = 0; option.nextStart[time] != course.never; ++time) {
      Course::Reach& reach = job.reach[time];
      reach.start = std::min(reach.start, option.nextStart[time]);
      reach.finish =
          std::min(reach.finish, static_cast<Tick>(option.nextStart[time] + option.duration));
      job.last = std::max(job.last, time);
    }
  }
  job.first = job.reach[0].start;
  return job;
}

/// The tasks that must be done just before this one, without those that others imply.
std::vector<int> directlyBefore(const ShiftModel& model, int task, Direction direction) {
  const bool forwards = direction == Direction::Forwards;
  const Task& source = model.instance.tasks[task];
  std::vector<int> linked;
  for (const int index : forwards ? source.arcsIn : source.arcsOut) {
    linked.push_back(forwards ? model.instance.arcs[index].from : model.instance.arcs[index].to);
  }
  std::ranges::sort(linked);
  linked.erase(std::unique(linked.begin(), linked.end()), linked.end());
  std::vector<int> direct;
  for (const int other : linked) {
    const auto implies = [&](int between) {
      return (forwards ? model.gap(other, between) : model.gap(between, other)) >= 0;
    };
    if (std::ranges::none_of(linked, implies)) direct.push_back(other);
  }
  return direct;
}

}  // namespace

bool Course::suits(const ShiftModel& model, const Crews& crews) {
  constexpr Time kLongestHorizon = 30'000;
  constexpr Cost kLargestState = 1024;
  const auto simple = [&](const Arc& arc) { return arc.plain() && model.leadsForward(arc); };
  return model.turnaround && model.horizon <= kLongestHorizon &&
         std::accumulate(crews.begin(), crews.end(), Cost{model.taskCount()}) <= kLargestState &&
         std::ranges::all_of(model.instance.arcs, simple);
}

Course::Course(const ShiftModel& model, const Domain& domain, Direction way)
    : direction(way),
      horizon(model.horizon),
      never(static_cast<Tick>(model.horizon + 1)),
      crews(domain.most),
      nextWork(model.trades.size(), std::vector<Tick>(never + 1, never)) {
  std::vector<int> order = model.order;
  if (direction == Direction::Backwards) std::ranges::reverse(order);
  std::vector<int> jobOf(order.size());
  jobs.reserve(order.size());
  for (const int task : order) {
    jobOf[task] = static_cast<int>(jobs.size());
    Job& job = jobs.emplace_back(courseJob(model, domain, *this, task));
    job.firstLink = static_cast<int>(tails.size());
    for (const int before : directlyBefore(model, task, direction)) {
      jobs[jobOf[before]].linksOut.push_back(static_cast<int>(tails.size()));
      tails.push_back(jobOf[before]);
      heads.push_back(jobOf[task]);
    }
    job.endLink = static_cast<int>(tails.size());
    if (job.trade == kNoTrade) continue;
    for (Time time = 0; time <= horizon; ++time) {
      nextWork[job.trade][time] = std::min(nextWork[job.trade][time], job.reach[time].start);
    }
  }
}

}  // namespace crewline::engine::branch_price_cut
