#include "engines/branch_price_cut/configuration.hpp"

#include <algorithm>
#include <map>

namespace crewline::engine::branch_price_cut {

std::vector<Shift> shiftsOf(const ShiftModel& model) {
  std::vector<Shift> shifts;
  for (int trade = 0; trade < model.tradeCount(); ++trade) {
    if (model.trades[trade].tasks.empty()) continue;
    const int calendar = model.instance.resources[trade].calendar;
    for (Time time = 0; time < model.horizon;) {
      const Interval shift = shiftFrom(model.instance, calendar, time);
      time = std::min(shift.end, model.horizon);
      if (shift.begin < time) shifts.push_back({trade, {shift.begin, time}});
    }
  }
  return shifts;
}

Amount peakOf(const ShiftModel& model, const Configuration& configuration) {
  std::vector<std::pair<Time, Amount>> changes;
  changes.reserve(2 * configuration.runs.size());
  for (const Run run : configuration.runs) {
    const Way& way = model.ways[run.way];
    changes.emplace_back(run.start, way.demand);
    changes.emplace_back(run.start + way.duration, -way.demand);
  }
  std::ranges::sort(changes);
  Amount load = 0;
  Amount peak = 0;
  for (const auto& [time, change] : changes) peak = std::max(peak, load += change);
  return peak;
}

std::vector<Configuration> configurationsOf(const ShiftModel& model,
                                            const std::vector<Shift>& shifts,
                                            const Schedule& schedule) {
  std::vector<Configuration> configurations;
  std::map<int, std::vector<Run>> runsByShift;
  for (int task = 0; task < model.taskCount(); ++task) {
    const Run run{model.wayOf(task, schedule[task]), schedule[task].start};
    if (model.ways[run.way].demand == 0) {
      configurations.push_back({kNoShift, {run}});
      continue;
    }
    const auto holder = std::ranges::partition_point(shifts, [&](const Shift& shift) {
      return std::pair(shift.trade, shift.periods.end) <= std::pair(model.tradeOf[task], run.start);
    });
    runsByShift[static_cast<int>(holder - shifts.begin())].push_back(run);
  }
  for (auto& [shift, runs] : runsByShift) configurations.push_back({shift, std::move(runs)});
  return configurations;
}

}  // namespace crewline::engine::branch_price_cut
