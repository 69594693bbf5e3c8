#include "engines/branch_price_cut/decomposition.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace crewline::engine::branch_price_cut {

Decomposition::Decomposition(const ShiftModel& source, Grain chosen)
    : model(source), grain(chosen) {
  for (int trade = 0; trade < model.tradeCount() && grain == Grain::Shifts; ++trade)
    addRosters(trade);
  for (int task = 0; task < model.taskCount(); ++task) addParts(task);
  firstPart_.push_back(partCount());
  for (int roster = 0; roster < std::ssize(rosters); ++roster) addShifts(roster);
}

/// Each calendar may double the rosters, so only the longest are kept. Leaving periods out relaxes
/// the master, and its bounds stay true.
void Decomposition::addRosters(int trade) {
  constexpr std::size_t kMostRosters = 4;
  const PeriodClock& open = model.trades[trade].open;
  std::vector<std::vector<Time>> groups(1, std::vector<Time>(open.length()));
  for (Time reading = 0; reading < open.length(); ++reading) {
    groups[0][reading] = open.period(reading);
  }
  std::set<const PeriodClock*> seen{nullptr};
  for (const int task : model.trades[trade].tasks) {
    for (const int index : model.waysOf(task)) {
      const Way& way = model.ways[index];
      if (way.demandFor(trade) == 0 || !seen.insert(way.clock).second) continue;
      for (std::size_t group = groups.size(); group-- > 0;) {
        const auto paused =
            std::ranges::stable_partition(groups[group], [&](Time at) { return way.worksIn(at); });
        if (paused.empty() || paused.size() == groups[group].size()) continue;
        std::vector<Time> rest(paused.begin(), paused.end());
        groups[group].resize(groups[group].size() - rest.size());
        groups.push_back(std::move(rest));
      }
    }
  }
  std::ranges::stable_sort(groups, std::greater(), &std::vector<Time>::size);
  for (const std::vector<Time>& periods : groups | std::views::take(kMostRosters)) {
    if (periods.empty()) continue;
    const auto listed = [&](Time period) { return std::ranges::binary_search(periods, period); };
    rosters.push_back({trade, PeriodClock(model.horizon, listed), groups.size() == 1});
  }
}

void Decomposition::addParts(int task) {
  firstPart_.push_back(partCount());
  for (int roster = 0; roster < std::ssize(rosters); ++roster) {
    Part part{task, roster};
    for (const int index : model.waysOf(task)) {
      const Way& way = model.ways[index];
      const bool works = way.worksIn(rosters[roster].clock.period(0));
      part.demands.push_back(works ? way.demandFor(rosters[roster].trade) : 0);
    }
    if (std::ranges::max(part.demands) > 0) parts.push_back(std::move(part));
  }
  if (firstPart_.back() == partCount()) {
    parts.push_back({task, kNoRoster, std::vector<Amount>(model.waysOf(task).size())});
  }
}

void Decomposition::addShifts(int roster) {
  const PeriodClock& clock = rosters[roster].clock;
  // By reading, how far a run that begins there can reach.
  std::vector<Time> reach(clock.length() + 1);
  for (int part = 0; part < partCount(); ++part) {
    if (parts[part].roster != roster) continue;
    for (const int way : model.waysOf(parts[part].task)) {
      if (rosters[roster].whole && model.ways[way].clock == nullptr) continue;
      for (Time start = model.nextStart(way, 0); start != kNever;
           start = model.nextStart(way, start + 1)) {
        const Interval hold = holdOf({part, way, start});
        reach[hold.begin] = std::max(reach[hold.begin], hold.end);
      }
    }
  }
  for (Time begin = 0, end = 1, reached = 0; end <= clock.length(); ++end) {
    reached = std::max(reached, reach[end - 1]);
    const Time closing = clock.period(end - 1) + 1;
    if (end < clock.length() && (reached > end || clock.period(end) == closing)) continue;
    shifts.push_back({roster, rosters[roster].trade, {clock.period(begin), closing}, {begin, end}});
    begin = end;
  }
}

}  // namespace crewline::engine::branch_price_cut
