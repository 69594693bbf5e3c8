#include "instance/clocks.hpp"

#include <optional>
#include <utility>

namespace crewline::engine {
namespace {

std::shared_ptr<const ResourceClock> clockFor(const Instance& instance,
                                              const std::vector<int>& calendars) {
  ResourceClock clock{unionOf(instance, calendars)};
  if (!clock.open) return nullptr;
  for (const int calendar : calendars) {
    if (instance.calendars[calendar] == clock.open) continue;
    std::optional<WorkingTime> own = instance.calendars[calendar]->onClock(*clock.open);
    if (!own) return nullptr;
    if (!own->alwaysOpen())
      clock.pausing[calendar] = std::make_shared<WorkingTime>(*std::move(own));
  }
  return std::make_shared<const ResourceClock>(std::move(clock));
}

}  // namespace

SharedTime unionOf(const Instance& instance, const std::vector<int>& calendars) {
  if (calendars.empty() || std::ranges::count(calendars, kNoCalendar) > 0) return nullptr;
  SharedTime open = instance.calendars[calendars.front()];
  for (std::size_t next = 1; next < calendars.size(); ++next) {
    std::optional<WorkingTime> both = open->united(*instance.calendars[calendars[next]]);
    if (!both || both->alwaysOpen()) return nullptr;
    open = std::make_shared<const WorkingTime>(*std::move(both));
  }
  return open;
}

void assignClocks(Instance& instance) {
  std::vector<std::vector<int>> calendars(instance.resourceCount());
  for (const Task& task : instance.tasks) {
    for (const Mode& mode : task.modes) {
      for (const Use& use : mode.uses) {
        std::vector<int>& known = calendars[use.resource];
        const auto place = std::ranges::lower_bound(known, mode.calendar);
        if (place == known.end() || *place != mode.calendar) known.insert(place, mode.calendar);
      }
    }
  }
  // A clock only saves time, so those that would cost much of it are done without.
  Cost shiftsLeft = 2'000'000;
  std::map<std::vector<int>, std::shared_ptr<const ResourceClock>> clocks;
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    const std::vector<int>& own = calendars[resource];
    const auto [entry, fresh] = clocks.try_emplace(own);
    if (fresh && !own.empty() && own.front() != kNoCalendar) {
      Cost longest = 0;
      for (const int calendar : own) {
        longest = std::max(longest, instance.calendars[calendar]->storedShifts());
      }
      const Cost shifts = longest * (std::ssize(own) - 1);
      if (shifts <= shiftsLeft) {
        shiftsLeft -= shifts;
        entry->second = clockFor(instance, own);
      }
    }
    instance.resources[resource].clock = entry->second;
  }
}

std::vector<CapacityStep> onClock(const WorkingTime* clock,
                                  const std::vector<CapacityStep>& steps) {
  std::vector<CapacityStep> mapped;
  for (const CapacityStep step : steps) {
    const Time from = readingAt(clock, step.from);
    if (!mapped.empty() && mapped.back().from == from) mapped.pop_back();
    if (mapped.empty() || mapped.back().amount != step.amount)
      mapped.push_back({from, step.amount});
  }
  return mapped;
}

}  // namespace crewline::engine
