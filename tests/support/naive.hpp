#pragma once

#include <optional>
#include <vector>

#include "crewline/result.hpp"

/// The rules of a project, applied period by period. It shares no code with the product.
namespace crewline::test::naive {

bool isOpen(const Calendar& calendar, Time period);
std::int64_t valueAt(const Steps& steps, Time time);

/// What a task takes of a resource in a period; a nonrenewable one's period is 0.
struct Usage {
  int resource = 0;
  Time period = 0;
  Amount amount = 0;  ///< As it counts against the limit.
  Amount whole = 0;
};

/// One way to place a task.
struct Run {
  int mode = 0;  ///< Counts from 0.
  Time start = 0;
  Time finish = 0;
  std::vector<Usage> usage;
};

/// Nothing if the working time forbids that start or the task would finish after `end`. It ignores
/// the release and the deadline.
std::optional<Run> runOf(const Project& project, const Task& task, int mode, Time start, Time end);

/// The link's end of a run: `first` for the task it leaves, `second` for the one it reaches.
Time first(const Link& link, const Run& run);
Time second(const Link& link, const Run& run);
/// The periods before `time` that count towards the link's lags.
Time lagClock(const Project& project, const Link& link, Time time);
bool keepsLink(const Project& project, const Link& link, Time first, Time second);

int taskIndex(const Project& project, const std::string& id);
bool exceedsCapacity(const Resource& resource, Time period, Amount load);

Amount latenessOf(const Task& task, Time finish);

/// The objective of a schedule that lists the tasks in order; nothing if it breaks a rule.
std::optional<Amount> objectiveOf(const Project& project, const std::vector<ScheduledTask>& tasks);

}  // namespace crewline::test::naive
