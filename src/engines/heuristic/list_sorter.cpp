#include "engines/heuristic/list_sorter.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace crewline::engine::heuristic {

ListSorter::ListSorter(const Instance& instance, const Precedence& precedence)
    : precedence_(precedence), overlapping_(std::ranges::any_of(instance.arcs, [](const Arc& arc) {
        return arc.fromEnd != End::Finish || arc.toEnd != End::Start || arc.lag < 0;
      })) {}

// A radix sort with about as many digits as tasks, so that close times need one pass.
void ListSorter::sort(std::vector<int>& list, std::vector<Time>& keys, bool backwards,
                      bool keepsArcs) {
  if (list.empty()) return;
  const bool mayCross = precedence_.acyclic() && (overlapping_ || !keepsArcs);
  for (auto task = list.begin(); mayCross && task != list.end(); ++task) {
    for (const int earlier :
         backwards ? precedence_.successors(*task) : precedence_.predecessors(*task)) {
      keys[*task] = std::max(keys[*task], keys[earlier]);
    }
  }
  const auto range = std::ranges::minmax(keys);
  const auto least = static_cast<std::uint32_t>(range.min);
  const std::uint32_t span = static_cast<std::uint32_t>(range.max) - least;
  const auto bits = static_cast<int>(std::bit_width(span));
  const int widest = std::clamp(static_cast<int>(std::bit_width(list.size())) + 2, 6, 12);
  const int passes = (bits + widest - 1) / widest;
  sorted_.resize(list.size());
  for (int pass = 0; pass < passes; ++pass) {
    const int width = (bits + passes - 1) / passes;
    const std::uint32_t mask = (1U << width) - 1;
    const auto digitOf = [&](Time key) {
      return (static_cast<std::uint32_t>(key) - least) >> (pass * width) & mask;
    };
    counts_.assign(std::min(span, mask) + 2, 0);
    for (const Time key : keys) ++counts_[digitOf(key) + 1];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    for (const int task : list) sorted_[counts_[digitOf(keys[task])]++] = task;
    list.swap(sorted_);
  }
}

}  // namespace crewline::engine::heuristic
