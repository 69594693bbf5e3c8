#include "engines/heuristic/placer.hpp"

#include <algorithm>
#include <limits>

#include "instance/timing.hpp"

namespace crewline::engine::heuristic {
namespace {

/// Puts a placement that misses its deadline behind all that keep it.
constexpr double kLateScore = 1e12;

}  // namespace

Placer::Placer(const ModeTable& modes, Effort& effort, Random& random)
    : occupancy(modes.instance(), modes.capacities(), effort),
      ledger(modes),
      instance_(modes.instance()),
      modes_(modes),
      effort_(effort),
      random_(random) {}

// The steps of a duration that depends on the start are modes of one source: always a free choice.
std::optional<Placement> Placer::best(int task, int present, const Window& window, Towards side,
                                      ModeFreedom freedom) {
  const std::span<const int> usable = modes_.usable(task);
  const bool free = usable.size() > 1 && freedom.chance > 0 && random_.chance(freedom.chance);
  const int current = modes_.index(task, present);
  const int source = instance_.tasks[task].modes[present].source;
  const Time due = std::min(instance_.tasks[task].deadline, instance_.horizon);
  std::optional<Placement> best;
  double bestScore = std::numeric_limits<double>::infinity();
  const auto consider = [&](int index) {
    const Mode& mode = instance_.tasks[task].modes[index];
    effort_.add(mode.calendar == kNoCalendar ? 6 : 16);
    const StartRange range = startsWithin(instance_, mode, window);
    if (range.empty()) return;
    const Time start = side == Towards::Early ? occupancy.earliestFit(mode, range)
                                              : occupancy.latestFit(mode, range);
    if (start < 0 || start == kNever) return;
    const Time finish = finishOf(instance_, mode, start);
    const double thrift = finish > due ? 0 : freedom.thrift;
    const double score = (side == Towards::Early ? finish : -start) +
                         (finish > due ? kLateScore : 0) +
                         thrift * modes_.price(modes_.index(task, index));
    if (score >= bestScore) return;
    bestScore = score;
    best = {index, start};
  };
  for (const int index : usable) {
    if (instance_.tasks[task].modes[index].source == source ||
        (free && ledger.allows(current, modes_.index(task, index)))) {
      consider(index);
    }
  }
  if (!best) std::for_each(usable.begin(), usable.end(), consider);
  return best;
}

}  // namespace crewline::engine::heuristic
