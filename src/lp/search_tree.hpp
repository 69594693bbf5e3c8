#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "instance/search.hpp"

namespace crewline::engine {

/// What proves a bound.
enum class Means : std::uint8_t {
  None,        ///< No proof is needed, as when the crews that a branch hires cost too much.
  QuickBound,  ///< Known before the tree begins.
  Propagation,
  Lp,        ///< The master of the engine's paper.
  PeriodLp,  ///< A time-indexed one that goes before it.
  Sweep,
  Branching,  ///< It leaves one schedule.
};

/// Credits one closed node to the means, in `stats`.
inline void countClosed(Search& search, Means by) {
  constexpr std::array kKeys{"closed_by_quick_bound", "closed_by_propagation",
                             "closed_by_lp",          "closed_by_period_lp",
                             "closed_by_sweep",       "closed_by_branching"};
  if (by != Means::None) search.addStat(kKeys[static_cast<std::size_t>(by) - 1], 1);
}

/// No schedule in a node costs less than `value`.
struct NodeBound {
  Cost value = 0;
  Means by = Means::None;  ///< The first to prove as much.

  void raise(Cost proven, Means means) {
    if (proven > value) *this = {proven, means};
  }
};

/// The open nodes of a branch-and-bound search. It keeps the search's bound at the least of theirs,
/// so between two calls of `next` the caller must add all that is left of the node it was given.
/// Nodes that the incumbent closes while they wait are credited to what gave their bounds.
///
/// A Node tells with `bytes()` how much memory it keeps alive. Beyond its memory the tree forgets
/// the nodes that it would take last, and never raises the search's bound above any of theirs.
template <typename Node>
class SearchTree {
 public:
  struct Open {
    Node node;
    NodeBound bound;
  };

  SearchTree(Search& search, std::size_t memoryBytes) : search_(search), memory_(memoryBytes) {}

  /// Nodes are taken by ascending rank, and the newest first within a rank: equal ranks give
  /// depth-first search, and the bound as rank gives best-first search.
  void add(Node node, NodeBound bound, std::int64_t rank = 0) {
    if (bound.value >= search_.best()) return countClosed(search_, bound.by);
    bounds_.insert(bound.value);
    const std::size_t bytes = node.bytes() + kBytesPerEntry;
    used_ += bytes;
    open_.emplace(std::pair(rank, --age_), Entry{{std::move(node), bound}, bytes});
    // One node always stays, so the search can still dive for schedules.
    while (used_ > memory_ && open_.size() > 1) {
      const NodeBound lost = take(std::prev(open_.end())).bound;
      if (lost.value >= search_.best()) {
        countClosed(search_, lost.by);
      } else {
        forgotten_ = std::min(forgotten_, lost.value);
        search_.addStat("forgotten_nodes", 1);
      }
    }
  }

  /// The next node that may hold a better schedule. Nothing: the search is over, or no node is
  /// left, which settles it unless a forgotten one may hold a better schedule.
  std::optional<Open> next() {
    // An interrupted node may have been dropped, so the open ones no longer prove anything.
    if (!search_.over()) search_.raiseBound(bound());
    while (!open_.empty() && (!search_.over() || search_.settled())) {
      Open first = take(open_.begin());
      if (first.bound.value >= search_.best()) {
        countClosed(search_, first.bound.by);
      } else if (!search_.over()) {
        return first;
      }
    }
    return std::nullopt;
  }

  /// The least bound of an open or forgotten node; kNoCost if there is none.
  [[nodiscard]] Cost bound() const {
    return std::min(forgotten_, bounds_.empty() ? kNoCost : *bounds_.begin());
  }

 private:
  struct Entry {
    Open open;
    std::size_t bytes = 0;
  };
  using Entries = std::map<std::pair<std::int64_t, std::int64_t>, Entry>;
  /// With the links of its places in both containers.
  static constexpr std::size_t kBytesPerEntry = sizeof(Entry) + 128;

  Open take(typename Entries::iterator at) {
    Entry entry = std::move(open_.extract(at).mapped());
    bounds_.erase(bounds_.find(entry.open.bound.value));
    used_ -= entry.bytes;
    return std::move(entry.open);
  }

  Search& search_;
  std::size_t memory_;
  std::size_t used_ = 0;
  Entries open_;
  std::multiset<Cost> bounds_;
  Cost forgotten_ = kNoCost;
  std::int64_t age_ = 0;
};

}  // namespace crewline::engine
