#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "instance/search.hpp"

namespace crewline::engine {

/// The open nodes of a branch-and-bound search. It keeps the search's bound at the least of theirs,
/// so between two calls of `next` the caller must add all that is left of the node it was given.
template <typename Node>
class SearchTree {
 public:
  struct Open {
    Node node;
    Cost bound = 0;  ///< No schedule in the node costs less.
  };

  explicit SearchTree(Search& search) : search_(search) {}

  /// Nodes are taken by ascending rank, and the newest first within a rank: equal ranks give
  /// depth-first search, and the bound as rank gives best-first search.
  void add(Node node, Cost bound, std::int64_t rank = 0) {
    if (bound >= search_.best()) return;
    bounds_.insert(bound);
    open_.emplace(std::pair(rank, --age_), Open{std::move(node), bound});
  }

  /// The next node that may hold a better schedule. Nothing: the search is over, perhaps because
  /// no node is left, which settles it.
  std::optional<Open> next() {
    // An interrupted node may have been dropped, so the open ones no longer prove anything.
    if (search_.over()) return std::nullopt;
    search_.raiseBound(bound());
    while (!open_.empty() && !search_.over()) {
      Open first = std::move(open_.extract(open_.begin()).mapped());
      bounds_.erase(bounds_.find(first.bound));
      if (first.bound < search_.best()) return first;
    }
    return std::nullopt;
  }

  /// The least bound of an open node; kNoCost if there is none.
  [[nodiscard]] Cost bound() const { return bounds_.empty() ? kNoCost : *bounds_.begin(); }
  [[nodiscard]] std::size_t size() const { return open_.size(); }

 private:
  Search& search_;
  std::map<std::pair<std::int64_t, std::int64_t>, Open> open_;
  std::multiset<Cost> bounds_;
  std::int64_t age_ = 0;
};

}  // namespace crewline::engine
