#include "instance/clocks.hpp"

#include <optional>
#include <utility>

namespace crewline::engine {
namespace {

std::shared_ptr<const ResourceClock> clockFor(const Instance& instance,
                                              const std::vector<int>& calendars, Unions& unions) {
  ResourceClock clock{unions.of(instance, calendars)};
  if (!clock.open) return nullptr;
  for (const int calendar : calendars) {
    if (instance.calendars[calendar] == clock.open) continue;
    std::optional<WorkingTime> own = unions.onClock(*instance.calendars[calendar], *clock.open);
    if (!own) return nullptr;
    if (!own->alwaysOpen())
      clock.pausing[calendar] = std::make_shared<WorkingTime>(*std::move(own));
  }
  return std::make_shared<const ResourceClock>(std::move(clock));
}

}  // namespace

SharedTime Unions::of(const Instance& instance, const std::vector<int>& calendars) {
  if (calendars.empty() || std::ranges::count(calendars, kNoCalendar) > 0) return nullptr;
  const auto [entry, fresh] = known_.try_emplace(calendars);
  if (!fresh) return entry->second;
  SharedTime open = instance.calendars[calendars.front()];
  for (std::size_t next = 1; next < calendars.size(); ++next) {
    if (shiftsLeft_ < 0) return nullptr;
    std::optional<WorkingTime> both = open->united(*instance.calendars[calendars[next]]);
    if (!both) return nullptr;
    shiftsLeft_ -= open->storedShifts() + both->storedShifts();
    if (both->alwaysOpen()) return nullptr;
    open = std::make_shared<const WorkingTime>(*std::move(both));
  }
  return entry->second = open;
}

std::optional<WorkingTime> Unions::onClock(const WorkingTime& calendar, const WorkingTime& clock) {
  shiftsLeft_ -= clock.storedShifts();
  return shiftsLeft_ < 0 ? std::nullopt : calendar.onClock(clock);
}

void assignClocks(Instance& instance) {
  std::vector<std::vector<int>> calendars(instance.resourceCount());
  const auto note = [&calendars](const auto& user) {
    for (const Use& use : user.uses) {
      std::vector<int>& known = calendars[use.resource];
      const auto place = std::ranges::lower_bound(known, user.calendar);
      if (place == known.end() || *place != user.calendar) known.insert(place, user.calendar);
    }
  };
  for (const Task& task : instance.tasks) std::ranges::for_each(task.modes, note);
  std::ranges::for_each(instance.hammocks, note);
  Unions unions;
  std::map<std::vector<int>, std::shared_ptr<const ResourceClock>> clocks;
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    const std::vector<int>& own = calendars[resource];
    const auto [entry, fresh] = clocks.try_emplace(own);
    if (fresh) entry->second = clockFor(instance, own, unions);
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
