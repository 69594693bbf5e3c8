#include "analysis/work_units.hpp"

#include <algorithm>

#include "model/dates.hpp"

namespace crewline {

WorkUnits::WorkUnits(ProjectIndex& index) {
  const Project& project = index.project;
  if (!project.timeline) return;
  timeline_ = *project.timeline;
  std::int64_t lead = 0;  // Of the tasks that last whole days over the others.
  for (const Task& task : project.tasks) {
    const Mode& mode = task.modes.front();
    const Seconds work = mode.duration.front().value * timeline_.periodSeconds;
    if (task.hidden || work == 0) continue;
    lead += work % secondsInDay(index.workingTime(task, mode)) == 0 ? 1 : -1;
  }
  unit_ = lead > 0 || timeline_.periodSeconds >= kSecondsPerDay ? Unit::Days : Unit::Hours;
}

std::string_view WorkUnits::name() const {
  if (unit_ == Unit::Periods) return "periods";
  return unit_ == Unit::Days ? "days" : "hours";
}

std::string_view WorkUnits::symbol() const {
  return name().substr(0, unit_ == Unit::Periods ? 0 : 1);
}

double WorkUnits::of(Time periods, const WorkingTime& open) const {
  if (unit_ == Unit::Periods) return static_cast<double>(periods);
  return static_cast<double>(periods) * static_cast<double>(timeline_.periodSeconds) /
         static_cast<double>(unit_ == Unit::Days ? secondsInDay(open) : 3600);
}

std::int64_t WorkUnits::secondsInDay(const WorkingTime& open) const {
  constexpr int kDaysSampled = 56;
  if (open.alwaysOpen() || timeline_.periodSeconds >= kSecondsPerDay) return kSecondsPerDay;
  const auto [entry, isNew] = days_.try_emplace(&open, kSecondsPerDay);
  const Time first = open.shiftFrom(0).begin;
  if (!isNew || first == WorkingTime::kNever) return entry->second;
  const Seconds midnight =
      floorDivide(secondsAt(timeline_, first), kSecondsPerDay) * kSecondsPerDay;
  const auto startOf = [&](int day) {
    return periodAt(timeline_, midnight + day * kSecondsPerDay);
  };
  std::map<Time, int> lengths;
  for (int day = 1; day <= kDaysSampled; ++day) {
    if (const Time length = open.openIn(startOf(day), startOf(day + 1)); length > 0) {
      ++lengths[length];
    }
  }
  const auto usual = std::ranges::max_element(lengths, {}, [](auto one) { return one.second; });
  if (usual != lengths.end()) entry->second = usual->first * timeline_.periodSeconds;
  return entry->second;
}

}  // namespace crewline
