#include "engines/branch_price_cut/configuration.hpp"

#include <algorithm>
#include <map>

namespace crewline::engine::branch_price_cut {

Amount peakOf(const Decomposition& layout, const Configuration& configuration) {
  std::vector<std::pair<Time, Amount>> changes;
  changes.reserve(2 * configuration.runs.size());
  for (const Run run : configuration.runs) {
    const Interval hold = layout.holdOf(run);
    const Amount demand = layout.demandOf(run.part, run.way);
    changes.emplace_back(hold.begin, demand);
    changes.emplace_back(hold.end, -demand);
  }
  std::ranges::sort(changes);
  Amount load = 0;
  Amount peak = 0;
  for (const auto& [time, change] : changes) peak = std::max(peak, load += change);
  return peak;
}

std::vector<Configuration> configurationsOf(const Decomposition& layout, const Schedule& schedule) {
  std::vector<Configuration> configurations;
  std::map<int, std::vector<Run>> runsByShift;
  for (int part = 0; part < layout.partCount(); ++part) {
    const int task = layout.parts[part].task;
    const Run run{part, layout.model.wayOf(task, schedule[task]), schedule[task].start};
    const Interval hold = layout.holdOf(run);
    if (hold.begin == hold.end) {
      configurations.push_back({kNoShift, {run}});
      continue;
    }
    const auto holder = std::ranges::partition_point(layout.shifts, [&](const Shift& shift) {
      return std::pair(shift.roster, shift.readings.end) <=
             std::pair(layout.parts[part].roster, hold.begin);
    });
    runsByShift[static_cast<int>(holder - layout.shifts.begin())].push_back(run);
  }
  for (auto& [shift, runs] : runsByShift) configurations.push_back({shift, std::move(runs)});
  return configurations;
}

}  // namespace crewline::engine::branch_price_cut
